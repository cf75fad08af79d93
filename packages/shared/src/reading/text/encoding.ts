import { isAscii, isUtf8 } from "node:buffer";
import { blocksOf, type Bytes } from "../bytes.ts";
import { CutShort, UnreadableInput } from "../unreadable-input.ts";
import { decodeEbcdic } from "./ebcdic.ts";
import { lineFeedsIn, ZERO_BYTES } from "./lines.ts";

/** `mixed` is UTF-8 that has had Windows-1252 text pasted or joined to it. */
export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252" | "mixed" | "ebcdic";

const SAMPLE_BYTES = 8192;

/** A byte-order mark, an accented letter or a curly quote in UTF-8: nonsense in Windows-1252. */
const SIGN_OF_UTF_8 = /\xef\xbb\xbf|\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]/;

const UTF_8_OR_STRAY_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Western words never have four accents in a row, but Cyrillic and East Asian code pages do. */
const RUN_OF_HIGH_BYTES = /[\x80-\xff]{4,}|(?:[\x82\x83][\x40-\xfc]){3}/g;
const RULE_OR_PUNCTUATION = /^(?:(.)\1+$|[\x85\x91-\x97\xa0]|.[\x85\x91-\x97\xa0]{2})/;

export async function encodingOf(bytes: Bytes, start: Buffer): Promise<Encoding> {
  const sample = start.subarray(0, SAMPLE_BYTES);
  const wide = utf16Of(sample);
  if (wide) return wide;
  if (isEbcdic(sample)) return "ebcdic";
  const characters = sample.toString("latin1");
  if (isBinary(characters)) {
    const cause = "this is a binary file, not text. Send cards, CSV or .xlsx.";
    // Some senders set a file's length first, and then fill it in any order.
    const unfilled = !isBinary(characters.replaceAll("\0", ""));
    throw unfilled ? new CutShort(ZERO_BYTES, cause) : new UnreadableInput(cause);
  }
  return surveyBytes(bytes);
}

/** Under a row of headings such as Fundline lists, control characters are only a cell's text. */
function isBinary(sample: string): boolean {
  const foreign = /^\w+(?:,\w+)+\r?\n/.test(sample) ? /\0/g : /[\0-\x08\x0e-\x19\x1b-\x1f]/g;
  return shareOf(foreign, sample) > 0.05;
}

function shareOf(pattern: RegExp, text: string): number {
  return 1 - text.replace(pattern, "").length / text.length;
}

function utf16Of(sample: Buffer): Encoding | undefined {
  const mark = sample.toString("hex", 0, 2);
  if (mark === "fffe") return "utf-16le";
  if (mark === "feff") return "utf-16be";
  return (["utf-16le", "utf-16be"] as const).find(
    (order) => shareOf(/[\t\n\r -~]/g, new TextDecoder(order).decode(sample)) > 0.6,
  );
}

function isEbcdic(sample: Buffer): boolean {
  if (isUtf8(sample)) return false;
  const text = decodeEbcdic(sample).replaceAll("\0", "");
  return shareOf(/[\w\t\n\r ,.;"/$-]/g, text) > 0.85;
}

/** The whole file is looked at, since its only accent may be in the last line. */
async function surveyBytes(bytes: Bytes): Promise<Encoding> {
  let allUtf8 = true;
  let someUtf8 = false;
  for await (const block of unsplitBlocksOf(bytes)) {
    if (isAscii(block)) continue;
    allUtf8 &&= isUtf8(block);
    someUtf8 ||= SIGN_OF_UTF_8.test(block.toString("latin1"));
  }
  if (allUtf8) return "utf-8";
  await refuseOtherCodePages(bytes);
  return someUtf8 ? "mixed" : "windows-1252";
}

async function refuseOtherCodePages(bytes: Bytes): Promise<void> {
  let line = 1;
  for await (const block of unsplitBlocksOf(bytes)) {
    const text = block.toString("latin1");
    for (const { 0: run, index } of isUtf8(block) ? [] : text.matchAll(RUN_OF_HIGH_BYTES)) {
      if (RULE_OR_PUNCTUATION.test(run) || isUtf8(Buffer.from(run, "latin1"))) continue;
      throw new UnreadableInput(
        "this text is in a code page other than Windows-1252, and would be misread. Save the file as UTF-8.",
        { line: line + lineFeedsIn(text.slice(0, index)) },
      );
    }
    line += lineFeedsIn(text);
  }
}

/** Blocks that do not end inside a UTF-8 character. */
async function* unsplitBlocksOf(bytes: Bytes): AsyncGenerator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  for await (const next of blocksOf(bytes)) {
    const block = held.length > 0 ? Buffer.concat([held, next]) : next;
    const begun = /[\xc2-\xf4][\x80-\xbf]{0,2}$/.exec(block.subarray(-3).toString("latin1"));
    const end = block.length - (begun?.[0].length ?? 0);
    held = block.subarray(end);
    yield block.subarray(0, end);
  }
  yield held;
}

export async function* decode(bytes: Bytes, encoding: Encoding): AsyncGenerator<string> {
  if (encoding === "utf-16le" || encoding === "utf-16be") {
    yield* decodeUtf16(bytes, encoding);
    return;
  }
  const decodeBlock = await blockDecoderOf(encoding);
  for await (const block of unsplitBlocksOf(bytes)) yield decodeBlock(block);
}

async function blockDecoderOf(encoding: Encoding): Promise<(block: Buffer) => string> {
  if (encoding === "utf-8") return (block) => block.toString(isAscii(block) ? "latin1" : "utf8");
  if (encoding === "ebcdic") return decodeEbcdic;
  // Node 20's TextDecoder reads Windows-1252 as Latin-1, which loses curly quotes and dashes.
  const { default: iconv } = await import("iconv-lite");
  const decodeWindows = (block: Buffer) => iconv.decode(block, "windows-1252");
  if (encoding === "windows-1252") return decodeWindows;
  return (block) =>
    block.toString("latin1").replace(UTF_8_OR_STRAY_BYTE, (found) => {
      const character = Buffer.from(found, "latin1");
      return isUtf8(character) ? character.toString("utf8") : decodeWindows(character);
    });
}

async function* decodeUtf16(bytes: Bytes, encoding: Encoding): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const next = (block?: Buffer) => {
    try {
      return decoder.decode(block, { stream: block !== undefined });
    } catch {
      throw new CutShort(
        "it stops inside a character",
        "the file begins as UTF-16 text, but is damaged or cut short. Save it again, as UTF-8.",
      );
    }
  };
  for await (const block of blocksOf(bytes)) yield next(block);
  yield next();
}
