import { z } from "zod";
import { byName, row, tablesOf } from "../../api/tables.ts";
import { type App, type Console, page } from "../../app.ts";
import { optional, paging } from "../../schemas.ts";
import { redirectWith, sendPage } from "../send.ts";
import { refusedRowPage, tablePage } from "./table.ts";
import { tablesPage } from "./tables.ts";

export function tablePages(app: App, site: Console): void {
  const { tablesFor, tableNamed, rowsOf, change } = tablesOf(site);

  app.get("/tables", page("signed-in", {}), async ({ visitor }, reply) => {
    const tables = await Promise.all(
      tablesFor(visitor).map(async ({ system, table }) => ({
        ...table,
        system: system.name,
        size: (await rowsOf(visitor, table)).length,
      })),
    );
    return sendPage(site, reply, tablesPage(visitor, tables));
  });

  app.get(
    "/tables/:name",
    page("signed-in", { params: byName, querystring: z.object({ edit: optional, ...paging }) }),
    async ({ visitor, params, query }, reply) => {
      const { table } = tableNamed(visitor, params.name);
      return sendPage(site, reply, tablePage(visitor, table, query, await rowsOf(visitor, table)));
    },
  );

  app.post(
    "/tables/:name",
    page("operate", { params: byName, body: row }),
    async ({ visitor, params: { name }, body }, reply) => {
      const { table } = tableNamed(visitor, name);
      const cells = Object.fromEntries(
        table.columns.map((column) => [column.name, body[column.name]?.trim() ?? ""]),
      );
      const { problems, deleted, awaits } = await change(
        visitor,
        name,
        body.delete ? "delete-from-table" : "load-table",
        [cells],
      );
      if (awaits)
        return redirectWith(
          site,
          reply,
          `/tables/${name}`,
          "info",
          `The change waits for a second person, as approval ${awaits}.`,
        );
      if (problems.length === 0)
        return redirectWith(
          site,
          reply,
          `/tables/${name}`,
          "success",
          deleted ? "The row was deleted." : "The row was saved.",
        );
      const refused = { adding: Boolean(body.adding), problems };
      return sendPage(site, reply.code(422), refusedRowPage(visitor, table, cells, refused));
    },
  );
}
