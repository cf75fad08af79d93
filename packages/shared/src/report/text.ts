import { visible } from "../visible.ts";
import type { Cells, Column, Passage, Report, ReportRow, Section, SignOff } from "./model.ts";
import {
  firstTotalled,
  isFigure,
  NOTHING_TO_REPORT,
  PAGE_WIDTH,
  placed,
  type Placement,
  printedCell,
  printedLines,
  signers,
  widthOf,
} from "./printed.ts";

const INDENT = "    ";

const BLANKS = Array.from({ length: PAGE_WIDTH }, (_, length) => " ".repeat(length));

const blanks = (length: number) => BLANKS[length] ?? " ".repeat(length);

/** A report as a line printer would give it. */
export async function* renderText(report: Report): AsyncIterable<string> {
  const asOf = `As of ${report.asOf}`;
  const [title = "", ...restOfTitle] = wrapHanging(
    `${report.id}  ${report.title}`,
    PAGE_WIDTH - asOf.length - 2,
  );
  const notes = report.notes.flatMap((note) => wrapHanging(note, PAGE_WIDTH));
  if (report.agency) yield lines(wrapHanging(report.agency, PAGE_WIDTH));
  yield lines([title.padEnd(PAGE_WIDTH - asOf.length) + asOf, ...restOfTitle, ...notes]);
  for (const section of report.sections) yield* renderSection(section);
  for (const signOff of report.signOffs ?? []) yield renderSignOff(signOff);
}

const NAME_WIDTH = 44;

function renderSignOff(signOff: SignOff): string {
  const signed = signers(signOff).flatMap(([role, names]) => {
    const [first = "", ...rest] = wrap(names || "_".repeat(NAME_WIDTH), NAME_WIDTH);
    const room = `Signature ${"_".repeat(36)}  Date ${"_".repeat(14)}`;
    return [
      "",
      `${role.padEnd(14)}${first.padEnd(NAME_WIDTH)}  ${room}`,
      ...rest.map((line) => blanks(14) + line),
    ];
  });
  return lines(["", ...wrapHanging(signOff.subject, PAGE_WIDTH), ...signed]);
}

async function* renderSection(section: Section): AsyncIterable<string> {
  const placement = placed(section.columns);
  const { grid } = placement;
  const rule = grid.map((column) => "-".repeat(column.width)).join(" ");
  const headings = gridLines(
    grid,
    grid.map((column) => column.heading),
  );
  yield `${lines(["", ...(section.title ? wrapHanging(section.title, PAGE_WIDTH) : [])])}${headings}${rule}\n`;

  let empty = true;
  for await (const printed of renderPages(section, placement)) {
    empty &&= printed === "";
    yield printed;
  }
  if (empty) yield lines([NOTHING_TO_REPORT]);
}

async function* renderPages({ rows, inPassages }: Section, placement: Placement) {
  const renderRows = (some: readonly ReportRow[]) =>
    some.map((row) => renderRow(row, placement)).join("");
  if (!inPassages) {
    for await (const page of rows) yield renderRows(page);
    return;
  }
  const { pages, laidOut } = inPassages;
  const renderPassage = (passage: Passage) => {
    const { key } = passage;
    const known = key && laidOut.get(key);
    if (known) return known;
    const text = renderRows(passage.rows());
    if (key) laidOut.set(key, text);
    return text;
  };
  for await (const page of pages) yield page.map(renderPassage).join("");
}

function renderRow(row: ReportRow, { grid, beneath }: Placement): string {
  if (row.kind === "heading") return lines(["", ...wrapHanging(row.text, PAGE_WIDTH)]);
  const { cells } = row;
  const inGrid =
    row.kind === "total"
      ? totalLines(grid, row.label, cells)
      : gridLines(
          grid,
          grid.map(({ key }) => printedCell(cells[key])),
        );
  return inGrid + beneathLines(beneath, cells);
}

