import { loadTables, submitOrder, type System, transaction } from "@fundline/platform";
import type { TableDefinition, TableRow } from "@fundline/shared";
import type { TableCommand, TableResult } from "@fundline/update";
import { z } from "zod";
import { barredSystems, may, senderOf, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, Refusal } from "../app.ts";
import { pageOf, paging, typed } from "../schemas.ts";
import { resultOf } from "./submitting.ts";

export const byName = z.object({ name: typed });
export const row = z.record(z.string(), typed);

const result = z.object({
  added: z.number(),
  changed: z.number(),
  deleted: z.number(),
  awaits: z.number().optional().describe("The approval that it waits for"),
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
export function mayChange(
  visitor: Visitor,
  { name }: TableDefinition,
  rows: readonly TableRow[] = [],
): boolean {
  const closes = rows.some(
    ({ routine = "", final = "" }) => /-end/i.test(routine) && /^[yt1]/i.test(final.trim()),
  );
  return may(visitor, name === "routines" && !closes ? "operate" : "control");
}

/** The tables as each visitor may read and change them. */
export function tablesOf(site: Console) {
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
    return resultOf<TableResult>(runtime, id);
  }

  return { tablesFor, tableNamed, rowsOf, change };
}

export function tableRoutes(app: App, site: Console): void {
  const { tablesFor, tableNamed, rowsOf, change } = tablesOf(site);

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
    api("signed-in", "The reference tables", { response: { 200: described } }),
    ({ visitor }) => tablesFor(visitor).map(({ table }) => table),
  );
  app.get(
    "/api/tables/:name",
    api("signed-in", "A table's rows", {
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
}
