import type { NonEmpty } from "./grouping.ts";

// Long results are read, decided and written a page of rows at a time.

export async function* mapPages<From, To>(
  pages: AsyncIterable<readonly From[]>,
  convert: (row: From) => To | readonly To[],
): AsyncIterable<To[]> {
  for await (const page of pages) yield page.flatMap(convert);
}

/** Regroups pages of sorted rows into pages of runs, so that no run is cut by a page's end. */
export async function* runsOf<Row>(
  pages: AsyncIterable<readonly Row[]>,
  together: (first: Row, next: Row) => boolean,
): AsyncIterable<NonEmpty<Row>[]> {
  let open: NonEmpty<Row> | undefined;
  for await (const page of pages) {
    const runs: NonEmpty<Row>[] = [];
    for (const row of page) {
      if (open && together(open[0], row)) open.push(row);
      else {
        if (open) runs.push(open);
        open = [row];
      }
    }
    if (runs.length > 0) yield runs;
  }
  if (open) yield [open];
}
