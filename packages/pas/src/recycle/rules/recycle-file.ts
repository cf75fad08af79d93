import type { Books } from "../../books/rules/contract.ts";
import type { Entered } from "../../cards/entered.ts";
import type { Code, Finding } from "../../cards/findings.ts";
import type { Amendment } from "./amendment.ts";
import type { Batch } from "./batches.ts";

/** A transaction on the error recycle file (PAS 7-3e). */
export interface Waiting {
  readonly batch: Batch;
  readonly line: number;
  readonly entered: Entered;
  readonly findings: readonly Finding[];
  /** The cycle that it arrived in, which does not try it again; null once it has been corrected. */
  readonly cycleId: number | null;
  /** The last journal row that had posted when it arrived, and when a person released it. */
  readonly arrivedAfter: number;
  readonly releasedAfter?: number;
}

export function waitingKey({ batch, line }: Pick<Waiting, "batch" | "line">): string {
  return `${batch.submissionId}|${line}`;
}

/** Finds a batch's lines, and tells whether anything that waits has changed. */
interface RecycleIndex {
  /** Some may have left the file since. */
  readonly lines: Map<Batch, Set<number>>;
  /** Rises when a transaction comes or goes, or changes in itself or in its findings. */
  edition: number;
}

/** Puts a transaction among those in memory, whether stored or new. */
export function place({ recycle, recycleIndex }: Books, waiting: Waiting): void {
  const { batch, line, entered, findings } = waiting;
  const key = waitingKey(waiting);
  const before = recycle.get(key);
  if (before?.entered !== entered || before.findings !== findings) recycleIndex.edition++;
  recycle.set(key, waiting);
  recycleIndex.lines.set(batch, (recycleIndex.lines.get(batch) ?? new Set<number>()).add(line));
}

/** What a batch has waiting, in order, or at one of its lines. */
export function waitingIn(
  { recycle, recycleIndex }: Books,
  batch: Batch,
  only?: number,
): Waiting[] {
  const lines = only === undefined ? [...(recycleIndex.lines.get(batch) ?? [])] : [only];
  return lines
    .toSorted((a, b) => a - b)
    .flatMap((line) => recycle.get(waitingKey({ batch, line })) ?? [])
    .filter((waiting) => waiting.batch === batch);
}

/** Puts a transaction on the file, or replaces the version that is there. */
export function hold(books: Books, waiting: Waiting): void {
  const key = waitingKey(waiting);
  if (!books.recycle.has(key)) {
    waiting.batch.waiting++;
    books.changes.batches.add(waiting.batch);
  }
  place(books, waiting);
  books.changes.recycle.set(key, waiting);
}

/** Takes a transaction off the file. */
export function clear(books: Books, waiting: Waiting): void {
  const key = waitingKey(waiting);
  books.recycle.delete(key);
  books.recycleIndex.edition++;
  books.changes.recycle.set(key, waiting);
  waiting.batch.waiting--;
  waiting.batch.lastActiveOn = books.today;
  books.changes.batches.add(waiting.batch);
}

/** The messages that only a person can lift: no later transaction or date does. */
const FOR_A_PERSON: ReadonlySet<Code> = new Set([
  "276",
  "290",
  "SUPERSEDED",
  "GRANT-CANCELLED",
  "GRANT-CHANGED",
]);

export function waitsForPerson({ findings }: Waiting): boolean {
  return findings.some(({ code }) => FOR_A_PERSON.has(code));
}

/** As a correction's line: the batch header, which stands for the whole batch. */
export const HEADER_LINE = 0;

/** A person's change to a waiting transaction, or release of one or of its payment. */
interface Amended {
  readonly submissionId: number;
  readonly line: number;
  /** Given for a release. */
  readonly reason?: string;
}

declare module "../../books/rules/contract.ts" {
  interface Subsidiary {
    /** By submission and line. */
    readonly recycle: Map<string, Waiting>;
    readonly recycleIndex: RecycleIndex;
  }
  interface Changes {
    readonly recycle: Map<string, Waiting>;
    readonly amendments: Amended[];
    /** For the audit trail. */
    readonly corrections: Amendment[];
  }
}
