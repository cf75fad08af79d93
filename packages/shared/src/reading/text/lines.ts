import { LIMITS, withCommas } from "../limits.ts";
import { CutShort, UnreadableInput } from "../unreadable-input.ts";

export interface Line {
  readonly line: number;
  readonly text: string;
}

/** The length of every record, or of the record that `ahead` begins with. */
export type Width = number | ((ahead: string) => number);

/** How much text a `Width` function is shown, and the longest record that can be cut. */
const LOOK_AHEAD = 4096;

export const ZERO_BYTES = "it holds zero bytes where text is still to come";

/** Told the number of a last line that has no line end, before that line is given. */
type OnUnended = (line: number) => void;

/** A DOS end mark ends a line too. */
const lacksEnd = (text: string) => text !== "" && !text.endsWith("\n") && !text.endsWith("\x1a");

const OTHER_LINE_ENDS = /\r\n?|\x85/g;

/** Byte-order and DOS end marks. Joining two files leaves them at the start of a line. */
const MARKS = /^[\x1a\ufeff]+|(?<!\x1a)\x1a+$/g;

/** The same text with a line feed for every kind of line end. */
export async function* withLineFeeds(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let afterReturn = false;
  for await (const piece of pieces) {
    if (piece === "") continue;
    const text: string = afterReturn && piece.startsWith("\n") ? piece.slice(1) : piece;
    afterReturn = text.endsWith("\r");
    yield text.includes("\r") || text.includes("\x85") ? text.replace(OTHER_LINE_ENDS, "\n") : text;
  }
}

export function lineFeedsIn(text: string): number {
  return text.includes("\n") ? text.split("\n").length - 1 : 0;
}

export function isBlank(text: string): boolean {
  const first = text.charCodeAt(0);
  return !(first > 0x20 && first < 0x7f) && text.trim() === "";
}

/** The first non-blank lines. Unlike the readers below, it refuses nothing. */
export async function openingOf(pieces: AsyncIterable<string>): Promise<string[]> {
  const opening: string[] = [];
  let rest = "";
  let count = 0;
  for await (const piece of pieces) {
    const texts = (rest + piece).split("\n");
    rest = texts.pop() ?? "";
    count += texts.length;
    for (const text of texts) if (keep(text) === LIMITS.openingRows) return opening;
    if (count > LIMITS.rows) throw tooManyLines();
    if (rest.length > LIMITS.lineLength) break;
  }
  keep(rest);
  return opening;

  function keep(text: string): number {
    const clean = text.replace(MARKS, "");
    return isBlank(clean) ? opening.length : opening.push(clean.slice(0, LIMITS.lineLength));
  }
}

/** Every line, blank ones too. */
export async function* splitLines(
  pieces: AsyncIterable<string>,
  onUnended?: OnUnended,
): AsyncGenerator<Line[]> {
  let rest = "";
  let next = 1;
  for await (const piece of pieces) {
    const passage = rest + piece;
    const texts = passage.split("\n");
    rest = texts.pop() ?? "";
    yield numbered(texts, next, passage);
    next += texts.length;
    if (rest.length > LIMITS.lineLength)
      throw rest.includes("\0") ? zeroByte(next, rest) : tooLong(next);
  }
  if (lacksEnd(rest)) onUnended?.(next);
  if (rest !== "") yield numbered([rest], next, rest);
}

/** The records of a file that has no line ends between them. */
export async function* cutLines(
  pieces: AsyncIterable<string>,
  width: Width,
  onUnended?: OnUnended,
): AsyncGenerator<Line[]> {
  let rest = "";
  let next = 1;
  for await (const piece of pieces) {
    rest += piece;
    yield cutAllBut(LOOK_AHEAD);
  }
  const unended = lacksEnd(rest);
  const last = cutAllBut(0);
  if (unended) onUnended?.(next - 1);
  yield last;

  function cutAllBut(reserve: number): Line[] {
    const passage = rest;
    const texts: string[] = [];
    let at = 0;
    while (passage.length - at > reserve) {
      if (passage[at] === "\ufeff" || passage[at] === "\x1a") {
        at += 1;
        continue;
      }
      const length = widthAt(passage, at, width);
      if (!(length >= 1 && length <= LOOK_AHEAD)) throw lengthUnknown(next + texts.length);
      const record = passage.slice(at, at + length);
      const lineEnd = record.indexOf("\n");
      const text = lineEnd < 0 ? record : record.slice(0, lineEnd);
      texts.push(text);
      at += text.length + (passage[at + text.length] === "\n" ? 1 : 0);
    }
    rest = passage.slice(at);
    next += texts.length;
    return numbered(texts, next - texts.length, passage);
  }
}

function widthAt(passage: string, at: number, width: Width): number {
  if (passage[at] === "\n") return 1;
  return typeof width === "number" ? width : width(passage.slice(at, at + LOOK_AHEAD));
}

function numbered(texts: readonly string[], first: number, passage: string): Line[] {
  if (first + texts.length - 1 > LIMITS.rows) throw tooManyLines();
  const marked = passage.includes("\x1a") || passage.includes("\ufeff");
  const damaged = passage.includes("\0");
  return texts.map((text, index) => {
    const line = first + index;
    if (damaged && text.includes("\0")) throw zeroByte(line, text);
    if (text.length > LIMITS.lineLength) throw tooLong(line);
    return { line, text: marked ? text.replace(MARKS, "") : text };
  });
}

function tooManyLines(): UnreadableInput {
  return new UnreadableInput(
    `the file has more than ${withCommas(LIMITS.rows)} lines. Split it into smaller files.`,
  );
}

function tooLong(line: number): UnreadableInput {
  return new UnreadableInput(
    `the line is longer than ${withCommas(LIMITS.lineLength)} characters. Put each record on a line of its own.`,
    { line },
  );
}

function lengthUnknown(line: number): UnreadableInput {
  return new UnreadableInput(
    "the file has no line ends, and this record's length cannot be told. Put each record on a line of its own.",
    { line },
  );
}

function zeroByte(line: number, text: string): UnreadableInput {
  return new CutShort(
    ZERO_BYTES,
    "there is a zero byte, which text never holds. The file is damaged or has binary fields: have it written again as plain text.",
    { line, column: String(text.indexOf("\0") + 1) },
  );
}
