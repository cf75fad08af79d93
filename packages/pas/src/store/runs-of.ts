/** Regroups pages of sorted rows into pages of runs, so that no run is cut by a page's end. */
export async function* runsOf<Row>(
  pages: AsyncIterable<readonly Row[]>,
  together: (first: Row, next: Row) => boolean,
): AsyncIterable<[Row, ...Row[]][]> {
  let open: [Row, ...Row[]] | undefined;
  for await (const page of pages) {
    const runs: [Row, ...Row[]][] = [];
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
