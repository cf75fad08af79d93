import type { System } from "@fundline/platform";
import { type Bytes, CutShort, type Input, openInput, UnreadableInput } from "@fundline/shared";

export const NO_LINE_END = "its last line has no line end";

export const describeUnended = (line: number) =>
  `line ${line} has no line end, so it may have been cut short: check it against its source`;

/** Any width will do where only a file's end is looked for. */
export const ANY_WIDTH = 80;

/** Why a file's sender may have more to write. Nothing is said of one that is refused however it goes on. */
export async function whyUnfinished(
  systems: readonly System[],
  bytes: Bytes,
): Promise<string | undefined> {
  let input: Input | undefined;
  try {
    input = await openInput(bytes);
    if (input.kind === "text") await readThrough(input.lines(ANY_WIDTH));
    for (const system of systems) {
      if (await system.stopsShort(input)) return "it stops before its control records say it ends";
      if (input.kind === "workbook") await readThrough((await system.split(input)) ?? []);
    }
  } catch (error) {
    if (error instanceof CutShort) return error.sign;
    // The same fault is met again when the file is split, and is reported there.
    if (!(error instanceof UnreadableInput)) throw error;
  }
  return input?.unendedLine() === undefined ? undefined : NO_LINE_END;
}

async function readThrough(pages: AsyncIterable<unknown> | Iterable<unknown>): Promise<void> {
  for await (const _ of pages) continue;
}
