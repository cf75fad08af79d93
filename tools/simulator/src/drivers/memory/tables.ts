import { brokenReferences, indexTables, RULEBOOK, TABLES } from "@fundline/pas/parts";
import {
  type Day,
  defaultRows,
  keyOf,
  type TableDefinition,
  type TableRow,
} from "@fundline/shared";
import { planChanges, type TableCommand } from "@fundline/update";
import { sortedBy, type Store } from "./store.ts";

/** A table's rows as the command would leave them, in key order, and whether it has faults of its own. */
export function tryCommand(
  table: TableDefinition,
  before: readonly TableRow[],
  command: TableCommand,
  today: Day,
) {
  const rows = new Map(before.map((row) => [keyOf(table, row), row]));
  const { changes, problems } = planChanges(table, rows, command, today);
  for (const { key, after } of changes) {
    if (after) rows.set(key, after);
    else rows.delete(key);
  }
  const after = sortedBy(rows, ([key]) => [key]).map(([, row]) => row);
  return { changes, after, faulty: problems.length > 0 };
}

export type TableFile = ReturnType<typeof openTableFile>;

/** PAS's tables. What guards a row that is in use is SQL, so the office changes none in that way. */
export function openTableFile({ books }: Store) {
  let rows = defaultRows(TABLES);

  /** Whether it was accepted. */
  function change(command: TableCommand): boolean {
    const table = TABLES.find(({ name }) => name === command.table);
    if (!table) throw new Error(`PAS has no table ${command.table}`);
    const { changes, after, faulty } = tryCommand(
      table,
      rows[table.name] ?? [],
      command,
      books.today,
    );
    if (changes.length === 0) return !faulty;
    const changed = { ...rows, [table.name]: after };
    if (faulty || brokenReferences(table.name, changes, changed, RULEBOOK).length > 0) return false;
    rows = changed;
    books.tables = indexTables(rows, RULEBOOK);
    return true;
  }

  return {
    change,
    addFund: (cells: Record<string, string>) =>
      change({ type: "load-table", table: "appropriations", rows: [{ line: 1, cells }] }),
  };
}
