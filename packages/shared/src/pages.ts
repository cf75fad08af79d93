// Long results are read, decided and written a page of rows at a time.

export async function* mapPages<From, To>(
  pages: AsyncIterable<readonly From[]>,
  convert: (row: From) => To | readonly To[],
): AsyncIterable<To[]> {
  for await (const page of pages) yield page.flatMap(convert);
}
