import type { Report } from "../model.ts";
import { type Heading, outline } from "../outline.ts";
import { NOTHING_TO_REPORT } from "../printed.ts";
import type { Measure } from "./lettering.ts";
import { type Line, sectionLines, signOffLines, titleLines } from "./lines.ts";

/** The height of a page between its top margin and its footer, in points. */
export const DEPTH = 530;

/** What is repeated on every page is cut here, so that it always leaves room for rows. */
const MOST_REPEATED_LINES = 8;

const MOST_WAITING_LINES = 16;

const heightOf = (lines: readonly Line[]) => lines.reduce((total, { height }) => total + height, 0);

/** The lines of each page. A row is split only if it is taller than a page. */
export async function* paginate(report: Report, measure: Measure): AsyncIterable<Line[]> {
  const title = titleLines(measure, report);
  const runningTitle = title.slice(0, MOST_REPEATED_LINES);
  const full: Line[][] = [];
  let page: Line[] = [];
  let used = 0;

  function place(block: readonly Line[], repeated: () => readonly Line[]): void {
    const turn = (top: readonly Line[]) => {
      full.push(page);
      page = [...top];
      used = heightOf(top);
    };
    if (used + heightOf(block) > DEPTH) {
      const top = repeated();
      if (heightOf(top) + heightOf(block) <= DEPTH) turn(top);
    }
    for (const line of block) {
      if (used + line.height > DEPTH) turn(repeated());
      page.push(line);
      used += line.height;
    }
  }

  place(title, () => []);
  for (const section of report.sections) {
    const lines = sectionLines(measure, section);
    const headingsOver = outline();
    let begun = false;
    let empty = true;
    // Headings wait for the row that follows them, so that none is left at the foot of a page.
    let waiting = lines.top(false);
    let over: readonly Heading[] | undefined;

    const continued = (heading: Heading) =>
      lines.row({ ...heading, text: `${heading.text} (continued)` });
    const repeated = () => [
      ...runningTitle,
      ...(begun ? lines.top(true).slice(-MOST_REPEATED_LINES) : []),
      ...(over ?? []).flatMap(continued).slice(0, 2 * MOST_REPEATED_LINES),
    ];
    const placeWaiting = () => {
      place(waiting, repeated);
      [waiting, over, begun] = [[], undefined, true];
    };

    for await (const rows of section.rows) {
      for (const row of rows) {
        const headings = headingsOver(row);
        over ??= headings;
        empty = false;
        waiting = waiting.concat(lines.row(row));
        if (row.kind !== "heading" || waiting.length > MOST_WAITING_LINES) placeWaiting();
        if (full.length > 0) yield* full.splice(0);
      }
    }
    if (empty) waiting.push(...lines.remark(NOTHING_TO_REPORT));
    placeWaiting();
  }
  for (const signOff of report.signOffs ?? [])
    place(signOffLines(measure, signOff), () => runningTitle);
  yield* full;
  yield page;
}