function beneathLines(beneath: readonly Column[], cells: Cells): string {
  let printed = "";
  for (const column of beneath) {
    const label = column.heading && `${column.heading}: `;
    for (const paragraph of printedLines(column, cells)) {
      let lead = label;
      for (const line of wrapHanging(paragraph, PAGE_WIDTH - INDENT.length - label.length)) {
        printed += `${INDENT}${lead}${line}\n`;
        lead = " ".repeat(label.length);
      }
    }
  }
  return printed;
}

function totalLines(grid: readonly Column[], label: string, cells: Cells): string {
  const first = firstTotalled(grid, cells);
  if (first === grid.length) return lines(wrapHanging(label, PAGE_WIDTH));
  const texts = grid.map(({ key }) => printedCell(cells[key]));
  const width = widthOf(grid.slice(0, first));
  if (label.length > width) return lines(wrapHanging(label, PAGE_WIDTH)) + gridLines(grid, texts);
  return gridLines(
    [{ key: "", heading: "", kind: "text", width }, ...grid.slice(first)],
    [label, ...texts.slice(first)],
  );
}

function gridLines(grid: readonly Column[], texts: readonly string[]): string {
  let line = "";
  let owed = 0;
  let at = 0;
  for (const column of grid) {
    const text = texts[at++] ?? "";
    const spare = column.width - text.length;
    if (spare < 0) return wrappedGridLines(grid, texts);
    if (text === "") owed += spare + 1;
    else {
      const before = isFigure(column) ? spare : 0;
      line += blanks(owed + before) + text;
      owed = spare - before + 1;
    }
  }
  return `${visible(line).trimEnd()}\n`;
}

/** Text wraps within its column. A figure or a code too wide for it gets a line to itself, since a part would read as another. */
function wrappedGridLines(grid: readonly Column[], texts: readonly string[]): string {
  const wideFigures: string[] = [];
  let end = -1;
  const parts = grid.map((column, at) => {
    const text = texts[at] ?? "";
    end += column.width + 1;
    if (text.length <= column.width) return wrap(text, column.width);
    const start = end - column.width;
    if (column.kind === "code" && start + text.length <= PAGE_WIDTH)
      wideFigures.push(blanks(start) + visible(text));
    else if (isFigure(column) && /^-?[\d,.]+$/.test(text)) wideFigures.push(text.padStart(end));
    else return wrap(text, column.width);
    return [];
  });
  const height = Math.max(...parts.map((part) => part.length));
  const rows = Array.from({ length: height }, (_, row) =>
    grid
      .map((column, at) => aligned(column, parts[at]?.[row] ?? ""))
      .join(" ")
      .trimEnd(),
  );
  return lines([...rows.filter(Boolean), ...wideFigures]);
}

function aligned(column: Column, text: string): string {
  return isFigure(column) ? text.padStart(column.width) : text.padEnd(column.width);
}

function lines(texts: readonly string[]): string {
  return texts.map((text) => `${text}\n`).join("");
}

/** What runs over is set in, so that a long text cannot pass its end off as a line of the report. */
function wrapHanging(text: string, width: number): string[] {
  const whole = visible(text).trimEnd();
  if (whole.length <= width) return [whole];
  const [first = ""] = wrap(whole, width);
  const rest = wrap(whole.slice(first.length).trimStart(), width - INDENT.length);
  return [first, ...rest.map((line) => INDENT + line)];
}

/** Breaks at blanks, and inside a word only where the word is longer than the line. */
export function wrap(text: string, width: number): string[] {
  const wrapped: string[] = [];
  let rest = visible(text).trimEnd();
  const room = Math.max(width, 1);
  while (rest.length > room) {
    const blank = rest.lastIndexOf(" ", room);
    const splitsCharacter = room > 1 && (rest.codePointAt(room - 1) ?? 0) > 0xffff;
    const end = blank > 0 ? blank : room - Number(splitsCharacter);
    wrapped.push(rest.slice(0, end).trimEnd());
    rest = rest.slice(end).trimStart();
  }
  wrapped.push(rest);
  return wrapped;
}
