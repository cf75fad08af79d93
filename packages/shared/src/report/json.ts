import { plainAmount } from "../money.ts";
import { visibleJson } from "../visible.ts";
import type { Cell, Cells, Column, Report, Section } from "./model.ts";

/** One document, a row to a line. Amounts are decimal strings, which no reader will round. */
export async function* renderJson(report: Report): AsyncIterable<string> {
  for await (const piece of document(report)) yield visibleJson(piece);
}

async function* document(report: Report): AsyncIterable<string> {
  const { agency, id, title, asOf, notes } = report;
  yield `${leftOpen({ id, title, asOf, notes, agency })},"sections":[`;
  for (const [at, section] of report.sections.entries()) {
    yield at === 0 ? "\n" : ",\n";
    yield* renderSection(section);
  }
  yield "\n]}\n";
}

async function* renderSection({ title, columns, rows }: Section): AsyncIterable<string> {
  const described = columns.map(({ key, heading, kind }) => ({ key, heading, kind }));
  yield `${leftOpen({ title: title ?? null, columns: described })},"rows":[`;

  // Totals follow all the rows, so they alone are held until the section ends.
  const totals: string[] = [];
  let count = 0;
  for await (const page of rows) {
    let text = "";
    for (const row of page) {
      if (row.kind === "detail") {
        text += `${count++ === 0 ? "" : ","}\n${JSON.stringify(valuesOf(columns, row.cells))}`;
      } else if (row.kind === "total") {
        const summed = columns.filter(({ key }) => row.cells[key] !== undefined);
        const { level, label, cells } = row;
        totals.push(
          JSON.stringify({ level, label, afterRow: count, cells: valuesOf(summed, cells) }),
        );
      }
    }
    yield text;
  }
  yield '\n],"totals":[';
  for (let at = 0; at < totals.length; at += TOTALS_AT_ONCE) {
    yield `${at === 0 ? "" : ","}\n${totals.slice(at, at + TOTALS_AT_ONCE).join(",\n")}`;
  }
  yield "\n]}";
}

const TOTALS_AT_ONCE = 1000;

function leftOpen(members: object): string {
  return JSON.stringify(members).slice(0, -1);
}

function valuesOf(columns: readonly Column[], cells: Cells): object {
  const values: Record<string, string | number | null> = {};
  for (const { key } of columns) values[key] = jsonValue(cells[key]);
  return values;
}

function jsonValue(cell: Cell): string | number | null {
  return typeof cell === "bigint" ? plainAmount(cell) : (cell ?? null);
}
