import { plainAmount } from "../money.ts";
import type { Cell, Cells, Pages } from "./model.ts";

/** Rows under a header, with plain decimals. Text that a spreadsheet would run gets a leading `'`. */
export async function* csvRows(
  columns: readonly string[],
  pages: Pages<Cells>,
): AsyncIterable<string> {
  const { stringify } = await import("csv-stringify/sync");
  yield stringify([[...columns]]);
  for await (const page of pages) {
    yield stringify(page.map((cells) => columns.map((key) => csvCell(cells[key]))));
  }
}

// The library's own `escape_formulas` would also put a quote before each negative amount.
function csvCell(cell: Cell): string {
  if (typeof cell === "bigint") return plainAmount(cell);
  if (typeof cell === "number") return String(cell);
  return cell === undefined ? "" : cell.replace(/^[=+\-@\t\r]/, "'$&");
}
