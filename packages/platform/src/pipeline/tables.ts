import { keyOf, type TableDefinition, type TableRow, type TableRows } from "@fundline/shared";
import { type Queryable, select } from "../database.ts";

/** The tables' rows in key order: as they stand, or as they stood after the turn `asOfTurn`. */
export async function loadTables(
  db: Queryable,
  tables: readonly TableDefinition[],
  asOfTurn?: number,
): Promise<TableRows> {
  const changes = await select<{ table_name: string; key: string; after: TableRow | null }>(
    db,
    `select distinct on (table_name, key) table_name, key, after
     from pipeline.table_change c join pipeline.submission s on s.id = c.submission_id
     where table_name = any($1) and ($2::integer is null or s.turn <= $2)
     order by table_name, key, c.id desc`,
    [tables.map((table) => table.name), asOfTurn],
  );
  return Object.fromEntries(
    tables.map((table) => {
      const rows = new Map(table.defaults?.map((row) => [keyOf(table, row), row]));
      for (const { table_name, key, after } of changes) {
        if (table_name !== table.name) continue;
        if (after) rows.set(key, after);
        else rows.delete(key);
      }
      const sorted = [...rows].toSorted(([a], [b]) => (a < b ? -1 : 1));
      return [table.name, sorted.map(([, row]) => row)];
    }),
  );
}
