import { counted } from "../../counted.ts";
import { LIMITS } from "../limits.ts";
import { type Grid, type Header, quoted } from "./grid.ts";

const LINES_NAMED = 10;

/** The rows that a person sees outside the table. One cell above the headings is a title, and is read as one. */
export function unreadBeside(header: Header, grids: readonly Grid[]): string[] {
  const above = header.grid.top.filter(
    ({ line, cells }) => line < header.line && cells.filter((cell) => cell.trim()).length > 1,
  );
  const sheets = grids.flatMap((grid) => {
    const { name, top } = grid;
    if (grid === header.grid || name === undefined || top.length === 0) return [];
    const rows = counted(top.length, "row") + (top.length < LIMITS.openingRows ? "" : " or more");
    return `the worksheet ${quoted(name)} has ${rows}, and was not read; the table is on ${quoted(header.grid.name ?? "")}`;
  });
  const lines = above.map(({ line }) => line);
  return [...aboutLines(lines, "not read, being above the headings"), ...sheets];
}

export const AS_TOTALS = "passed over as a totals row";

/** Whether a note of what was not read is only about totals rows, which hold nothing of their own. */
export const isAboutTotals = (note: string) => /^lines? \d/.test(note) && note.includes(AS_TOTALS);

/** "lines 4, 9 were ...", or nothing if there are none. */
export function aboutLines(lines: readonly number[], what: string): string[] {
  if (lines.length === 0) return [];
  const more = lines.length > LINES_NAMED ? ` and ${lines.length - LINES_NAMED} more` : "";
  const listed = lines.slice(0, LINES_NAMED).join(", ") + more;
  return [lines.length === 1 ? `line ${listed} was ${what}` : `lines ${listed} were ${what}`];
}
