import { insertRows, type Queryable, select, type Writing } from "@fundline/platform";
import { lastDayOf } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { readOpenedAfter } from "../../books/store/periods.ts";
import type { Entered } from "../../cards/entered.ts";
import type { Finding } from "../../cards/findings.ts";
import type { Correction } from "../rules/amendment.ts";
import type { Batch } from "../rules/batches.ts";
import { HEADER_LINE, place, type Waiting, waitingKey } from "../rules/recycle-file.ts";
import { adoptBatch, type BatchRow, loadBatchNumbers, toBatch } from "./batches.ts";

export interface WaitingRow extends BatchRow {
  readonly line: number;
  readonly entered: Entered;
  readonly findings: readonly Finding[];
  readonly cycle_id: number | null;
  readonly arrived_after: bigint;
  readonly released_after: bigint | null;
}

/**
 * Gives `WaitingRow`s, from every version of the recycle file `r` and its batch `b`. Each batch is
 * looked up by its key: a planner with no statistics would pair every line with every batch.
 */
export const SELECT_WAITING = `
  select b.*, r.line, r.entered, r.findings, r.cycle_id, r.arrived_after, r.released_after
  from pas.recycle r join lateral (
    select * from pas.batch where submission_id = r.submission_id and ordinal = r.ordinal offset 0
  ) b using (submission_id, ordinal)`;

/** To fetch at once, since each may hold a whole row of remarks. */
export const WAITING_AT_ONCE = 50;

export const OLDEST_FIRST = "r.turn, r.line, r.submission_id";

export function isSameBatch(a: WaitingRow, b: WaitingRow): boolean {
  return a.submission_id === b.submission_id && a.ordinal === b.ordinal;
}

export function toWaiting(row: WaitingRow, batch: Batch = toBatch(row)): Waiting {
  return {
    batch,
    line: row.line,
    entered: row.entered,
    findings: row.findings,
    cycleId: row.cycle_id,
    arrivedAfter: Number(row.arrived_after),
    releasedAfter: row.released_after === null ? undefined : Number(row.released_after),
  };
}

export function adoptWaiting(books: Books, rows: readonly WaitingRow[]): Waiting[] {
  return rows.map((row) => {
    const waiting = toWaiting(row, adoptBatch(books, row));
    place(books, waiting);
    return waiting;
  });
}

/** Loads the batches and waiting transactions that these corrections name. */
export async function loadCorrectionTargets(
  db: Queryable,
  books: Books,
  corrections: readonly Correction[],
): Promise<void> {
  if (corrections.length === 0) return;
  await loadBatchNumbers(db, books, [...new Set(corrections.map(({ batch }) => batch))]);
  const targets = corrections.flatMap(({ batch: number, line, changes }) => {
    const batch = books.batchNumbers.get(number);
    return batch && !(changes && line === HEADER_LINE)
      ? [{ submission_id: batch.submissionId, ordinal: batch.ordinal, line }]
      : [];
  });
  const rows = await select<WaitingRow>(
    db,
    `select w.* from (
       select distinct * from json_to_recordset($1) given (submission_id integer, ordinal integer, line numeric)) target, lateral (
       ${SELECT_WAITING}
       where r.submission_id = target.submission_id and r.ordinal = target.ordinal and r.until_turn is null
         and r.line between least(target.line, 2e9)::integer and (case target.line when ${HEADER_LINE} then 2e9 else least(target.line, 2e9) end)::integer
       order by r.line) w`,
    [JSON.stringify(targets)],
  );
  adoptWaiting(books, rows);
}

export async function loadOpening(db: Queryable, { recycle, opening }: Books): Promise<void> {
  if (![...recycle.values()].some(({ arrivedAfter }) => arrivedAfter === 0)) return;
  const month = await readOpenedAfter(db);
  opening.asOf = month && lastDayOf(month);
}

/** Ends the stored version of each changed transaction, and stores a new one if it still waits. */
export async function writeRecycle(
  { tx, submission: { turn } }: Writing,
  books: Books,
): Promise<void> {
  await insertRows(
    tx,
    "pas.amendment",
    books.changes.amendments.map(({ submissionId, line, reason = null }) => ({
      submission_id: submissionId,
      line,
      turn,
      reason,
    })),
  );
  const changed = [...books.changes.recycle];
  if (changed.length === 0) return;
  await endVersions(
    tx,
    turn,
    changed.map(([, waiting]) => waiting),
  );
  await insertRows(
    tx,
    "pas.recycle",
    changed
      .filter(([key]) => books.recycle.has(key))
      .map(([, { batch, line, entered, findings, cycleId, arrivedAfter, releasedAfter }]) => ({
        submission_id: batch.submissionId,
        ordinal: batch.ordinal,
        line,
        turn: batch.turn,
        cycle_id: cycleId,
        entered,
        findings,
        arrived_after: arrivedAfter,
        released_after: releasedAfter ?? null,
        from_turn: turn,
      })),
  );
}

function endVersions(tx: Queryable, turn: number, ended: readonly Waiting[]): Promise<unknown> {
  return tx.query(
    `update pas.recycle set until_turn = $1 where id = any(array(
       select r.id from unnest($2::integer[], $3::integer[]) ended (submission_id, line), lateral (
         select id from pas.recycle
         where submission_id = ended.submission_id and line = ended.line and until_turn is null offset 0) r))`,
    [turn, ended.map(({ batch }) => batch.submissionId), ended.map(({ line }) => line)],
  );
}

/** Loads what waits as history or as a duplicate payment, where it is not loaded yet. */
export async function loadDuplicates(db: Queryable, books: Books): Promise<void> {
  const rows = await select<WaitingRow>(
    db,
    `${SELECT_WAITING} where until_turn is null and (b.history or strpos(findings::text, '"code":"290"') > 0) order by ${OLDEST_FIRST}`,
  );
  adoptWaiting(
    books,
    rows.filter((row) => !books.recycle.has(waitingKey(toWaiting(row)))),
  );
}
