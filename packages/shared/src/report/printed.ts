import { groupedAmount } from "../money.ts";
import type { Cell, Cells, Column, SignOff } from "./model.ts";

// What the formats made for people have in common: text, HTML and PDF.

export const PAGE_WIDTH = 132;

export const NOTHING_TO_REPORT = "Nothing to report.";

const NARROWEST_TEXT = 12;

export interface Placement {
  readonly grid: readonly Column[];
  readonly beneath: readonly Column[];
}

/** A grid too wide for the page narrows its text, and then puts its last columns beneath the row. */
export function placed(columns: readonly Column[]): Placement {
  const grid = columns.filter((column) => !column.printed);
  const beneath = columns.filter((column) => column.printed === "beneath");
  while (widthOf(grid) > PAGE_WIDTH) {
    const [widest] = grid
      .filter(({ kind, width }) => kind === "text" && width > NARROWEST_TEXT)
      .toSorted((a, b) => b.width - a.width);
    if (widest) grid[grid.indexOf(widest)] = { ...widest, width: widest.width - 1 };
    else beneath.unshift(...grid.splice(-1));
  }
  return { grid, beneath };
}

/** In characters, with one between each column and the next. */
export function widthOf(columns: readonly Column[]): number {
  return columns.reduce((total, { width }) => total + width + 1, -1);
}

/** The place of the first column that has a total. The label takes the room before it. */
export function firstTotalled(grid: readonly Column[], cells: Cells): number {
  const first = grid.findIndex(({ key }) => cells[key] !== undefined);
  return first < 0 ? grid.length : first;
}

export function printedCell(cell: Cell): string {
  if (typeof cell === "bigint") return groupedAmount(cell);
  if (typeof cell !== "number") return cell ?? "";
  return Number.isSafeInteger(cell) && cell >= 0 ? grouped(cell) : cell.toLocaleString("en-US");
}

/** The lines that a cell takes beneath its row. */
export function printedLines({ key, ofLines }: Column, cells: Cells): string[] {
  const text = printedCell(cells[key]);
  if (text === "") return [];
  return ofLines ? text.split("\n") : [text];
}

/** A register numbers every line, and `toLocaleString` would cost more than the rest of the row. */
function grouped(count: number): string {
  if (count < 1000) return `${count}`;
  return `${grouped(Math.floor(count / 1000))},${`${count % 1000}`.padStart(3, "0")}`;
}

export function isFigure(column: Column): boolean {
  return column.kind === "amount" || column.kind === "count";
}

/** Text that is spaced out by position, as a card is, needs a fixed-pitch face. */
export function isPositional(text: string): boolean {
  return text.includes("  ");
}

export const signers = ({ preparedBy = "", certifiedBy = "" }: SignOff) =>
  [
    ["Prepared by", preparedBy],
    ["Certified by", certifiedBy],
  ] as const;
