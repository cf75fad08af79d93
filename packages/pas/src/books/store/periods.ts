import { type Queryable, select, type Writing } from "@fundline/platform";
import type { Day, Month } from "@fundline/shared";
import { lastCommit } from "./journal.ts";
import type { Entries } from "./totals.ts";

export interface Close {
  readonly period: Month;
  readonly turn: number;
  readonly last_seq: bigint;
  readonly closed_on: Day;
}

export async function findClose(db: Queryable, period: Month): Promise<Close | undefined> {
  return (await select<Close>(db, "select * from pas.close where period = $1", [period]))[0];
}

export async function readClosedOn(db: Queryable): Promise<Map<Month, Day>> {
  const closes = await select<Close>(db, "select * from pas.close");
  return new Map(closes.map(({ period, closed_on }) => [period, closed_on]));
}

export async function recordClose({ tx, submission }: Writing, period: Month): Promise<void> {
  const lastSeq = (await lastCommit(tx))?.last_seq ?? 0n;
  await tx.query("insert into pas.close values ($1, $2, $3, $4)", [
    period,
    submission.turn,
    lastSeq,
    submission.processingDate,
  ]);
}

/** A closed month or closing period, and how far the journal and its commits had got. */
export interface ClosedPeriod {
  readonly period: Month;
  readonly lastSeq: bigint;
  readonly lastCommit: number;
}

export const BEFORE_THE_BOOKS: ClosedPeriod = { period: "", lastSeq: 0n, lastCommit: 0 };

/** In order. With a turn, those that had been closed by then. */
export function readClosedPeriods(db: Queryable, turn?: number): Promise<ClosedPeriod[]> {
  return select(
    db,
    `select period, last_seq as "lastSeq", (select coalesce(max(id), 0) from pas.commit where turn <= close.turn) as "lastCommit"
     from pas.close where turn <= coalesce($1, turn) order by period`,
    [turn],
  );
}

/** The last of the closed months, leaving closing periods aside. Every later period's entries follow it. */
export function latestMonth(closes: readonly ClosedPeriod[]): ClosedPeriod {
  return closes.findLast(({ period }) => period.length === 7) ?? BEFORE_THE_BOOKS;
}

export function lastMonthBefore(closes: readonly ClosedPeriod[], period: Month): ClosedPeriod {
  return latestMonth(closes.filter((close) => close.period < period));
}

export function entriesAfter(
  { lastSeq, lastCommit }: ClosedPeriod,
  { journal, ledger }: Entries = { journal: "pas.journal", ledger: "pas.ledger" },
): Entries {
  return {
    journal: `(select * from ${journal} j where seq > ${lastSeq})`,
    ledger: `(select * from ${ledger} l where commit_id > ${lastCommit})`,
  };
}

/** The month at whose end the opening balances stand, if there were any. */
export async function readOpenedAfter(db: Queryable): Promise<Month | undefined> {
  const [books] = await select<{ opened_after: Month | null }>(
    db,
    "select opened_after from pas.books",
  );
  return books?.opened_after ?? undefined;
}
