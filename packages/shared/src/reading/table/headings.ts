import { UnreadableInput } from "../unreadable-input.ts";
import { columnLetters, type Grid, type GridRow, type Header, quoted } from "./grid.ts";
import { identifyingOf, type SheetSpec } from "./spec.ts";
import { keyOf, nearMiss } from "./spelling.ts";
import { amountHeadedBy, checkHeadingUnits, checkTitleUnits } from "./units.ts";

/** pandas writes `Unnamed: 0` over a column that it read with no heading. */
export function isUnnamed(heading: string): boolean {
  return /^(?:unnamed: \d+|#)?$/i.test(heading.trim());
}

export function findHeader(grids: readonly Grid[], spec: SheetSpec): Header | undefined {
  const found = grids.flatMap((grid) => {
    const candidates = grid.top
      .map((row) => ({ ...row, grid, names: namesIn(row, spec) }))
      .filter((header) => identifies(header, spec));
    // A title of one word can be the name of a column.
    return candidates.find((header) => known(header) > 1) ?? candidates.slice(0, 1);
  });
  const filled = found.filter(({ grid, line }) => grid.top.some((row) => row.line > line));
  const [header, rival] = (filled.length > 0 ? filled : found).toSorted(
    (a, b) => known(b) - known(a),
  );
  if (!header) return undefined;
  if (filled.length > 1 && header.grid.name !== undefined && rival?.grid.name !== undefined) {
    throw new UnreadableInput(
      `the worksheets ${quoted(header.grid.name)} and ${quoted(rival.grid.name)} both hold such a table. Send each as a file of its own, or hide the one that is not to be read.`,
    );
  }
  checkHeadings(header, spec);
  checkTitle(header);
  checkTitleUnits(header, spec);
  return header;
}

const keysOf = new WeakMap<SheetSpec, Map<string, string>>();

function columnHeadedBy(cell: string, spec: SheetSpec): string | undefined {
  let byKey = keysOf.get(spec);
  if (!byKey) keysOf.set(spec, (byKey = new Map(spec.columns.map((name) => [keyOf(name), name]))));
  return byKey.get(keyOf(cell));
}

function namesIn({ cells }: GridRow, spec: SheetSpec): Header["names"] {
  return cells.map((cell) => columnHeadedBy(cell, spec) ?? amountHeadedBy(cell, spec));
}

/** As a row does where two exports were joined. Under other headings, the rows would be misread. */
export function repeatsHeadings(row: GridRow, header: Header, spec: SheetSpec): boolean {
  if (header.cells.every((heading, at) => heading.trim() === (row.cells[at] ?? "").trim()))
    return true;
  // Every row is asked this, so a record must be told cheaply. No column's name has a run of digits.
  if (!row.cells.some((cell) => cell && !/\d\d/.test(cell) && columnHeadedBy(cell, spec)))
    return false;
  const repeat = { ...row, grid: header.grid, names: namesIn(row, spec) };
  if (known(repeat) < 2 || absentFrom(repeat, spec.required).length > 0) return false;
  checkHeadings(repeat, spec);
  if (repeat.names.every((name, at) => name === undefined || name === header.names[at]))
    return true;
  throw new UnreadableInput(
    `these headings differ from those on line ${header.line}. Send each table as a file of its own.`,
    { line: row.line },
  );
}

function known({ names }: Header): number {
  return names.filter(Boolean).length;
}

function absentFrom({ names }: Header, columns: readonly string[]): string[] {
  return columns.filter((column) => !names.includes(column));
}

/** A misspelt identifying column counts only where no heading suggests another kind of table. */
function identifies(header: Header, spec: SheetSpec): boolean {
  const missing = absentFrom(header, identifyingOf(spec));
  if (missing.length === 0) return known(header) > 0;
  if (known(header) < 2) return false;
  const absent = absentFrom(header, spec.columns);
  const meant = header.cells
    .filter((cell, at) => !header.names[at] && !isUnnamed(cell))
    .map((cell) => nearMiss(cell, missing) ?? nearMiss(cell, absent));
  return meant.every(Boolean) && missing.every((column) => meant.includes(column));
}

function checkHeadings(header: Header, spec: SheetSpec): void {
  const { line, names } = header;
  const absent = absentFrom(header, spec.columns);
  checkHeadingUnits(header, spec);
  for (const [at, cell] of header.cells.entries()) {
    const name = names[at];
    const refuse = (cause: string) =>
      new UnreadableInput(`the heading ${quoted(cell)} ${cause}`, {
        line,
        column: columnLetters(at),
      });
    if (name !== undefined && names.indexOf(name) < at) {
      throw refuse(`repeats column ${columnLetters(names.indexOf(name))}. Keep one of the two.`);
    }
    if (name !== undefined || isUnnamed(cell)) continue;
    const meant = nearMiss(cell, absent);
    if (meant) throw refuse(`is not known. Did you mean "${meant}"?`);
    if (spec.otherColumns !== "ignore") {
      throw refuse(`is not known. Remove the column, or use one of: ${spec.columns.join(", ")}.`);
    }
  }
  const missing = absentFrom(header, spec.required);
  if (missing.length > 0) {
    const [noun, pronoun] = missing.length > 1 ? ["columns", "them"] : ["column", "it"];
    throw new UnreadableInput(
      `the headings lack the ${noun} ${missing.map(quoted).join(", ")}. Add ${pronoun}.`,
      { line },
    );
  }
}

/** Sorting a table with its headings puts records above them, where they would pass for a title. */
function checkTitle(header: Header): void {
  const record = header.grid.top.find(({ line, cells }) => {
    const values = cells.filter((cell, at) => header.names[at] && cell.trim() !== "");
    const full = values.length >= 3 && values.length > known(header) / 2;
    return line < header.line && full && values.some((cell) => /^[\d.]+$/.test(cell.trim()));
  });
  if (record) {
    throw new UnreadableInput(
      `this row looks like a record, but the headings come later, on line ${header.line}. Move the headings above it, or delete it.`,
      { line: record.line },
    );
  }
}
