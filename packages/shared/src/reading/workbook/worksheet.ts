import type { Day } from "../../calendar.ts";
import { LIMITS, withCommas } from "../limits.ts";
import type { GridRow, Shown } from "../table/grid.ts";
import { UnreadableInput } from "../unreadable-input.ts";
import { damaged, type Part } from "./archive.ts";
import type { NumberFormat } from "./formats.ts";
import { columnIndex, merging, type Range, rangeOf } from "./merges.ts";
import {
  type Content,
  dateContent,
  numberContent,
  textContent,
  uncalculatedContent,
} from "./shown.ts";
import { type Attributes, isCellText, isSet, unescaped, visit, walk } from "./xml.ts";

/** What the cells of every worksheet refer to. */
export interface Lookups {
  readonly texts: readonly string[];
  readonly formats: readonly (NumberFormat | undefined)[];
  readonly epoch: Day;
  /** The workbook says that its formulas are still to be worked out. */
  readonly uncalculated: boolean;
}

/** What a worksheet says of its cells only after the last of them. */
export interface Outline {
  readonly merges: readonly Range[];
  readonly uncalculated: boolean;
}

const MOST_MERGES = 2_000_000;

export async function outlineOf(part: Part): Promise<Outline> {
  const outline = { merges: [] as Range[], uncalculated: false };
  if (!(await mentions(part, /mergeCell|sheetCalcPr/))) return outline;
  await visit(part, {
    open(name, { ref = "", fullCalcOnLoad }) {
      if (name === "sheetCalcPr") outline.uncalculated = isSet(fullCalcOnLoad);
      if (name === "mergeCell" && outline.merges.push(rangeOf(ref)) > MOST_MERGES)
        throw new UnreadableInput(
          `a worksheet has more than ${withCommas(MOST_MERGES)} merges. Unmerge its cells.`,
        );
    },
  });
  return outline;
}

/** Searching is many times faster than parsing, and most worksheets have nothing to find. */
async function mentions(part: Part, word: RegExp): Promise<boolean> {
  let before = "";
  for await (const piece of part.text()) {
    if (word.test(before + piece)) return true;
    before = (before + piece).slice(-20);
  }
  return false;
}

interface Cell {
  readonly attributes: Attributes;
  stored?: string;
  inline?: string;
  formula?: string;
}

/** The rows that hold anything. */
export async function* worksheetRows(
  part: Part,
  lookups: Lookups,
  outline: Outline,
): AsyncGenerator<GridRow[]> {
  const merged = merging(outline.merges);
  const uncalculated = lookups.uncalculated || outline.uncalculated;
  /** The ranges of array formulas, whose later cells hold results and no formula. */
  let arrays: Range[] = [];
  let shown: (Shown | undefined)[] | undefined;
  let page: GridRow[] = [];
  let line = 0;
  let cells: string[] = [];
  let length = 0;
  let column = -1;
  let cell: Cell = { attributes: {} };

  const open = (name: string, attributes: Attributes, parent: string | undefined) => {
    if (name === "row" && parent === "sheetData") {
      const next = Number(attributes.r ?? line + 1);
      if (!Number.isInteger(next) || next <= line) throw damaged("its rows are misnumbered");
      if (next > LIMITS.rows)
        throw damaged(`its rows are misnumbered, or more than ${withCommas(LIMITS.rows)}`);
      [line, cells, shown, length, column] = [next, [], undefined, 0, -1];
      if (arrays.length > 0) arrays = arrays.filter(({ bottom }) => bottom >= next);
    } else if (name === "c" && parent === "row") {
      const next = attributes.r === undefined ? column + 1 : columnIndex(attributes.r);
      if (next <= column) throw damaged("its cells are misnumbered");
      column = next;
      cell = { attributes };
      if (arrays.some(({ left, right }) => left <= next && next <= right)) cell.formula = "";
    } else if (name === "f" && uncalculated && attributes.t === "array") {
      if (arrays.push(rangeOf(attributes.ref ?? "A1")) > LIMITS.worksheetColumns)
        throw damaged("its array formulas overlap");
    }
  };
  const close = (name: string, text: string, parent: string | undefined) => {
    if (name === "v") cell.stored = text;
    else if (isCellText(name, parent)) cell.inline = (cell.inline ?? "") + text;
    else if (name === "f" && parent === "c") cell.formula = text;
    else if (name === "c" && parent === "row") place(contentOf(cell, lookups, uncalculated));
    else if (name === "row" && cells.length > 0) {
      const row = merged({ line, cells, shown });
      if (row) page.push(row);
    }
    if (Math.max(length, cell.inline?.length ?? 0) > LIMITS.lineLength) throw tooLong(line);
  };
  const place = (content: Content) => {
    const { text } = content;
    if (text.trim() === "") return;
    if (column >= LIMITS.worksheetColumns) throw tooWide(line);
    while (cells.length < column) cells.push("");
    cells.push(text);
    if (content.shown) (shown ??= [])[column] = content.shown;
    length += text.length;
  };

  for await (const _ of walk(part, { open, close })) {
    yield page;
    page = [];
  }
}

function contentOf(cell: Cell, lookups: Lookups, uncalculated: boolean): Content {
  const { attributes, inline, formula } = cell;
  const type = attributes.t ?? "n";
  // Some programs write both a text and a value. The cell's type says which is shown.
  const stored =
    type === "inlineStr" ? (inline ?? cell.stored) : cell.stored || (inline ?? cell.stored);
  if (formula !== undefined) {
    const isEmptyText = stored === "" && (type === "str" || type === "inlineStr");
    const isPlaceholder = uncalculated
      ? type !== "s" && Number(stored ?? 0) === 0
      : !stored && !isEmptyText;
    if (isPlaceholder) return uncalculatedContent(formula);
  }
  if (!stored) return { text: "" };
  const format = lookups.formats[Number(attributes.s ?? 0)];
  switch (type) {
    case "s": {
      const text = lookups.texts[Number(stored)];
      if (text === undefined) throw damaged("a cell's text is missing");
      return textContent(text, format);
    }
    case "n":
      return numberContent(stored, format, lookups.epoch);
    case "b":
      return { text: isSet(stored) ? "TRUE" : "FALSE" };
    case "d":
      return dateContent(stored.slice(0, 10));
    default:
      return textContent(unescaped(stored), format);
  }
}

function tooLong(line: number): UnreadableInput {
  return new UnreadableInput(
    `the row holds more than ${withCommas(LIMITS.lineLength)} characters. Shorten it.`,
    { line },
  );
}

function tooWide(line: number): UnreadableInput {
  return new UnreadableInput(
    `the row has a value beyond the first ${withCommas(LIMITS.worksheetColumns)} columns. Delete it.`,
    { line },
  );
}
