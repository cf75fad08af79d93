export interface GridRow {
  readonly line: number;
  readonly cells: readonly string[];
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
