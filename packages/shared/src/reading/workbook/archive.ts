import { crc32 } from "node:zlib";
import { type Entry, fromBufferPromise, type ZipFile } from "yauzl";
import { blocksOf, type Bytes } from "../bytes.ts";
import { inMebibytes, LIMITS, withCommas } from "../limits.ts";
import { CutShort, UnreadableInput } from "../unreadable-input.ts";

/** The parts of a workbook, by path in lower case. */
export type Archive = ReadonlyMap<string, Part>;

export interface Part {
  readonly size: number;
  text(): AsyncIterable<string>;
}

export async function openArchive(bytes: Bytes): Promise<Archive> {
  const content = await contentOf(bytes);
  const parts = new Map<string, Part>();
  let unpacked = 0;
  try {
    const zip = await fromBufferPromise(content, { lazyEntries: true });
    if (zip.entryCount > LIMITS.workbookParts)
      throw damaged(`it has more than ${withCommas(LIMITS.workbookParts)} parts`);
    for await (const entry of zip.eachEntry()) {
      // yauzl stops a part that unpacks to more than it declares, so this sum is a true bound.
      unpacked += entry.uncompressedSize;
      parts.set(entry.fileName.toLowerCase(), {
        size: entry.uncompressedSize,
        text: () => textOf(zip, entry),
      });
    }
  } catch (error) {
    throw error instanceof UnreadableInput ? error : damaged("its index cannot be read");
  }
  if (unpacked > LIMITS.workbookBytes) throw tooLarge("unpacks to", LIMITS.workbookBytes);
  return parts;
}

async function contentOf(bytes: Bytes): Promise<Buffer> {
  const blocks: Buffer[] = [];
  let size = 0;
  for await (const block of blocksOf(bytes)) {
    size += block.length;
    if (size > LIMITS.workbookFileBytes) throw tooLarge("takes", LIMITS.workbookFileBytes);
    blocks.push(block);
  }
  return Buffer.concat(blocks);
}

async function* textOf(zip: ZipFile, entry: Entry): AsyncGenerator<string> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let checksum = 0;
  try {
    for await (const piece of await zip.openReadStreamPromise(entry)) {
      checksum = crc32(piece, checksum);
      yield decoder.decode(piece, { stream: true });
    }
  } catch {
    throw damaged("a part of it cannot be unpacked");
  }
  if (checksum !== entry.crc32) throw damaged("a part of it fails its checksum");
}

export function damaged(cause: string): UnreadableInput {
  return new CutShort(
    "the workbook does not open",
    `the workbook is damaged or cut short: ${cause}. Save it again, as .xlsx or CSV.`,
  );
}

export function tooLarge(verb: string, limit: number): UnreadableInput {
  return new UnreadableInput(
    `the workbook ${verb} more than ${inMebibytes(limit)}. Save it as CSV, or split it.`,
  );
}
