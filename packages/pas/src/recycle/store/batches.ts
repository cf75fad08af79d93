import { insertRows, type Queryable, select, selectOne } from "@fundline/platform";
import { addDays, type Cents, type Day } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import type { Header } from "../../input/control-totals.ts";
import { type Batch, batchKey, DAYS_CLEAR } from "../rules/batches.ts";

export interface BatchRow {
  readonly submission_id: number;
  readonly ordinal: number;
  readonly number: string;
  readonly file: string;
  readonly turn: number;
  readonly arrived_on: string;
  readonly sender_office: string | null;
  readonly header: Header | null;
  readonly needs_header: boolean;
  readonly requested: boolean;
  readonly history: boolean;
  readonly count: number;
  readonly amount: Cents;
  readonly amount_2: Cents;
  readonly state: Batch["state"];
  readonly waiting: number;
  readonly last_active_on: string;
}

export function toBatch(row: BatchRow): Batch {
  return {
    submissionId: row.submission_id,
    ordinal: row.ordinal,
    number: row.number,
    file: row.file,
    turn: row.turn,
    arrivedOn: row.arrived_on,
    senderOffice: row.sender_office,
    needsHeader: row.needs_header,
    requested: row.requested,
    history: row.history,
    header: row.header ?? undefined,
    computed: { count: row.count, amount: row.amount, amount2: row.amount_2 },
    state: row.state,
    waiting: row.waiting,
    lastActiveOn: row.last_active_on,
  };
}

function toRow(batch: Batch): BatchRow {
  return {
    submission_id: batch.submissionId,
    ordinal: batch.ordinal,
    number: batch.number,
    file: batch.file,
    turn: batch.turn,
    arrived_on: batch.arrivedOn,
    sender_office: batch.senderOffice,
    needs_header: batch.needsHeader,
    requested: batch.requested,
    history: batch.history,
    header: batch.header ?? null,
    count: batch.computed.count,
    amount: batch.computed.amount,
    amount_2: batch.computed.amount2,
    state: batch.state,
    waiting: batch.waiting,
    last_active_on: batch.lastActiveOn,
  };
}

/** The books' own copy of a stored batch, so that every change to it is made to one object. */
export function adoptBatch(books: Books, row: BatchRow): Batch {
  const key = batchKey(row.submission_id, row.ordinal);
  const batch = books.batches.get(key) ?? toBatch(row);
  books.batches.set(key, batch);
  return batch;
}

/** Loads the latest use of each batch number. */
export async function loadBatchNumbers(
  db: Queryable,
  books: Books,
  numbers: readonly string[],
): Promise<void> {
  const rows = await select<BatchRow>(
    db,
    `select b.* from unnest($1::text[]) wanted, lateral (
       select * from pas.batch where number = wanted and state <> 'dropped'
       order by turn desc, ordinal desc limit 1) b`,
    [numbers],
  );
  for (const row of rows) books.batchNumbers.set(row.number, adoptBatch(books, row));
}

/** Loads those of a file's batches that an earlier commit began. */
export async function loadBegunBatches(
  db: Queryable,
  books: Books,
  submissionId: number,
  ordinals: readonly number[],
): Promise<void> {
  const sql = "select * from pas.batch where submission_id = $1 and ordinal = any($2)";
  for (const row of await select<BatchRow>(db, sql, [submissionId, ordinals]))
    adoptBatch(books, row);
}

export function writeBatches(tx: Queryable, changed: Iterable<Batch>): Promise<void> {
  return insertRows(tx, "pas.batch", [...changed].map(toRow), ["submission_id", "ordinal"]);
}

/** A batch number of an office that is not in use, for a batch that the system makes. Taken from the end. */
export async function freeBatchNumber(db: Queryable, office: string, today: Day): Promise<string> {
  const rows = await select<{ number: string }>(
    db,
    "select distinct number from pas.batch where number like $1 || '%' and state <> 'dropped' and (waiting > 0 or last_active_on > $2)",
    [office, addDays(today, -DAYS_CLEAR)],
  );
  const used = new Set(rows.map(({ number }) => number));
  for (let serial = 36 * 36 - 1; serial >= 0; serial--) {
    const number = office + serial.toString(36).toUpperCase().padStart(2, "0");
    if (!used.has(number)) return number;
  }
  throw new Error(`every batch number of office ${office} is in use`);
}

export async function statusOfRecycleFile(db: Queryable) {
  const { waiting, oldest } = await selectOne<{ waiting: number; oldest: string | null }>(
    db,
    "select coalesce(sum(waiting), 0)::integer as waiting, min(arrived_on) as oldest from pas.batch where waiting > 0",
  );
  return { onRecycleFile: waiting, ...(oldest && { waitingSince: oldest }) };
}
