import { inMebibytes, LIMITS } from "./limits.ts";
import { UnreadableInput } from "./unreadable-input.ts";

/** The content of a file. It can be read more than once, and its pieces may be of any size. */
export type Bytes = () => AsyncIterable<Uint8Array>;

/** Small enough that V8 keeps a block's text among its short-lived objects, which is much faster. */
export const BLOCK_BYTES = 48 * 1024;

const SMALL_BYTES = 256 * 1024;

export function bytesOf(content: Uint8Array | string): Bytes {
  const whole = typeof content === "string" ? Buffer.from(content) : content;
  return async function* () {
    yield whole;
  };
}

/** Keeps a small file once it has been read through, since the readers go over it many times. */
export function keptIfSmall(bytes: Bytes): Bytes {
  let kept: Uint8Array[] | undefined;
  return async function* () {
    if (kept) return yield* kept;
    const pieces: Uint8Array[] = [];
    let size = 0;
    for await (const piece of bytes()) {
      size += piece.length;
      if (size <= SMALL_BYTES) pieces.push(piece);
      yield piece;
    }
    if (size <= SMALL_BYTES) kept = pieces;
  };
}

/** The content in blocks of one size, so that nothing depends on how it happened to arrive. */
export async function* blocksOf(bytes: Bytes): AsyncGenerator<Buffer> {
  let block = Buffer.allocUnsafe(BLOCK_BYTES);
  let filled = 0;
  let total = 0;
  for await (const piece of bytes()) {
    total += piece.length;
    if (total > LIMITS.fileBytes) {
      throw new UnreadableInput(
        `the file is larger than ${inMebibytes(LIMITS.fileBytes)}. Split it into smaller files.`,
      );
    }
    for (let taken = 0; taken < piece.length;) {
      const part = piece.subarray(taken, taken + BLOCK_BYTES - filled);
      block.set(part, filled);
      filled += part.length;
      taken += part.length;
      if (filled < BLOCK_BYTES) continue;
      yield block;
      block = Buffer.allocUnsafe(BLOCK_BYTES);
      filled = 0;
    }
  }
  if (filled > 0) yield block.subarray(0, filled);
}

export async function firstBlockOf(bytes: Bytes): Promise<Buffer> {
  for await (const block of blocksOf(bytes)) return block;
  return Buffer.alloc(0);
}
