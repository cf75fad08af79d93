import { UnreadableInput } from "../unreadable-input.ts";
import { surveyConventions } from "./conventions.ts";
import { columnLetters, type Grid, type GridRow, quoted } from "./grid.ts";
import { findHeader, type Header, isUnnamed } from "./headings.ts";
import type { Row, Sheet, SheetSpec } from "./spec.ts";

export async function sheetOf(grids: readonly Grid[], spec: SheetSpec): Promise<Sheet | undefined> {
  const header = findHeader(grids, spec);
  if (!header) return undefined;
  const headings = header.names.filter((name) => name !== undefined);
  const present = (columns: readonly string[] = []) =>
    columns.filter((column) => headings.includes(column));
  const rows = () => rowsUnder(header, spec);
  const { decimalComma } = await surveyConventions(rows(), {
    separator: header.grid.separator,
    dates: present(spec.dates),
    amounts: present(spec.amounts),
  });
  const ignored = header.cells.filter((cell, at) => !header.names[at] && !isUnnamed(cell));
  return { headings, ignored, decimalComma, rows };
}

async function* rowsUnder(header: Header, spec: SheetSpec): AsyncGenerator<Row[]> {
  for await (const page of header.grid.rowsFrom(header.line)) {
    const rows: Row[] = [];
    for (const row of page) {
      if (row.line === header.line || repeatsHeadings(row, header)) continue;
      if (row.cells.length > header.cells.length) checkSplitAmount(row, header, spec);
      const cells = namedCells(row, header, spec);
      if (cells) rows.push({ line: row.line, cells });
    }
    if (rows.length > 0) yield rows;
  }
}

/** As it does where two exports were joined. */
function repeatsHeadings({ cells }: GridRow, header: Header): boolean {
  return header.cells.every((heading, at) => heading.trim() === (cells[at] ?? "").trim());
}

function namedCells(row: GridRow, header: Header, spec: SheetSpec): Row["cells"] | undefined {
  let named: Record<string, string> | undefined;
  for (let at = 0; at < row.cells.length; at++) {
    const text = row.cells[at]?.trim();
    if (!text) continue;
    const name = header.names[at];
    // An accent saved apart from its letter, as a Mac may save it, is the same text.
    if (name !== undefined) (named ??= {})[name] = text.normalize();
    else if (!isDispensable(text, at, header, spec)) {
      const cause = header.grid.separator ? ", or put quotes round a cell that was split" : "";
      throw new UnreadableInput(
        `${quoted(text)} is under no heading. Give the column a heading or empty the cell${cause}.`,
        { line: row.line, column: columnLetters(at) },
      );
    }
  }
  return named;
}

/** A row's number in an index column, or a value in a column that the spec lets pass. */
function isDispensable(text: string, at: number, header: Header, spec: SheetSpec): boolean {
  if (spec.otherColumns === "ignore") {
    return at <= header.cells.findLastIndex((heading) => !isUnnamed(heading));
  }
  return at < header.names.findIndex(Boolean) && /^\d+$/.test(text);
}

/** An unquoted `1,250.00` makes two cells, and the extra one can hide among blanks at the end. */
function checkSplitAmount({ line, cells }: GridRow, header: Header, spec: SheetSpec): void {
  if (header.grid.separator !== ",") return;
  for (const column of spec.amounts ?? []) {
    const at = header.names.indexOf(column);
    const joined = `${cells[at]?.trim()},${cells[at + 1]?.trimEnd()}`;
    if (/^\$?\d{1,3},\d{3}(?:\.\d\d?)?$/.test(joined)) {
      throw new UnreadableInput(
        `the row has more cells than headings, and the amount ${joined} seems split at its comma. Put quotes round it, or take the extra comma out.`,
        { line, column },
      );
    }
  }
}
