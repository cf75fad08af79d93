import { fiscalYearOf } from "@fundline/shared";
import type { Finding } from "../catalogue/index.ts";
import type { Entered } from "../input/entered.ts";
import { readTransaction } from "../input/transaction.ts";
import type { Tables } from "../tables/tables.ts";
import type { Batch } from "./batches.ts";
import type { Books } from "./books.ts";

/** A transaction on the error recycle file (PAS 7-3e). */
export interface Waiting {
  readonly batch: Batch;
  readonly line: number;
  readonly entered: Entered;
  readonly findings: readonly Finding[];
  /** The cycle that it arrived in, which does not try it again; null once it has been corrected. */
  readonly cycleId: number | null;
}

export function waitingKey({ batch, line }: Pick<Waiting, "batch" | "line">): string {
  return `${batch.submissionId}|${line}`;
}

/** Puts a transaction on the file, or replaces the version that is there. */
export function hold(books: Books, waiting: Waiting): void {
  const key = waitingKey(waiting);
  if (!books.recycle.has(key)) {
    waiting.batch.waiting++;
    books.changes.batches.add(waiting.batch);
  }
  books.recycle.set(key, waiting);
  books.changes.recycle.set(key, waiting);
}

export function release(books: Books, waiting: Waiting): void {
  const key = waitingKey(waiting);
  books.recycle.delete(key);
  books.changes.recycle.set(key, waiting);
  waiting.batch.waiting--;
  waiting.batch.lastActiveOn = books.today;
  books.changes.batches.add(waiting.batch);
}

/** PAS 5-3d(2). What is dated in the new year is only waiting for it, and stays. */
export function isDroppedAtYearEnd(
  { entered, batch }: Waiting,
  tables: Tables,
  fiscalYear: number,
): boolean {
  const date = readTransaction(entered, tables, batch.arrivedOn)?.values.date;
  return date === undefined || fiscalYearOf(date) <= fiscalYear;
}
