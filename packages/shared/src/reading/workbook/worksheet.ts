import type { Day } from "../../calendar.ts";
import { LIMITS, withCommas } from "../limits.ts";
import type { GridRow } from "../table/grid.ts";
import { UnreadableInput } from "../unreadable-input.ts";
import { damaged, type Part } from "./archive.ts";
import { type NumberFormat, numberText } from "./numbers.ts";
import { type Attributes, isCellText, unescaped, walk } from "./xml.ts";

/** What the cells of every worksheet refer to. */
export interface Lookups {
  readonly texts: readonly string[];
  readonly formats: readonly NumberFormat[];
  readonly epoch: Day;
}

interface Cell {
  readonly attributes: Attributes;
  stored: string;
  formula?: string;
}

/** The rows that hold anything. */
export async function* worksheetRows(part: Part, lookups: Lookups): AsyncGenerator<GridRow[]> {
  let page: GridRow[] = [];
  let line = 0;
  let cells: string[] = [];
  let length = 0;
  let column = -1;
  let cell: Cell = { attributes: {}, stored: "" };

  const open = (name: string, attributes: Attributes, parent: string | undefined) => {
    if (name === "row" && parent === "sheetData") {
      const next = Number(attributes.r ?? line + 1);
      if (!Number.isInteger(next) || next <= line || next > LIMITS.rows) {
        throw damaged("its rows are misnumbered");
      }
      [line, cells, length, column] = [next, [], 0, -1];
    } else if (name === "c" && parent === "row") {
      const next = attributes.r === undefined ? column + 1 : columnIndex(attributes.r);
      if (next <= column) throw damaged("its cells are misnumbered");
      column = next;
      cell = { attributes, stored: "" };
    }
  };
  const close = (name: string, text: string, parent: string | undefined) => {
    if (name === "v" || isCellText(name, parent)) cell.stored += text;
    else if (name === "f") cell.formula = text;
    else if (name === "c" && parent === "row") place(cellText(cell, lookups));
    else if (name === "row" && cells.length > 0) page.push({ line, cells });
    if (Math.max(length, cell.stored.length) > LIMITS.lineLength) throw tooLong(line);
  };
  const place = (text: string) => {
    if (text.trim() === "") return;
    if (column >= LIMITS.worksheetColumns) throw tooWide(line);
    while (cells.length < column) cells.push("");
    cells.push(text);
    length += text.length;
  };

  for await (const _ of walk(part, { open, close })) {
    yield page;
    page = [];
  }
}

/** `A1` is in column 0, and `AA7` in column 26. */
function columnIndex(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) {
    number = number * 26 + (reference.charCodeAt(at) % 32);
  }
  return number - 1;
}

function cellText({ attributes, stored, formula }: Cell, lookups: Lookups): string {
  const type = attributes.t ?? "n";
  // A program can write a formula that was never worked out. It must not pass for a blank.
  if (stored === "") return formula === undefined || type === "str" ? "" : `=${formula}`;
  switch (type) {
    case "s": {
      const text = lookups.texts[Number(stored)];
      if (text === undefined) throw damaged("a cell's text is missing");
      return text;
    }
    case "n":
      return numberText(
        stored,
        lookups.formats[Number(attributes.s ?? 0)] ?? "plain",
        lookups.epoch,
      );
    case "b":
      return stored === "1" ? "TRUE" : "FALSE";
    case "d":
      return stored.slice(0, 10);
    default:
      return unescaped(stored);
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
