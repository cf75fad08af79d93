import { ASIDE, type Measure } from "./lettering.ts";

/**
 * "Page N of M", without holding the pages until M is known. Each page is written out naming a second
 * stream of content, and those few bytes are filled in at the end.
 */
export function pageNumbers(
  document: PDFKit.PDFDocument,
  measure: Measure,
  right: number,
  baseline: number,
) {
  const streams: PDFKit.PDFKitReference[] = [];
  return {
    /** For the page that is open. */
    reserve(): void {
      const { dictionary, content } = document.page;
      const stream = document.ref({});
      streams.push(stream);
      Object.assign(dictionary.data, { Contents: [content, stream] });
    },
    fillIn(): void {
      for (const [at, stream] of streams.entries()) {
        const text = `Page ${at + 1} of ${streams.length}`;
        const x = (right - measure(text, ASIDE)).toFixed(2);
        // The page's own content has left its coordinates upside down, and the footer's color set.
        stream.end(
          `BT /${ASIDE.face} ${ASIDE.size} Tf 1 0 0 -1 ${x} ${baseline.toFixed(2)} Tm (${text}) Tj ET`,
        );
      }
    },
  };
}
