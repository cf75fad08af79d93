import { LIMITS } from "../limits.ts";
import type { Covered, GridRow } from "../table/grid.ts";
import { damaged } from "./archive.ts";

/** Rows count from 1, and columns from 0. */
export interface Range {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

/** `A1` is in column 0, and `AA7` in column 26. */
export function columnIndex(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) {
    number = number * 26 + (reference.charCodeAt(at) % 32);
  }
  return number - 1;
}

/** `I2:I3`, one cell, or whole rows or columns such as `2:3`. */
export function rangeOf(reference: string): Range {
  const [first = "", last = first] = reference.replaceAll("$", "").split(":");
  const rowOf = (cell: string) => Number(/\d+$/.exec(cell.slice(-20))?.[0]);
  return {
    top: rowOf(first) || 1,
    bottom: rowOf(last) || LIMITS.rows,
    left: Math.max(columnIndex(first), 0),
    right: columnIndex(last) < 0 ? LIMITS.worksheetColumns : columnIndex(last),
  };
}

/**
 * Gives each row, taken in order, as its merges leave it. A merge shows its first cell alone, though
 * the others may keep values that nobody sees. A row with nothing else in it is no row.
 */
export function merging(ranges: readonly Range[]): (row: GridRow) => GridRow | undefined {
  const ahead = ranges
    .filter(({ left }) => left < LIMITS.worksheetColumns)
    .toSorted((a, b) => b.top - a.top);
  let open: { range: Range; first: GridRow | undefined }[] = [];

  return (row) => {
    if (open.length > 0) open = open.filter(({ range }) => range.bottom >= row.line);
    for (let range = ahead.at(-1); range && range.top <= row.line; range = ahead.at(-1)) {
      ahead.pop();
      if (range.bottom >= row.line)
        open.push({ range, first: range.top === row.line ? row : undefined });
    }
    if (open.length === 0) return row;
    if (open.length > LIMITS.worksheetColumns) throw damaged("its merged cells overlap");

    const cells = [...row.cells];
    const covered: Covered[] = [];
    for (const { range, first } of open) {
      const { left, right } = range;
      cells.fill("", first === row ? left + 1 : left, right + 1);
      if (first?.cells[left]) covered.push({ first, left, right });
    }
    while (cells.at(-1) === "") cells.pop();
    return cells.length > 0 ? { ...row, cells, covered } : undefined;
  };
}
