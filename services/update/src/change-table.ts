import { isDeepStrictEqual } from "node:util";
import {
  type Command,
  type CommandResult,
  loadTables,
  recordTableChanges,
  type System,
  type Writing,
} from "@fundline/platform";
import {
  asRead,
  type Day,
  keyOf,
  readTableRow,
  type Row,
  type TableChange,
  type TableDefinition,
  type TableProblem,
  type TableRow,
} from "@fundline/shared";

const TYPES = ["load-table", "amend-table", "delete-from-table"] as const;

/** Loading replaces whole rows, amending keeps the columns that are not given, and deleting needs only keys. */
export interface TableCommand extends Command {
  readonly type: (typeof TYPES)[number];
  readonly table: string;
  readonly rows: readonly Row[];
}

export interface TableResult {
  readonly added: number;
  readonly changed: number;
  readonly deleted: number;
  /** The approval that it waits for, with nothing changed meanwhile. */
  readonly awaits?: number;
  /** With any problem, nothing was changed. */
  readonly problems: readonly TableProblem[];
}

export function isTableCommand(command: Command): command is TableCommand {
  return TYPES.some((type) => type === command.type);
}

export async function changeTable(
  writing: Writing,
  system: System,
  command: TableCommand,
): Promise<CommandResult> {
  const { tx } = writing;
  const table = system.tables.find(({ name }) => name === command.table);
  if (!table) throw new Error(`${system.name} has no table ${command.table}`);
  const tables = await loadTables(tx, system.tables);
  const rows = new Map(tables[table.name]?.map((row) => [keyOf(table, row), row]));

  const { changes, problems } = planChanges(
    table,
    rows,
    command,
    writing.submission.processingDate,
  );
  for (const { key, after } of changes) {
    if (after) rows.set(key, after);
    else rows.delete(key);
  }
  const vetoes = await system.vetTableChanges(tx, table.name, changes, {
    ...tables,
    [table.name]: [...rows.values()],
  });
  const refused = [...problems, ...vetoes].toSorted((a, b) => a.line - b.line);
  const made = refused.length > 0 ? [] : changes;

  await recordTableChanges(writing, table, made);
  const result: TableResult = {
    added: made.filter(({ before }) => !before).length,
    changed: made.filter(({ before, after }) => before && after).length,
    deleted: made.filter(({ after }) => !after).length,
    problems: refused,
  };
  return { result };
}

/** Release 0.1.0 stored typed text as it came, and such a row is no different when it is loaded again. */
function respelt(row: TableRow): TableRow {
  return Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, asRead(cell)]));
}

export function planChanges(
  table: TableDefinition,
  rows: ReadonlyMap<string, TableRow>,
  command: TableCommand,
  today: Day,
) {
  const deleting = command.type === "delete-from-table";
  const columns = table.columns.filter(({ name }) => !deleting || table.key.includes(name));
  const changes: TableChange[] = [];
  const problems: TableProblem[] = [];
  const seen = new Map<string, { line: number; row: TableRow }>();

  const complete = table.completer?.([...rows.values()], today);

  for (const { line, cells: given } of command.rows) {
    const { value: cells, problem } = complete?.(given) ?? { value: given };
    if (problem !== undefined) {
      problems.push({ line, problem });
      continue;
    }
    const kept =
      command.type === "amend-table"
        ? rows.get(keyOf(table, readTableRow(columns, line, cells).row))
        : undefined;
    const { row, problems: badCells } = readTableRow(columns, line, { ...kept, ...cells });
    problems.push(...badCells);
    if (badCells.length > 0) continue;

    const key = keyOf(table, row);
    const before = rows.get(key);
    const earlier = seen.get(key);
    const contradiction = deleting ? undefined : table.contradiction?.(row);
    if (earlier) {
      if (!isDeepStrictEqual(earlier.row, row))
        problems.push({
          line,
          problem: `${key} is also on line ${earlier.line}, with other values`,
        });
    } else if (contradiction) problems.push({ line, problem: contradiction });
    else if (deleting && !before) problems.push({ line, problem: `the table has no row ${key}` });
    else if (deleting) changes.push({ line, key, before });
    else if (!isDeepStrictEqual(before && respelt(before), row))
      changes.push({ line, key, before, after: row });
    if (!earlier) seen.set(key, { line, row });
  }
  return { changes, problems };
}
