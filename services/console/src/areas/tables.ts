import { loadTables, submitOrder, type System, transaction } from "@fundline/platform";
import { keyOf, type TableDefinition, type TableRow } from "@fundline/shared";
import type { TableCommand, TableResult } from "@fundline/update";
import { z } from "zod";
import { barredSystems, may, senderOf, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, page, Refusal } from "../app.ts";
import { optional, pageOf, paging, typed } from "../schemas.ts";
import { settled } from "../submitting.ts";
import { alert, field, labelOf } from "../view/forms.ts";
import { type Fragment, html, link } from "../view/html.ts";
import { csrfField, redirectWith, sendPage } from "../view/layout.ts";
import { count, pager, panel, table as grid, type TableColumn } from "../view/tables.ts";

const byName = z.object({ name: typed });
const row = z.record(z.string(), typed);

const result = z.object({
  added: z.number(),
  changed: z.number(),
  deleted: z.number(),
  problems: z
    .array(
      z.object({
        line: z.number(),
        column: z.string().optional(),
        code: z.string().optional(),
        problem: z.string(),
      }),
    )
    .readonly(),
});

/** An operator keeps the schedules, short of making a close final. Every other table is a controller's. */
function mayChange(
  visitor: Visitor,
  { name }: TableDefinition,
  rows: readonly TableRow[] = [],
): boolean {
  const closes = rows.some(
    ({ routine = "", final = "" }) => /-end/i.test(routine) && /^[yt1]/i.test(final.trim()),
  );
  return may(visitor, name === "routines" && !closes ? "operate" : "control");
}

