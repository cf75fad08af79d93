import { type Place, UnreadableInput } from "../unreadable-input.ts";
import { otherUnitIn, saysDollarsAtMost } from "../values/unit.ts";
import { columnLetters, type GridRow, type Header, quoted } from "./grid.ts";
import { identifyingOf, type SheetSpec } from "./spec.ts";
import { keyOf } from "./spelling.ts";

// The places where a table may say that its amounts are not in dollars.

const LONGEST_HEADING = 200;

/** The column of amounts that a heading such as "Amount (USD)" names, in whatever unit. */
export function amountHeadedBy(heading: string, { amounts = [] }: SheetSpec): string | undefined {
  // The longer name first, or the 2 of "Amount 2 (€)" would be taken for part of a unit.
  return amounts
    .toSorted((a, b) => b.length - a.length)
    .find((column) => {
      const label = besideName(heading, column);
      return label !== undefined && (saysDollarsAtMost(label) || unitOfLabel(label));
    });
}

function besideName(heading: string, column: string): string | undefined {
  if (heading.length > LONGEST_HEADING) return undefined;
  const name = new RegExp([...keyOf(column)].join(String.raw`[\s_.#-]*`), "i");
  const [before, after] = heading.normalize("NFKC").split(name);
  return after === undefined ? undefined : `${before} ${after}`.replaceAll("_", " ").trim();
}

/** Beside a column's name, a bare word or letter can be nothing but a unit. */
function unitOfLabel(label: string): string | undefined {
  const bare = label.replace(/[()[\]]/g, "");
  return [label, `(${bare})`, `in ${bare}`, `$${bare}`].map(otherUnitIn).find(Boolean);
}

export function checkHeadingUnits({ line, cells, names }: Header, spec: SheetSpec): void {
  for (const [at, heading] of cells.entries()) {
    const column = names[at];
    if (column === undefined || !spec.amounts?.includes(column)) continue;
    const label = besideName(heading, column) ?? heading.replace(/[\p{L}\p{N}]/gu, "");
    if (saysDollarsAtMost(label)) continue;
    const unit = unitOfLabel(label) ?? "a unit other than dollars";
    throw refusal("the heading", heading, unit, { line, column: columnLetters(at) });
  }
}

export function checkTitleUnits(header: Header, spec: SheetSpec): void {
  if (!hasAmounts(header, spec)) return;
  const { name = "", top } = header.grid;
  const unit = otherUnitIn(name);
  if (unit) throw refusal("the worksheet's name", name, unit, {});
  for (const row of top) if (row.line < header.line) checkWords("the title", row, header);
}

/** A row of a cell or two is no record, and may be a footnote or a line of units. */
export function checkNoteUnits(row: GridRow, header: Header, spec: SheetSpec): void {
  if (!hasAmounts(header, spec)) return;
  const filled = row.cells.flatMap((cell, at) => (cell.trim() ? [header.names[at] ?? ""] : []));
  const others = filled.filter((column) => !spec.amounts?.includes(column));
  const hasKey = identifyingOf(spec).some((column) => others.includes(column));
  if (others.length <= (hasKey ? 2 : 3)) checkWords("the note", row, header);
}

function hasAmounts({ names }: Header, { amounts = [] }: SheetSpec): boolean {
  return amounts.some((column) => names.includes(column));
}

/** The cells are tried joined too, since a separator may have cut "in $1,000s" in two. */
function checkWords(what: string, { line, cells }: GridRow, { grid }: Header): void {
  const filled = cells.filter((cell) => cell.trim() !== "");
  const words = filled.filter((cell) => !/^[\d\s.,]+$/.test(cell));
  for (const phrase of [...words, filled.join(grid.separator === "," ? "," : " ")]) {
    const unit = otherUnitIn(phrase);
    if (unit) throw refusal(what, phrase, unit, { line });
  }
}

function refusal(what: string, phrase: string, unit: string, place: Place): UnreadableInput {
  return new UnreadableInput(
    `${what} ${quoted(phrase)} puts the amounts in ${unit}. Give them in dollars, under words that say no other unit.`,
    place,
  );
}
