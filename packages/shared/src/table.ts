import type { ZodType } from "zod";
import type { Day } from "./calendar.ts";
import { asRead, readCode, type Reading, type SheetSpec } from "./reading/index.ts";

/** A row of a reference table, as text. A blank cell is absent. */
export type TableRow = Readonly<Record<string, string>>;

export interface TableColumn {
  readonly name: string;
  readonly about: string;
  /** Checks a cell that is not blank, and gives its stored spelling. */
  readonly schema: ZodType<string, string>;
  readonly optional?: boolean;
  /** Marks a code: it is upper-cased, and a number is zero-filled to this many digits. */
  readonly digits?: number;
  /** Marks an amount in dollars. */
  readonly amount?: boolean;
  /** The message code for a bad cell, where the handbook has one. */
  readonly code?: string;
  /** In a listing of several tables as CSV, it follows the columns that the first release had. */
  readonly appended?: true;
}

export interface TableDefinition {
  readonly name: string;
  readonly title: string;
  readonly key: readonly string[];
  /** Where a row is known by less than all of `key`, what it is known by. */
  readonly identify?: (row: TableRow) => string;
  /**
   * Where a row can be named in more ways than by its key: given the stored rows, makes a function that
   * fills in each row's cells before they are read, or says why it cannot.
   */
  readonly completer?: (
    stored: readonly TableRow[],
    today: Day,
  ) => (cells: TableRow) => Reading<TableRow>;
  /** The column by which its header row is found, if not the first of its key. */
  readonly identifying?: string;
  readonly columns: readonly TableColumn[];
  /** The columns that hold dates. */
  readonly dates?: readonly string[];
  /** Rows that come filled in. A loaded row with the same key takes the place of one. */
  readonly defaults?: readonly TableRow[];
  /** What is wrong with a row whose cells are each right. */
  readonly contradiction?: (row: TableRow) => string | undefined;
}

/** Each table's rows, by table name. */
export type TableRows = Readonly<Record<string, readonly TableRow[]>>;

/** An addition has no `before`, and a deletion no `after`. */
export interface TableChange {
  readonly line: number;
  readonly key: string;
  readonly before?: TableRow;
  readonly after?: TableRow;
}

export interface TableProblem {
  readonly line: number;
  readonly column?: string;
  readonly code?: string;
  readonly problem: string;
}

export function keyOf(table: TableDefinition, row: TableRow): string {
  if (table.identify) return table.identify(row);
  return table.key
    .map((column) => row[column] ?? "")
    .join(" ")
    .trim();
}

/** A table as a spreadsheet, which may have other columns too. */
export function sheetSpecOf({ columns, key, identifying, dates }: TableDefinition): SheetSpec {
  const those = (test: (column: TableColumn) => unknown) =>
    columns.filter(test).map(({ name }) => name);
  return {
    columns: those(() => true),
    required: those(({ optional }) => !optional),
    identifying: identifying ? [identifying] : key.slice(0, 1),
    dates,
    amounts: those(({ amount }) => amount),
    codes: those(({ digits }) => digits !== undefined),
    numerals: those(({ digits = 0 }) => digits > 3),
    texts: those(
      ({ name, digits, amount }) => digits === undefined && !amount && !dates?.includes(name),
    ),
    otherColumns: "ignore",
  };
}

export function defaultRows(tables: readonly TableDefinition[]): TableRows {
  return Object.fromEntries(tables.map((table) => [table.name, table.defaults ?? []]));
}

/** Checks the cells of `columns` and spells them as they are stored. */
export function readTableRow(
  columns: readonly TableColumn[],
  line: number,
  cells: TableRow,
): { row: TableRow; problems: TableProblem[] } {
  const row: Record<string, string> = {};
  const problems: TableProblem[] = [];
  for (const column of columns) {
    const { value, problem } = readCell(column, cells[column.name] ?? "");
    if (value) row[column.name] = value;
    if (problem) problems.push({ line, column: column.name, code: column.code, problem });
  }
  return { row, problems };
}

function readCell(column: TableColumn, given: string): { value?: string; problem?: string } {
  if (given.includes("\0")) return { problem: "it holds a NUL character" };
  // However it was given, it is stored as a file would give it back.
  const cell = asRead(given);
  if (cell === "") return column.optional ? {} : { problem: "it is blank" };
  const code = column.digits === undefined ? { value: cell } : readCode(cell, column.digits);
  if (code.value === undefined) return { problem: `"${cell}": ${code.problem}` };
  const checked = column.schema.safeParse(code.value);
  return checked.success
    ? { value: checked.data }
    : { problem: `it holds "${cell}"; expected ${checked.error.issues[0]?.message}` };
}
