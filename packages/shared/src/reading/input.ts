import { type Bytes, firstBlockOf } from "./bytes.ts";
import { LIMITS } from "./limits.ts";
import { kindOf, refuseMarkup } from "./signatures.ts";
import type { Grid } from "./table/grid.ts";
import { sheetOf } from "./table/sheet.ts";
import type { Sheet, SheetSpec } from "./table/spec.ts";
import { delimitedGrids } from "./text/delimited.ts";
import { decode, encodingOf } from "./text/encoding.ts";
import {
  cutLines,
  isBlank,
  type Line,
  openingOf,
  splitLines,
  type Width,
  withLineFeeds,
} from "./text/lines.ts";
import { CutShort, UnreadableInput } from "./unreadable-input.ts";

/** A file whose form is known. Its readers may throw `UnreadableInput` at any page. */
export interface Input {
  readonly kind: "text" | "workbook";
  /** The first non-blank lines of a text file, by which to recognise it. A workbook has none. */
  readonly opening: readonly string[];
  /**
   * Fixed-column records, neither padded nor trimmed. Blank lines are skipped but counted. A file
   * with no line ends is cut at `width`.
   */
  lines(width: Width): AsyncIterable<Line[]>;
  /** The table, or nothing if no row near the top has the spec's identifying columns. */
  sheet(spec: SheetSpec): Promise<Sheet | undefined>;
  /** The last line, if it has no line end. That is known once a reader has come to it. */
  unendedLine(): number | undefined;
}

/** The content alone decides how a file is read. */
export async function openInput(bytes: Bytes): Promise<Input> {
  const start = await firstBlockOf(bytes);
  return kindOf(start) === "workbook" ? openWorkbook(bytes) : openText(bytes, start);
}

async function openText(bytes: Bytes, start: Buffer): Promise<Input> {
  const encoding = await encodingOf(bytes, start);
  const text = () => withLineFeeds(decode(bytes, encoding));
  const opening = await openingOf(text());
  if (opening.length === 0) throw empty("file");
  refuseMarkup(opening[0] ?? "");
  const unbroken = opening.length === 1;
  let grids: Grid[] | undefined;
  let unended: number | undefined;
  const onUnended = (line: number) => void (unended = line);
  return {
    kind: "text",
    opening,
    unendedLine: () => unended,
    async *lines(width) {
      for await (const page of unbroken
        ? cutLines(text(), width, onUnended)
        : splitLines(text(), onUnended)) {
        const filled = page.filter((line) => !isBlank(line.text));
        if (filled.length > 0) yield filled;
      }
    },
    async sheet(spec) {
      if (unbroken && opening[0]?.length === LIMITS.lineLength) return undefined;
      grids ??= await delimitedGrids(() => splitLines(text(), onUnended));
      return sheetOf(grids, spec);
    },
  };
}

async function openWorkbook(bytes: Bytes): Promise<Input> {
  const { workbookGrids } = await import("./workbook/workbook.ts");
  const grids = await workbookGrids(bytes);
  if (grids.every(({ top }) => top.length === 0)) throw empty("workbook");
  return {
    kind: "workbook",
    opening: [],
    unendedLine: () => undefined,
    lines() {
      throw new UnreadableInput(
        "a workbook cannot hold fixed-column records. Give its columns headings, or send the records as a text file.",
      );
    },
    sheet: (spec) => sheetOf(grids, spec),
  };
}

/** Whether a workbook holds more than its visible cells, such as a hidden worksheet or a comment. */
export async function hasUnseenParts(workbook: Bytes): Promise<boolean> {
  return (await import("./workbook/workbook.ts")).holdsMoreThanCells(workbook);
}

function empty(what: string): UnreadableInput {
  const cause = `the ${what} is empty. Check the export that made it, and send it again.`;
  return what === "file" ? new CutShort("it is empty", cause) : new UnreadableInput(cause);
}
