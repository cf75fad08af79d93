import type { Chunk, System } from "@fundline/platform";
import {
  type Bytes,
  LIMITS,
  openInput,
  SEPARATED_BY,
  type SheetSpec,
  UnreadableInput,
} from "@fundline/shared";

export interface Recognised {
  readonly system: System;
  readonly chunks: AsyncIterable<Chunk<unknown>>;
  /** What a person sees in the file that is in no chunk, each as a phrase. */
  readonly unread: readonly string[];
}

export function noTransactions(unread: readonly string[]): UnreadableInput {
  return new UnreadableInput(["it has headings and no transactions", ...unread].join("; "));
}

/** Finds the system that a file is for, from its content alone. */
export async function recognise(systems: readonly System[], bytes: Bytes): Promise<Recognised> {
  const input = await openInput(bytes);
  let unread: readonly string[] = [];
  async function sheet(spec: SheetSpec) {
    const found = await input.sheet(spec);
    unread = found?.unread ?? [];
    return found;
  }
  for (const system of systems) {
    const chunks = await system.split({ ...input, sheet });
    if (chunks) return { system, chunks, unread };
  }
  const known = systems.map((system) => system.takes).join("; ");
  throw new UnreadableInput(
    `its content is not of a kind that Fundline takes (${known}). Headings must be in the first ${LIMITS.openingRows} rows that are not blank. ${SEPARATED_BY}. A reference table goes in by \`fundline tables load\``,
  );
}