export function tableRoutes(app: App, site: Console): void {
  const { runtime } = site;
  const { db } = runtime;

  const tablesFor = (visitor: Visitor) =>
    runtime.systems
      .filter(({ name }) => !barredSystems(visitor).includes(name))
      .flatMap((system) => system.tables.map((table) => ({ system, table })));

  function tableNamed(visitor: Visitor, name: string): { system: System; table: TableDefinition } {
    const found = tablesFor(visitor).find(({ table }) => table.name === name);
    if (!found) throw notFound("table");
    return found;
  }

  async function rowsOf(
    { onlyRegion }: Visitor,
    table: TableDefinition,
  ): Promise<readonly TableRow[]> {
    const rows = (await loadTables(db, [table]))[table.name] ?? [];
    return table.name === "areas"
      ? rows.filter(({ region }) => (onlyRegion ?? region) === region)
      : rows;
  }

  async function change(
    visitor: Visitor,
    name: string,
    type: TableCommand["type"],
    rows: readonly TableRow[],
  ): Promise<TableResult> {
    const { system, table } = tableNamed(visitor, name);
    if (!mayChange(visitor, table, rows))
      throw new Refusal(403, "Only a controller at Headquarters may make this change.");
    const command: TableCommand = {
      type,
      table: name,
      rows: rows.map((cells, at) => ({ line: at + 1, cells })),
    };
    const id = await transaction(db, (tx) =>
      submitOrder(tx, senderOf(visitor, site.today()), { system: system.name, command }),
    );
    const [submission] = (await settled(runtime, "id", id)) ?? [];
    if (submission?.state !== "done")
      throw new Refusal(
        503,
        "The writer is busy. The change is queued; look at the table's register to see when it has been made.",
      );
    return submission.result as TableResult;
  }

  const described = z.array(
    z.object({
      name: z.string(),
      title: z.string(),
      key: z.array(z.string()).readonly(),
      columns: z.array(z.object({ name: z.string(), about: z.string() })).readonly(),
    }),
  );
  const rowsBody = {
    params: byName,
    body: z.object({ rows: z.array(row).min(1).max(5000) }),
    response: { 200: result },
  };
  app.get(
    "/api/tables",
    api("read", "The reference tables", { response: { 200: described } }),
    ({ visitor }) => tablesFor(visitor).map(({ table }) => table),
  );
  app.get(
    "/api/tables/:name",
    api("read", "A table's rows", {
      params: byName,
      querystring: z.object(paging),
      response: { 200: pageOf(z.record(z.string(), z.string())) },
    }),
    async ({ visitor, params, query }) => {
      const rows = await rowsOf(visitor, tableNamed(visitor, params.name).table);
      return { total: rows.length, items: rows.slice(query.offset, query.offset + query.limit) };
    },
  );
  app.put(
    "/api/tables/:name",
    api("operate", "Add and replace rows; all but `routines` also need `control`", rowsBody),
    ({ visitor, params, body }) => change(visitor, params.name, "load-table", body.rows),
  );
  app.post(
    "/api/tables/:name/deletions",
    api("control", "Delete the rows with these keys", rowsBody),
    ({ visitor, params, body }) => change(visitor, params.name, "delete-from-table", body.rows),
  );

  app.get("/tables", page("read", {}), async ({ visitor }, reply) => {
    const tables = await Promise.all(
      tablesFor(visitor).map(async ({ system, table }) => ({
        ...table,
        system: system.name,
        size: (await rowsOf(visitor, table)).length,
      })),
    );
    return sendPage(site, reply, {
      title: "Tables",
      actions:
        may(visitor, "see-agency") &&
        html`<a class="button outline" href="/reports/TABLE-REGISTER?view=yes"
          >Who changed what</a
        >`,
      content: grid("Tables", tables, [
        ["Table", ({ name }) => html`<a href="/tables/${name}">${name}</a>`],
        ["Title", ({ title }) => title],
        ["System", ({ system }) => system.toUpperCase()],
        count("Rows", ({ size }) => size),
      ]),
    });
  });

  function editor(
    visitor: Visitor,
    table: TableDefinition,
    cells: TableRow | undefined,
    problems: TableResult["problems"] = [],
  ): Fragment {
    const fields = table.columns.map(({ name, about, optional: blank }) =>
      field({
        name,
        value: cells?.[name],
        hint: about.replaceAll("`", ""),
        required: !blank,
        faulty: problems.some(({ column }) => column === name),
      }),
    );
    return panel(
      cells ? `Change ${keyOf(table, cells)}` : "Add a row",
      html`${problems.map(({ column, problem }) => alert("error", `${column ? `${labelOf(column)}: ${problem}` : labelOf(problem)}.`))}
        <form method="post" action="/tables/${table.name}">
          ${csrfField(visitor)}
          <div class="fields roomy">${fields}</div>
          <div class="actions">
            <button>Save</button
            >${cells && html`<button name="delete" value="yes" class="outline danger">Delete the row</button>`}<a
              href="/tables/${table.name}"
              >Cancel</a
            >
          </div>
        </form>`,
    );
  }

  app.get(
    "/tables/:name",
    page("read", { params: byName, querystring: z.object({ edit: optional, ...paging }) }),
    async ({ visitor, params, query }, reply) => {
      const { table } = tableNamed(visitor, params.name);
      const rows = await rowsOf(visitor, table);
      const path = `/tables/${table.name}`;
      const editable = mayChange(visitor, table);
      const columns = table.columns
        .filter(({ name, optional: blank }) => !blank || rows.some((cells) => cells[name]))
        .map(({ name }): TableColumn<TableRow> => [labelOf(name), (cells) => cells[name]]);
      if (editable)
        columns.push([
          "Action",
          (cells) =>
            html`<a
              href="${link(path, { edit: keyOf(table, cells) })}"
              aria-label="Change ${keyOf(table, cells)}"
              >Change</a
            >`,
        ]);
      return sendPage(site, reply, {
        title: table.title,
        trail: [["/tables", "Tables"]],
        actions:
          editable &&
          html`<a class="button outline" href="${link(path, { edit: "+" })}">Add a row</a>`,
        content: html`${
          editable &&
          query.edit &&
          editor(
            visitor,
            table,
            rows.find((cells) => keyOf(table, cells) === query.edit),
          )
        }
        ${grid(table.title, rows.slice(query.offset, query.offset + query.limit), columns, "The table is empty.")}${pager(path, { ...query, edit: undefined }, rows.length)}`,
      });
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
      const { problems, deleted } = await change(
        visitor,
        name,
        body.delete ? "delete-from-table" : "load-table",
        [cells],
      );
      if (problems.length === 0)
        return redirectWith(
          site,
          reply,
          `/tables/${name}`,
          "success",
          deleted ? "The row was deleted." : "The row was saved.",
        );
      return sendPage(site, reply.code(422), {
        title: table.title,
        trail: [["/tables", "Tables"]],
        content: editor(visitor, table, cells, problems),
      });
    },
  );
}
