import {
  column,
  type Day,
  grouped,
  keyOf,
  type Report,
  type TableChange,
  type TableDefinition,
  type TableRow,
  type TableRows,
} from "@fundline/shared";
import { insertRows } from "../bulk.ts";
import { type Connection, type Queryable, select, selectPages } from "../database.ts";
import type { Writing } from "../system.ts";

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

/** Stores changes that the writer has found sound. */
export function recordTableChanges(
  { tx, submission }: Writing,
  { name }: TableDefinition,
  changes: readonly Omit<TableChange, "line">[],
): Promise<void> {
  return insertRows(
    tx,
    "pipeline.table_change",
    changes.map(({ key, before, after }) => ({
      submission_id: submission.id,
      table_name: name,
      key,
      before,
      after,
    })),
  );
}

/** Every change to one table, in the order that they were made. A deletion has no row. */
export function tableHistory(
  db: Queryable,
  table: TableDefinition,
): Promise<{ revision: number; key: string; row: TableRow | null }[]> {
  return select(
    db,
    "select id as revision, key, after as row from pipeline.table_change where table_name = $1 order by id",
    [table.name],
  );
}

const REGISTER_COLUMNS = [
  column.inHeading(column.text("table", "Table")),
  column.text("changed_at", "When (UTC)", 19),
  column.text("changed_by", "Who", 30),
  column.text("action", "Action", 7),
  column.code("key", "Key", 30),
  column.beneath(column.text("before", "Before")),
  column.beneath(column.text("after", " After")),
];

/** Every change to these tables, table by table (PAS 5-3b). */
export function tableRegister(
  tx: Connection,
  tables: readonly TableDefinition[],
  asOf: Day,
  asOfTurn?: number,
): Report {
  const spelt = (row: TableRow | null) =>
    Object.entries(row ?? {})
      .map(([name, cell]) => `${name}=${cell}`)
      .join(" | ");
  async function* changes() {
    const pages = selectPages<{ before: TableRow | null; after: TableRow | null }>(
      tx,
      `select table_name as table, key, before, after, s.submitted_by as changed_by,
              to_char(changed_at at time zone 'UTC', 'YYYY-MM-DD HH24:MI:SS') as changed_at
       from pipeline.table_change c join pipeline.submission s on s.id = c.submission_id
       where table_name = any($1) and s.turn <= coalesce($2, s.turn) order by table_name, c.id`,
      [tables.map(({ name }) => name), asOfTurn],
    );
    for await (const rows of pages) {
      yield rows.map(({ before, after, ...row }) => ({
        ...row,
        action: !before ? "added" : after ? "changed" : "deleted",
        before: spelt(before),
        after: spelt(after),
      }));
    }
  }
  const rows = grouped(
    changes(),
    [{ by: ["table"], heading: ({ table }) => `Table ${table}` }],
    [],
  );
  return {
    id: "TABLE-REGISTER",
    title: "Table Maintenance Register",
    asOf,
    notes: [],
    sections: [{ columns: REGISTER_COLUMNS, rows }],
  };
}
