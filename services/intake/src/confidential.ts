import type { Chunk, System } from "@fundline/platform";
import { type Bytes, openInput, UnreadableInput } from "@fundline/shared";
import { ANY_WIDTH } from "./unfinished.ts";

/** Taken in as another system's lines, confidential records would be shown to all who read those. */
export async function* withoutStrays(
  systems: readonly System[],
  own: System,
  chunks: AsyncIterable<Chunk<unknown>>,
): AsyncIterable<Chunk<unknown>> {
  const others = systems.filter((system) => system !== own && system.traces);
  for await (const chunk of chunks) {
    const owner = others.find(({ traces }) => traces?.sure.test(JSON.stringify(chunk.body)));
    if (owner) {
      throw new UnreadableInput(
        `it begins as a file for ${own.name.toUpperCase()} does, but holds records for ${owner.name.toUpperCase()}. Send those by themselves, with their headings on the first line: ${owner.takes}`,
      );
    }
    yield chunk;
  }
}

/**
 * Whose readers may be told why a file was refused, since the reason may quote it. `reader` is the
 * system that was reading it. Undefined where it may hold more than one system's records.
 */
export async function meantFor(
  systems: readonly System[],
  bytes: Bytes,
  reader: System | undefined,
): Promise<string | undefined> {
  if (reader?.traces) return reader.name;
  try {
    const input = await openInput(bytes);
    for await (const lines of input.kind === "text" ? input.lines(ANY_WIDTH) : []) {
      if (systems.some(({ traces }) => lines.some(({ text }) => traces?.slight.test(text))))
        return undefined;
    }
  } catch (error) {
    if (error instanceof UnreadableInput) return undefined;
    throw error;
  }
  return reader?.name;
}
