import type { Chunk, System } from "@fundline/platform";
import {
  type Bytes,
  type Input,
  LIMITS,
  openInput,
  SEPARATED_BY,
  type SheetSpec,
  UnreadableInput,
} from "@fundline/shared";
import { withoutStrays } from "./confidential.ts";

export interface Recognised {
  readonly system: System;
  readonly chunks: AsyncIterable<Chunk<unknown>>;
  /** What a person sees in the file that is in no chunk, each as a phrase. */
  readonly unread: readonly string[];
  /** Once the chunks have been read: the last line, if the others have line ends and it has none. */
  unendedLine(): number | undefined;
}

export function noTransactions(unread: readonly string[]): UnreadableInput {
  return new UnreadableInput(["it has headings and no transactions", ...unread].join("; "));
}

/** Finds the system that a file is for, from its content alone. Lines up to `afterLine` were taken before. */
export async function recognise(
  systems: readonly System[],
  bytes: Bytes,
  afterLine = 0,
  onReading?: (reader: System | undefined) => void,
): Promise<Recognised> {
  const whole = await openInput(bytes);
  const input = afterLine > 0 ? restOf(whole, afterLine) : whole;
  const unendedLine = () => (input.opening.length > 1 ? input.unendedLine() : undefined);
  let unread: readonly string[] = [];
  async function sheet(spec: SheetSpec) {
    const found = await input.sheet(spec);
    unread = found?.unread ?? [];
    return found;
  }
  for (const system of systems) {
    onReading?.(system);
    const chunks = await system.split({ ...input, sheet });
    if (chunks)
      return { system, chunks: withoutStrays(systems, system, chunks), unread, unendedLine };
  }
  onReading?.(undefined);
  const known = systems.map((system) => system.takes).join("; ");
  throw new UnreadableInput(
    `its content is not of a kind that Fundline takes (${known}). Headings must be in the first ${LIMITS.openingRows} rows that are not blank. ${SEPARATED_BY}. A reference table goes in by \`fundline tables load\``,
  );
}

function restOf(input: Input, afterLine: number): Input {
  async function* later<Each extends { line: number }>(pages: AsyncIterable<Each[]>) {
    for await (const page of pages) yield page.filter(({ line }) => line > afterLine);
  }
  return {
    ...input,
    lines: (width) => later(input.lines(width)),
    async sheet(spec) {
      const sheet = await input.sheet(spec);
      return sheet && { ...sheet, rows: () => later(sheet.rows()) };
    },
  };
}
