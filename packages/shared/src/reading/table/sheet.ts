import { cellReader } from "./cells.ts";
import { surveyConventions } from "./conventions.ts";
import { columnLetters, type Grid, type Header } from "./grid.ts";
import { findHeader, isUnnamed, repeatsHeadings } from "./headings.ts";
import { identifyingOf, type Row, type Sheet, type SheetSpec } from "./spec.ts";
import { asTotals, checkTotals, hasTotalForCode, type TotalsRow } from "./totals.ts";
import { checkNoteUnits } from "./units.ts";
import { aboutLines, AS_TOTALS, unreadBeside } from "./unread.ts";

/** Reads the table through before it gives any row, so that what refuses the file is found first. */
export async function sheetOf(grids: readonly Grid[], spec: SheetSpec): Promise<Sheet | undefined> {
  const header = findHeader(grids, spec);
  if (!header) return undefined;
  const headings = header.names.filter((name) => name !== undefined);
  const present = (columns: readonly string[] = []) =>
    columns.filter((column) => headings.includes(column));
  const codes = present(spec.codes);
  const everyRow = (unnamed?: Set<number>) => rowsUnder(header, spec, unnamed);

  const totals: number[] = [];
  const unnamed = new Set<number>();
  let doubted = false;
  async function* surveyed(): AsyncGenerator<Row[]> {
    for await (const page of everyRow(spec.otherColumns === "ignore" ? unnamed : undefined)) {
      for (const row of page) {
        if (isTotals(row)) totals.push(row.line);
        else doubted ||= hasTotalForCode(row.cells, codes);
      }
      yield page.filter((row) => !isTotals(row));
    }
  }
  const { decimalComma } = await surveyConventions(surveyed(), {
    separator: header.grid.separator,
    dates: present(spec.dates),
    amounts: present(spec.amounts),
    codes,
  });
  const unchecked =
    totals.length > 0 || doubted
      ? await checkTotals(everyRow(), spec, { headings, codes, decimalComma })
      : new Set<number>();

  const total = (checked: boolean) => totals.filter((line) => unchecked.has(line) !== checked);
  return {
    headings,
    ignored: header.cells.filter((cell, at) => !header.names[at] && !isUnnamed(cell)),
    decimalComma,
    unread: [
      ...aboutLines(total(true), `${AS_TOTALS} that agrees with the rows`),
      ...aboutLines(total(false), `${AS_TOTALS}, unchecked: it has no calculated figure`),
      ...[...unnamed].map((at) => `column ${columnLetters(at)} has no heading, and was not read`),
      ...unreadBeside(header, grids),
    ],
    async *rows() {
      for await (const page of everyRow()) {
        const records = totals.length > 0 ? page.filter((row) => !isTotals(row)) : page;
        if (records.length > 0) yield records;
      }
    },
  };
}

const isTotals = (row: Row | TotalsRow): row is TotalsRow => "label" in row;

/** `unnamed` collects the columns with no heading that hold more than a row's number. */
async function* rowsUnder(
  header: Header,
  spec: SheetSpec,
  unnamed?: Set<number>,
): AsyncGenerator<(Row | TotalsRow)[]> {
  const read = cellReader(header, spec);
  const key = header.names.indexOf(identifyingOf(spec)[0]);
  const first = header.names.findIndex(Boolean);
  for await (const page of header.grid.rowsFrom(header.line)) {
    const rows: (Row | TotalsRow)[] = [];
    for (const row of page) {
      const { line } = row;
      if (line === header.line) continue;
      // Nearly every record's key is a number, which spares it the tests for rows of other kinds.
      if (!/^\d[\d-]*[A-Z]{0,2}$/.test(row.cells[key] ?? "") || /total/i.test(row.cells[0] ?? "")) {
        if (repeatsHeadings(row, header, spec)) continue;
        checkNoteUnits(row, header, spec);
        const totals = asTotals(row, header, spec);
        if (totals) {
          rows.push({ line, cells: read(totals.rest) ?? {}, label: totals.label });
          continue;
        }
      }
      const cells = read(row);
      if (cells) rows.push({ line, cells });
      if (!unnamed) continue;
      for (const [at, cell] of row.cells.entries()) {
        const isIndex = at < first && /^\d+$/.test(cell.trim());
        if (cell.trim() && !isIndex && isUnnamed(header.cells[at] ?? "")) unnamed.add(at);
      }
    }
    yield rows;
  }
}
