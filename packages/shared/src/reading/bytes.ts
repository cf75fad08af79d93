import { inMebibytes, LIMITS } from "./limits.ts";
import { UnreadableInput } from "./unreadable-input.ts";

/** The content of a file. It can be read more than once, and its pieces may be of any size. */
export type Bytes = () => AsyncIterable<Uint8Array>;

/** Small enough that V8 keeps a block's text among its short-lived objects, which is much faster. */
export const BLOCK_BYTES = 48 * 1024;

export function bytesOf(content: Uint8Array | string): Bytes {
  const whole = typeof content === "string" ? Buffer.from(content) : content;
  return async function* () {
    yield whole;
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
