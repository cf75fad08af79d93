import type { Reading } from "../values/reading.ts";

/** What a column makes of its cells. A numeral is a code whose digits are all that counts. */
export type Use = "amount" | "code" | "numeral" | "text";

/** What a workbook's cell showed, for one use, where that may differ from its text. */
export type Shown = (use: Use) => Reading<string> | undefined;

/** A merge that a row is part of: its columns, and the row that has its value. */
export interface Covered {
  readonly first: GridRow;
  readonly left: number;
  readonly right: number;
}

export interface GridRow {
  readonly line: number;
  readonly cells: readonly string[];
  readonly shown?: readonly (Shown | undefined)[] | undefined;
  readonly covered?: readonly Covered[];
}

/** Cells by position, before any has a heading: a worksheet, or text split at one separator. */
export interface Grid {
  /** A worksheet has a name, and text has a separator. */
  readonly name?: string;
  readonly separator?: string;
  /** The first non-blank rows, among which the headings are sought. */
  readonly top: readonly GridRow[];
  rowsFrom(line: number): AsyncIterable<GridRow[]>;
}

/** A grid's row of headings. */
export interface Header extends GridRow {
  readonly grid: Grid;
  /** The spec's name for the column at each position, where it has one. */
  readonly names: readonly (string | undefined)[];
}

/** A column's letters in a spreadsheet: 0 is `A`, and 26 is `AA`. */
export function columnLetters(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : columnLetters(Math.floor(index / 26) - 1) + last;
}

/** A cell's text as a message shows it: quoted, short and on one line. */
export function quoted(cell: string): string {
  const flat = cell.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return `"${flat.length > 40 ? `${[...flat].slice(0, 40).join("")}...` : flat}"`;
}
