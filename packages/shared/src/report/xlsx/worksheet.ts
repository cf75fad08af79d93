import type { Cell, Column } from "../model.ts";
import { isFigure } from "../printed.ts";
import type { Part } from "./archive.ts";
import { cellXml, MAIN, textXml } from "./cells.ts";

export interface Worksheet {
  /** Counting the headings. */
  rows(): number;
  add(cells: readonly Cell[]): void;
  /** Gives the range of its filter. */
  end(): string;
}

const LEAST_WIDTHS = { text: 12, code: 6, amount: 21, count: 10, date: 12 };

/** A plain table: one frozen row of headings with a filter, and rows that are all alike. */
export function openWorksheet(part: Part, columns: readonly Column[]): Worksheet {
  const letters = columns.map((_, at) => lettersOf(at));
  const widths = columns.map(
    (column, at) =>
      `<col min="${at + 1}" max="${at + 1}" width="${widthOf(column)}" customWidth="1"/>`,
  );
  const headings = columns.map((column, at) =>
    textXml(
      `${letters[at]}1`,
      column.heading.trim() || column.key,
      isFigure(column) ? "figureHeading" : "heading",
    ),
  );
  part.write(`<worksheet xmlns="${MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>
<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>
${columns.length > 0 ? `<cols>${widths.join("")}</cols>` : ""}<sheetData><row r="1">${headings.join("")}</row>`);
  let rows = 1;
  return {
    rows: () => rows,
    add(cells) {
      rows++;
      const xml = columns.map(({ kind }, at) => cellXml(`${letters[at]}${rows}`, cells[at], kind));
      part.write(`<row r="${rows}">${xml.join("")}</row>`);
    },
    end() {
      const range = `A1:${letters.at(-1) ?? "A"}${rows}`;
      part.end(`</sheetData><autoFilter ref="${range}"/><pageSetup orientation="landscape" fitToHeight="0"/>
<ignoredErrors><ignoredError sqref="${range}" numberStoredAsText="1"/></ignoredErrors></worksheet>`);
      return range;
    },
  };
}

/** A heading needs room for its filter's button too. */
function widthOf({ kind, heading, width, printed }: Column): number {
  const wanted = kind === "text" && printed === "beneath" ? 60 : width + 2;
  return Math.min(Math.max(wanted, heading.length + 4, LEAST_WIDTHS[kind]), 100);
}

function lettersOf(at: number): string {
  const last = String.fromCharCode(65 + (at % 26));
  return at < 26 ? last : lettersOf(Math.floor(at / 26) - 1) + last;
}
