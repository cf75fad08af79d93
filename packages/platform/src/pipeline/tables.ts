import {
  AGENCY_TABLE,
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
import { changedCells, recordActs } from "../audit.ts";
import { insertRows } from "../bulk.ts";
import { type Connection, type Queryable, select, selectPages } from "../database.ts";
import type { Writing } from "../system.ts";

/** A change to a table. A deletion has no row. */
export interface Revision {
  readonly revision: number;
  readonly key: string;
  readonly row: TableRow | null;
  readonly changedAt: Date;
}

/** A table up to one of its changes. */
interface Edition {
  /** That change's whole record, with its time, so that no other books and no rollback can match it. */
  readonly stamp: string | undefined;
  readonly history: readonly Revision[];
  readonly rows: readonly TableRow[];
}

const lastRead = new WeakMap<TableDefinition, Edition>();

/** Changes are only ever added, so a table is read again only if its latest change is another. */
async function readEditions(
  db: Queryable,
  tables: readonly TableDefinition[],
  asOfTurn?: number,
): Promise<Map<string, Edition>> {
  const latest = await select<{ name: string; id: number; stamp: string }>(
    db,
    `select name, latest.* from unnest($1::text[]) name, lateral (
       select id, c::text as stamp from pipeline.table_change c
       where (table_name, id) > (name, 0) and table_name <= name
         and ($2::integer is null or (select turn from pipeline.submission where id = submission_id) <= $2)
       order by table_name desc, id desc limit 1) latest`,
    [tables.map((table) => table.name), asOfTurn],
  );
  const editions = new Map<string, Edition>();
  for (const table of tables) {
    const { id, stamp } = latest.find(({ name }) => name === table.name) ?? {};
    let edition = lastRead.get(table);
    if (!edition || edition.stamp !== stamp) {
      const history = id === undefined ? [] : await readRevisions(db, table, id);
      lastRead.set(table, (edition = { stamp, history, rows: rowsAfter(table, history) }));
    }
    editions.set(table.name, edition);
  }
  return editions;
}

function readRevisions(db: Queryable, { name }: TableDefinition, last: number) {
  return select<Revision>(
    db,
    `select id as revision, key, after as row, changed_at as "changedAt" from pipeline.table_change
     where table_name = $1 and id <= $2 order by id`,
    [name, last],
  );
}

function rowsAfter(table: TableDefinition, history: readonly Revision[]): TableRow[] {
  const rows = new Map(table.defaults?.map((row) => [keyOf(table, row), row]));
  for (const { key, row } of history) {
    if (row) rows.set(key, row);
    else rows.delete(key);
  }
  return [...rows].toSorted((a, b) => (a[0] < b[0] ? -1 : 1)).map((entry) => entry[1]);
}

/**
 * The tables' rows in key order: as they stand, or as they stood after the turn `asOfTurn`. A table
 * that has not changed gives the same list again, by which what was made from it can be kept.
 */
export async function loadTables(
  db: Queryable,
  tables: readonly TableDefinition[],
  asOfTurn?: number,
): Promise<TableRows> {
  const editions = await readEditions(db, tables, asOfTurn);
  return Object.fromEntries([...editions].map(([name, { rows }]) => [name, rows]));
}

/** Stores changes that the writer has found sound. */
export async function recordTableChanges(
  writing: Writing,
  { name }: TableDefinition,
  changes: readonly Omit<TableChange, "line">[],
): Promise<void> {
  const { tx, submission } = writing;
  // By the clock that the schedules go by, which need not be the database's.
  const changed_at = new Date();
  await insertRows(
    tx,
    "pipeline.table_change",
    changes.map(({ key, before, after }) => ({
      submission_id: submission.id,
      table_name: name,
      key,
      before,
      after,
      changed_at,
    })),
  );
  await recordActs(
    writing,
    changes.map(({ key, before, after }) => ({
      action: name === AGENCY_TABLE.name ? "control-changed" : "table-changed",
      subject: `${name} ${key}`,
      details: changedCells(before, after),
    })),
  );
}

/** Every change to one table, in the order that they were made: the same list until there is another. */
export async function tableHistory(
  db: Queryable,
  table: TableDefinition,
): Promise<readonly Revision[]> {
  return (await readEditions(db, [table])).get(table.name)?.history ?? [];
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
      `select table_name as table, key, before, after, coalesce((
                select array_to_string(entered_by, ', ') || ', approved by ' from pipeline.decision d join pipeline.approval a on a.id = d.approval_id
                where d.turn = s.turn and verdict = 'approved'), '') || s.submitted_by as changed_by,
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
