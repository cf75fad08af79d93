import { createHash } from "node:crypto";
import type { System } from "@fundline/platform";
import {
  blocksOf,
  type Bytes,
  type Line,
  openInput,
  type Sheet,
  type SheetSpec,
  UnreadableInput,
} from "@fundline/shared";
import { ANY_WIDTH } from "../unfinished.ts";

export async function digestOf(bytes: Bytes): Promise<string> {
  const hash = createHash("sha256");
  for await (const piece of bytes()) hash.update(piece);
  return hash.digest("hex");
}

/** Whether a file was only written further: at its end, or where zero bytes held the place. */
export async function grewFrom(taken: Bytes, now: Bytes): Promise<boolean> {
  const later = blocksOf(now);
  let grew = false;
  try {
    for await (const block of blocksOf(taken)) {
      const { value: other = Buffer.alloc(0) } = (await later.next()) as { value?: Buffer };
      if (block.equals(other)) continue;
      if (other.length < block.length || block.some((byte, at) => byte && byte !== other[at]))
        return false;
      grew = true;
    }
    return grew || !(await later.next()).done;
  } finally {
    await later.return(undefined);
  }
}

/** A text's lines, or a workbook's rows as the system that takes it reads them. */
export async function* linesOf(systems: readonly System[], bytes: Bytes): AsyncGenerator<Line> {
  const input = await openInput(bytes);
  if (input.kind === "text") {
    for await (const page of input.lines(ANY_WIDTH)) yield* page;
    return;
  }
  let table: Sheet | undefined;
  const sheet = async (spec: SheetSpec) => (table = await input.sheet(spec));
  for (const system of systems) if (await system.split({ ...input, sheet })) break;
  for await (const rows of table?.rows() ?? []) {
    for (const { line, cells } of rows) {
      const named = Object.entries(cells).map(([name, cell]) => `${name}=${cell}`);
      yield { line, text: named.join(" ") };
    }
  }
}

/** A line that is absent on one side has no text there. */
export interface LinePair {
  readonly line: number;
  readonly taken: string | undefined;
  readonly now: string | undefined;
}

export interface Comparison {
  readonly lastTaken: number;
  /** How many of the lines that were taken no longer stand, and how many follow them. */
  readonly altered: number;
  readonly added: number;
  /** The first few lines that differ, and all that were asked for. */
  readonly pairs: ReadonlyMap<number, LinePair>;
  /** Why it cannot be read to its end as it now stands. */
  readonly problem: string | undefined;
}

const DIFFERENCES_KEPT = 50;

export async function compareLines(
  taken: AsyncGenerator<Line>,
  now: AsyncGenerator<Line>,
  wanted: ReadonlySet<number> = new Set(),
): Promise<Comparison> {
  const pairs = new Map<number, LinePair>();
  let [lastTaken, altered, added] = [0, 0, 0];
  let problem: string | undefined;
  const next = (lines: AsyncGenerator<Line>) =>
    lines.next().then(
      ({ value }) => value as Line | undefined,
      (error: unknown) => {
        if (!(error instanceof UnreadableInput)) throw error;
        problem = error.message;
        return undefined;
      },
    );
  for (let [was, is] = [await next(taken), await next(now)]; was ?? is;) {
    const line = Math.min(was?.line ?? Infinity, is?.line ?? Infinity);
    const textAt = (each?: Line) => (each?.line === line ? each.text : undefined);
    const pair = { line, taken: textAt(was), now: textAt(is) };
    const differs = pair.taken !== pair.now;
    if (differs && was) altered++;
    else if (differs) added++;
    if (wanted.has(line) || (differs && altered + added <= DIFFERENCES_KEPT)) pairs.set(line, pair);
    if (pair.taken !== undefined) [lastTaken, was] = [line, await next(taken)];
    if (pair.now !== undefined) is = await next(now);
  }
  return { lastTaken, altered, added, pairs, problem };
}
