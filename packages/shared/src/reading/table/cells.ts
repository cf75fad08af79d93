import { UnreadableInput } from "../unreadable-input.ts";
import { isDash, isErrorValue } from "../values/reading.ts";
import { asRead, isGuarded, unguarded } from "../values/text.ts";
import {
  columnLetters,
  type Covered,
  type GridRow,
  type Header,
  quoted,
  type Use,
} from "./grid.ts";
import { isUnnamed } from "./headings.ts";
import type { SheetSpec } from "./spec.ts";

export type NamedCells = Record<string, string>;

/** Reads a row's cells under their headings, each as its column uses it. Nothing, if all are blank. */
export function cellReader(
  header: Header,
  spec: SheetSpec,
): (row: GridRow) => NamedCells | undefined {
  const uses = header.names.map((name) => (name === undefined ? undefined : useOf(name, spec)));

  function textAt(row: GridRow, at: number): string {
    const use = uses[at];
    const text = row.cells[at]?.trim() ?? "";
    if (use === "text" && isGuarded(text)) return unguarded(text);
    if (text === "" || isDash(text)) return "";
    if (!use) return unguarded(text);
    const { value = text, problem = use === "text" ? errorIn(text) : undefined } =
      row.shown?.[at]?.(use) ?? {};
    if (problem)
      throw new UnreadableInput(`${problem}.`, { line: row.line, column: header.names[at] });
    return value;
  }

  /** A value that is merged down over rows is each one's, but a quantity could be shared among them. */
  function underMerge({ line }: GridRow, { first, left, right }: Covered): string {
    const column = header.names[left];
    if (column === undefined || first.line <= header.line) return "";
    const text = textAt(first, left);
    const isQuantity = uses[left] === "amount" || spec.counts?.includes(column);
    const beside = header.names.slice(left + 1, right + 1).find(Boolean);
    if (isQuantity && text !== "" && (first.line < line || beside)) {
      const other = first.line < line ? `line ${line}` : `the column ${beside}`;
      throw new UnreadableInput(
        `the cell is merged with ${other}, so its figure may be for either or for both. Unmerge it, and give each its own.`,
        { line: first.line, column },
      );
    }
    return text;
  }

  return (row) => {
    if (row.cells.length > header.cells.length) checkSplitAmount(row, header, spec);
    let named: NamedCells | undefined;
    for (let at = 0; at < row.cells.length; at++) {
      const text = textAt(row, at);
      if (text === "") continue;
      const name = header.names[at];
      if (name !== undefined) (named ??= {})[name] = asRead(text);
      else if (!isDispensable(text, at, header, spec)) {
        const cause = header.grid.separator ? ", or put quotes round a cell that was split" : "";
        throw new UnreadableInput(
          `${quoted(text)} is under no heading. Give the column a heading or empty the cell${cause}.`,
          { line: row.line, column: columnLetters(at) },
        );
      }
    }
    if (!named || !row.covered) return named;
    for (const merge of row.covered) {
      const text = underMerge(row, merge);
      if (text !== "") named[header.names[merge.left] ?? ""] = asRead(text);
    }
    return named;
  };
}

function useOf(column: string, spec: SheetSpec): Use | undefined {
  if (spec.amounts?.includes(column)) return "amount";
  if (spec.numerals?.includes(column)) return "numeral";
  if (spec.codes?.includes(column)) return "code";
  return spec.texts?.includes(column) ? "text" : undefined;
}

/** The reader of any other kind of value refuses these, but any text might pass for a name. */
function errorIn(text: string): string | undefined {
  return isErrorValue(text) ? `${text} is a spreadsheet's error. Mend the formula` : undefined;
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
