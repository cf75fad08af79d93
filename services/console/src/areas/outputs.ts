import { Readable } from "node:stream";
import { type Queryable, select, storedBytes } from "@fundline/platform";
import { z } from "zod";
import { barredSystems, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, page, Refusal } from "../app.ts";
import { byId, optional, pageOf, paging } from "../schemas.ts";
import { field } from "../view/forms.ts";
import { html, type Html } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { count, pager, table } from "../view/tables.ts";

const output = z.object({
  id: z.number(),
  path: z.string(),
  bytes: z.number(),
  sha256: z.string(),
  downloadable: z.boolean(),
});

type Output = z.infer<typeof output>;

/** A payment file and the Name and Address Report hold whole bank accounts, so they leave only by the outbox. */
const OUTPUTS = `
  select o.id, path, size::float as bytes, sha256, path !~ '^treasury/|SRCA\\.' as downloadable, count(*) over ()::integer as total
  from pipeline.output o join pipeline.task t on t.id = o.task_id join pipeline.submission s on s.id = t.submission_id
  where starts_with(path, coalesce($1 || '/', '')) and s.system <> all($2)`;

const visibleTo = (visitor: Visitor) => [visitor.onlyFolder, barredSystems(visitor)];

export async function listOutputs(
  db: Queryable,
  visitor: Visitor,
  { q, offset, limit }: { q?: string; offset: number; limit: number },
  run?: number,
) {
  const ofRun =
    "and ($3::integer is null or s.cycle_id = (select cycle_id from pipeline.run where id = $3))";
  const order = run
    ? "path not like 'treasury/%', path not like 'headquarters/%', path"
    : "o.id desc";
  const items = await select<Output & { total: number }>(
    db,
    `${OUTPUTS} ${ofRun} and strpos(lower(path), lower($4)) > 0 order by ${order} offset ${offset} limit ${limit}`,
    [...visibleTo(visitor), run, q ?? ""],
  );
  return { total: items[0]?.total ?? 0, items };
}

export function outputsTable(outputs: readonly Output[]): Html {
  return table(
    "Files in the outbox",
    outputs,
    [
      [
        "File",
        ({ id, path, downloadable }) =>
          downloadable
            ? html`<a href="/api/outputs/${id}">${path}</a>`
            : html`${path}
                <span class="hint">It holds bank accounts: collect it from the outbox.</span>`,
      ],
      count("Bytes", ({ bytes }) => bytes),
    ],
    "There are none.",
  );
}

export function outputRoutes(app: App, site: Console): void {
  const { db } = site.runtime;
  const querystring = z.object({ q: optional.describe("Part of the path"), ...paging });

  app.get(
    "/api/outputs",
    api("read", "What has been filed in the outbox, latest first", {
      querystring,
      response: { 200: pageOf(output) },
    }),
    ({ visitor, query }) => listOutputs(db, visitor, query),
  );

  app.get(
    "/api/outputs/:id",
    api("read", "Download a file of the outbox", { params: byId }),
    async ({ visitor, params: { id } }, reply) => {
      const [found] = await select<Output>(db, `${OUTPUTS} and o.id = $3`, [
        ...visibleTo(visitor),
        id,
      ]);
      if (!found) throw notFound("file");
      if (!found.downloadable)
        throw new Refusal(403, "This file holds bank accounts. Collect it from the outbox.");
      const [{ whole } = { whole: null }] = await select<{ whole: string | null }>(
        db,
        "select whole from pipeline.output where id = $1",
        [id],
      );
      return reply
        .type("application/octet-stream")
        .header("content-disposition", `attachment; filename="${found.path.split("/").at(-1)}"`)
        .send(whole ?? Readable.from(storedBytes(db, "output", id)()));
    },
  );

  app.get("/reports/filed", page("read", { querystring }), async ({ visitor, query }, reply) => {
    const { total, items } = await listOutputs(db, visitor, query);
    return sendPage(site, reply, {
      title: "Filed reports and registers",
      trail: [["/reports", "Reports"]],
      content: html`<form method="get" class="inline">
          ${field({ name: "q", label: "Office, date or report", value: query.q })}<button
            class="outline"
          >
            Filter
          </button>
        </form>
        ${outputsTable(items)}${pager("/reports/filed", query, total)}`,
    });
  });
}
