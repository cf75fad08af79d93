import type { Chunk, System } from "@fundline/platform";
import { type Bytes, openInput, UnreadableInput } from "@fundline/shared";

export interface Recognised {
  readonly system: System;
  readonly chunks: AsyncIterable<Chunk<unknown>>;
}

/** Finds the system that a file is for, from its content alone. */
export async function recognise(systems: readonly System[], bytes: Bytes): Promise<Recognised> {
  const input = await openInput(bytes);
  for (const system of systems) {
    const chunks = await system.split(input);
    if (chunks) return { system, chunks };
  }
  const known = systems.map((system) => system.takes).join("; ");
  throw new UnreadableInput(
    `its content is not of a kind that Fundline takes (${known}). A reference table goes in by \`fundline tables load\``,
  );
}
