import { LIMITS, withCommas } from "../limits.ts";
import type { Grid, GridRow } from "../table/grid.ts";
import { UnreadableInput } from "../unreadable-input.ts";
import { isBlank, type Line, lineFeedsIn } from "./lines.ts";

type Lines = () => AsyncIterable<Line[]>;
type Csv = typeof import("csv-parse/sync");

const SEPARATORS = [",", "\t", ";", "|", "~", "^"];

/** For the refusal of a file in which no table was found. */
export const SEPARATED_BY =
  "Columns are separated by commas, tabs, semicolons, |, ~ or ^, or by what a first line such as sep=: names";

/** The lines that one row of headings may take, where its cells were wrapped by hand. */
const HEADING_LINES = 30;

/** The file as a grid, once for each separator that it may be using. */
export async function delimitedGrids(lines: Lines): Promise<Grid[]> {
  const csv = await import("csv-parse/sync");
  const top = await topOf(lines);
  const declared = /^"?sep=([^"\w])"?[\s,;]*$/i.exec(top[0]?.text ?? "")?.[1];
  return (declared ? [declared] : SEPARATORS).map((separator) => ({
    separator,
    // Each line is tried alone, so that a stray quote in a title does not hide the headings.
    top: top
      .slice(0, LIMITS.openingRows)
      .map(
        ({ line, text }, at) =>
          firstRow(csv, top.slice(at, at + HEADING_LINES), separator) ?? { line, cells: [text] },
      ),
    rowsFrom: (first) => rowsFrom(csv, lines, separator, first),
  }));
}

async function topOf(lines: Lines): Promise<Line[]> {
  const top: Line[] = [];
  for await (const page of lines()) {
    for (const line of page) {
      if (/[^\s,;]/.test(line.text) && top.push(line) === LIMITS.openingRows + HEADING_LINES) {
        return top;
      }
    }
  }
  return top;
}

function firstRow(csv: Csv, lines: readonly Line[], separator: string): GridRow | undefined {
  try {
    const needed = lines[0]?.text.includes('"') ? lines : lines.slice(0, 1);
    return parseRows(csv, needed, separator, 1).rows[0];
  } catch (error) {
    if (error instanceof UnreadableInput) return undefined;
    throw error;
  }
}

async function* rowsFrom(csv: Csv, lines: Lines, separator: string, first: number) {
  let open: readonly Line[] = [];
  for await (const page of lines()) {
    const ahead = open.concat(page.filter(({ line }) => line >= first));
    const { rows, unfinished } = parseRows(csv, ahead, separator);
    open = unfinished;
    yield rows;
    if (lengthOf(open) > LIMITS.lineLength) break;
  }
  if (open[0]) throw runsOn(open[0].line);
}

/** Of a row that takes these lines, with the line ends inside it. */
function lengthOf(lines: readonly Line[]): number {
  return lines.reduce((length, { text }) => length + text.length + 1, -1);
}

function runsOn(line: number): UnreadableInput {
  return new UnreadableInput(
    `a quote opens in this row and is not closed, or not within ${withCommas(LIMITS.lineLength)} characters. Close it, take it out, or shorten the row.`,
    { line },
  );
}

/** `unfinished` is the lines of a last row whose quoted cell runs on past `lines`. */
function parseRows(
  csv: Csv,
  lines: readonly Line[],
  separator: string,
  most = -1,
): { rows: GridRow[]; unfinished: readonly Line[] } {
  // Without quotes there is nothing to parse, and splitting is several times faster.
  if (!lines.some(({ text }) => text.includes('"'))) {
    const filled = lines.filter(({ text }) => !isBlank(text));
    const rows = filled.map(({ line, text }) => ({ line, cells: text.split(separator) }));
    return { rows, unfinished: [] };
  }
  const rows: GridRow[] = [];
  let taken = 0;
  const take = (cells: string[]) => {
    const span = 1 + cells.reduce((count, cell) => count + lineFeedsIn(cell), 0);
    const own = lines.slice(taken, taken + span);
    const line = own[0]?.line ?? 0;
    if (span > 1 && lengthOf(own) > LIMITS.lineLength) throw runsOn(line);
    if (cells.some((cell) => cell.startsWith('"')) && !isWellQuoted(own, separator)) {
      throw brokenQuote(line);
    }
    rows.push({ line, cells });
    taken += span;
    return undefined;
  };
  try {
    csv.parse(`${lines.map(({ text }) => text).join("\n")}\n`, {
      delimiter: separator,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      to: most,
      on_record: take,
    });
  } catch (error) {
    if (!(error instanceof csv.CsvError)) throw error;
    if (error.code !== "CSV_QUOTE_NOT_CLOSED") throw brokenQuote(lines[taken]?.line);
    return { rows, unfinished: lines.slice(taken) };
  }
  return { rows, unfinished: [] };
}

/**
 * `relax_quotes` is needed for `="080"` and `12" main`, but it also forgives a quote that closes
 * in the middle of a cell, which is how a stray quote swallows the rows after it.
 */
function isWellQuoted(lines: readonly Line[], separator: string): boolean {
  const mark = `\\u${separator.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const padding = `[^\\S${mark}]*`;
  const cell = `(?:${padding}"(?:[^"]|"")*"${padding}|(?!${padding}")[^${mark}]*)`;
  return new RegExp(`^${cell}(?:${mark}${cell})*$`).test(lines.map(({ text }) => text).join("\n"));
}

function brokenQuote(line: number | undefined): UnreadableInput {
  return new UnreadableInput(
    'a quoted cell in this row does not end at its closing quote. Close the quote at the end of the cell, and write a quote inside it as "".',
    { line },
  );
}
