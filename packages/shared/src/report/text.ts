import { groupedAmount } from "../money.ts";
import type { Cell, Cells, Column, Report, ReportRow, Section } from "./model.ts";

export const PAGE_WIDTH = 132;

const INDENT = "    ";

/** A report as a line printer would give it. */
export async function* renderText(report: Report): AsyncIterable<string> {
  const asOf = `As of ${report.asOf}`;
  const [title = "", ...restOfTitle] = wrap(
    `${report.id}  ${report.title}`,
    PAGE_WIDTH - asOf.length - 2,
  );
  const notes = report.notes.flatMap((note) => wrap(note, PAGE_WIDTH));
  yield lines([title.padEnd(PAGE_WIDTH - asOf.length) + asOf, ...restOfTitle, ...notes]);
  for (const section of report.sections) yield* renderSection(section);
}

async function* renderSection(section: Section): AsyncIterable<string> {
  const grid = section.columns.filter((column) => !column.printed);
  const beneath = section.columns.filter((column) => column.printed === "beneath");
  const rule = grid.map((column) => "-".repeat(column.width)).join(" ");
  const headings = gridLines(
    grid,
    grid.map((column) => column.heading),
  );
  yield `${lines(["", ...(section.title ? wrap(section.title, PAGE_WIDTH) : [])])}${headings}${rule}\n`;

  let empty = true;
  for await (const page of section.rows) {
    empty &&= page.length === 0;
    let printed = "";
    for (const row of page) printed += renderRow(row, grid, beneath);
    yield printed;
  }
  if (empty) yield "Nothing to report.\n";
}

function renderRow(row: ReportRow, grid: readonly Column[], beneath: readonly Column[]): string {
  if (row.kind === "heading") return lines(["", ...wrap(row.text, PAGE_WIDTH)]);
  if (row.kind === "total") return totalLines(grid, row.label, row.cells);
  let printed = gridLines(
    grid,
    grid.map((column) => printedCell(row.cells[column.key])),
  );
  for (const column of beneath) {
    const cell = row.cells[column.key];
    if (cell === undefined || cell === "") continue;
    const label = column.heading && `${column.heading}: `;
    for (const paragraph of printedCell(cell).split("\n")) {
      let lead = label;
      for (const line of wrap(paragraph, PAGE_WIDTH - INDENT.length - label.length)) {
        printed += `${INDENT}${lead}${line}\n`;
        lead = " ".repeat(label.length);
      }
    }
  }
  return printed;
}

/** The label takes the room of the columns before the first one that has a total. */
function totalLines(grid: readonly Column[], label: string, cells: Cells): string {
  const first = grid.findIndex((column) => cells[column.key] !== undefined);
  const figures = first < 0 ? [] : grid.slice(first);
  const texts = figures.map((column) => printedCell(cells[column.key]));
  if (first <= 0)
    return lines(wrap(label, PAGE_WIDTH)) + (first === 0 ? gridLines(figures, texts) : "");
  const width = grid.slice(0, first).reduce((total, column) => total + column.width + 1, -1);
  return gridLines([{ key: "", heading: "", kind: "text", width }, ...figures], [label, ...texts]);
}

export function printedCell(cell: Cell): string {
  if (typeof cell === "bigint") return groupedAmount(cell);
  return typeof cell === "number" ? cell.toLocaleString("en-US") : (cell ?? "");
}

export function isFigure(column: Column): boolean {
  return column.kind === "amount" || column.kind === "count";
}

function gridLines(grid: readonly Column[], texts: readonly string[]): string {
  let line = "";
  for (const [at, column] of grid.entries()) {
    const text = texts[at] ?? "";
    if (text.length > column.width) return wrappedGridLines(grid, texts);
    line += `${aligned(column, text)} `;
  }
  return `${visible(line.trimEnd())}\n`;
}

/** Text wraps within its column. A figure too wide for its column gets a line to itself. */
function wrappedGridLines(grid: readonly Column[], texts: readonly string[]): string {
  const wideFigures: string[] = [];
  let end = -1;
  const parts = grid.map((column, at) => {
    const text = texts[at] ?? "";
    end += column.width + 1;
    if (text.length <= column.width || !/^-?[\d,.]+$/.test(text) || !isFigure(column)) {
      return wrap(text, column.width);
    }
    wideFigures.push(text.padStart(end));
    return [];
  });
  const height = Math.max(...parts.map((part) => part.length));
  const rows = Array.from({ length: height }, (_, row) =>
    grid
      .map((column, at) => aligned(column, parts[at]?.[row] ?? ""))
      .join(" ")
      .trimEnd(),
  );
  return lines([...rows, ...wideFigures]);
}

function aligned(column: Column, text: string): string {
  return isFigure(column) ? text.padStart(column.width) : text.padEnd(column.width);
}

function lines(texts: readonly string[]): string {
  return texts.map((text) => `${text}\n`).join("");
}

/** Control characters in users' text must not move a terminal's cursor or start a line. */
export function visible(text: string): string {
  return text.replace(/[\u0000-\u001f\u007f-\u009f\u2028\u2029]/g, " ");
}

/** Breaks at blanks, and inside a word only where the word is longer than the line. */
export function wrap(text: string, width: number): string[] {
  const wrapped: string[] = [];
  let rest = visible(text).trimEnd();
  while (rest.length > width) {
    const blank = rest.lastIndexOf(" ", width);
    const end = blank > 0 ? blank : width;
    wrapped.push(rest.slice(0, end).trimEnd());
    rest = rest.slice(end).trimStart();
  }
  wrapped.push(rest);
  return wrapped;
}
