import type { NonEmpty } from "./grouping.ts";

// Long results are read, decided and written a page of rows at a time.

export async function* mapPages<From, To>(
  pages: AsyncIterable<readonly From[]> | Iterable<readonly From[]>,
  convert: (row: From) => To | readonly To[],
): AsyncIterable<To[]> {
  for await (const page of pages) {
    // Several times faster than flatMap.
    const converted: To[] = [];
    for (const row of page) {
      const made = convert(row);
      if (Array.isArray(made)) for (const each of made) converted.push(each);
      else converted.push(made as To);
    }
    yield converted;
  }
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

/**
 * Asks for each page while the one before is being used. Where the pages come from a connection,
 * their user must not query it.
 */
export async function* readingAhead<Page>(pages: AsyncIterable<Page>): AsyncIterable<Page> {
  const source = pages[Symbol.asyncIterator]();
  let coming = source.next();
  try {
    for (let next = await coming; !next.done; next = await coming) {
      coming = source.next();
      // A failure surfaces at the next await.
      coming.catch(() => {});
      yield next.value;
    }
  } finally {
    await coming.then(() => source.return?.()).catch(() => {});
  }
}
