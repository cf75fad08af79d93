import { plainAmount } from "../money.ts";
import { guarded } from "../reading/values/text.ts";
import type { Cell, Cells, Pages, Report } from "./model.ts";

/** One rectangular table of detail rows, with no totals, so that any column is safe to sum. */
export function renderCsv(report: Report): AsyncIterable<string> {
  const sections = report.sections.flatMap((section) =>
    section.flat === null ? [] : [{ ...section, ...section.flat }],
  );
  const inOrder = sections
    .flatMap(({ columns }) => columns)
    .toSorted((a, b) => Number(a.appended ?? false) - Number(b.appended ?? false));
  const keys = [...new Set(inOrder.map(({ key }) => key))];
  const sectionKey = keys.includes("section") ? "report_section" : "section";
  async function* detailRows(): AsyncIterable<Cells[]> {
    for (const [at, { title, columns, rows }] of sections.entries()) {
      // A row may carry more than its section shows, under a key that another section has.
      const shown = (cells: Cells): Cells => ({
        [sectionKey]: title ?? `${at + 1}`,
        ...Object.fromEntries(columns.map(({ key }) => [key, cells[key]])),
      });
      for await (const page of rows) {
        const cells = page.filter((row) => row.kind === "detail").map((row) => row.cells);
        yield sections.length > 1 ? cells.map(shown) : cells;
      }
    }
  }
  return csvRows(sections.length === 1 ? keys : [sectionKey, ...keys], detailRows());
}

/** Some readers end a row at any of these, unless it is within quotes. */
const QUOTING = { quoted_match: /[\r\v\f\x85\u2028\u2029]/ };

/** Rows under a header, with plain decimals. Text that a spreadsheet would run gets a leading `'`. */
export async function* csvRows(
  columns: readonly string[],
  pages: Pages<Cells>,
): AsyncIterable<string> {
  const { stringify } = await import("csv-stringify/sync");
  yield stringify([[...columns]]);
  for await (const page of pages) {
    yield stringify(
      page.map((cells) => columns.map((key) => csvCell(cells[key]))),
      QUOTING,
    );
  }
}

// The library's own `escape_formulas` would also put a quote before each negative amount.
function csvCell(cell: Cell): string {
  if (typeof cell === "bigint") return plainAmount(cell);
  if (typeof cell === "number") return String(cell);
  return guarded(cell ?? "");
}
