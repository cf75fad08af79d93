import {
  copyInto,
  insertRows,
  lastDecisionHash,
  type Queryable,
  select,
  type Writing,
} from "@fundline/platform";
import { type Cents, firstDayOf } from "@fundline/shared";
import type { Books, JournalRow, Posted } from "../rules/contract.ts";
import type { Place } from "../rules/records.ts";
import type { Vacancies } from "../rules/vacancies.ts";
import { type Commit, endLink, JOURNAL_COLUMNS, journalLine, startLink } from "./journal-line.ts";
import { type Documents, storedAmong } from "./vacancies.ts";

/** Few enough to fit a socket's buffer, and to be garbage before the collector would move them. */
export const ROWS_A_BLOCK = 250;

export async function lastCommit(db: Queryable): Promise<Commit | undefined> {
  return (await select<Commit>(db, "select * from pas.commit order by id desc limit 1"))[0];
}

export async function readLastSeq(db: Queryable): Promise<number> {
  return Number((await lastCommit(db))?.last_seq ?? 0);
}

function* inBlocks(rows: readonly JournalRow[]): Iterable<readonly JournalRow[]> {
  for (let start = 0; start < rows.length; start += ROWS_A_BLOCK)
    yield rows.slice(start, start + ROWS_A_BLOCK);
}

/**
 * Appends decided rows to the journal, as one link of its hash chain. Postgres stores each block
 * while the next is being made, so `blocks` may decide them as it goes.
 */
export async function writeJournal(
  { tx, submission }: Writing,
  books: Books,
  blocks = inBlocks(books.changes.journal),
): Promise<void> {
  const previous = await lastCommit(tx);
  const hash = startLink(previous);
  const totals: LedgerTotals = new Map();
  let seq = Number(previous?.last_seq ?? 0);

  function* spelt(): Iterable<Buffer> {
    for (const rows of blocks) {
      for (const row of rows) addToLedger(totals, row);
      const block = Buffer.from(rows.map((row) => journalLine(++seq, row)).join(""));
      hash.update(block);
      if (block.length > 0) yield block;
    }
  }
  await copyInto(tx, "pas.journal", JOURNAL_COLUMNS, spelt());

  const link = {
    id: (previous?.id ?? 0) + 1,
    turn: submission.turn,
    booked_on:
      [books.today, firstDayOf(books.openMonth), previous?.booked_on ?? ""].toSorted().at(-1) ??
      books.today,
    month: books.openMonth,
    last_seq: BigInt(seq),
    decision: (await lastDecisionHash(tx, "pas")) ?? null,
  };
  await insertRows(tx, "pas.commit", [{ ...link, hash: endLink(hash, link) }]);
  await insertRows(
    tx,
    "pas.ledger",
    ledgerRows(totals).map((row) => ({ commit_id: link.id, ...row })),
  );
}

export interface LedgerRow {
  readonly month: string;
  readonly fund: string;
  readonly region: string;
  readonly account: string;
  debit: Cents;
  credit: Cents;
}

/** By month, fund and region, and then by account. */
export type LedgerTotals = Map<string, Map<string, LedgerRow>>;

export function addToLedger(
  totals: LedgerTotals,
  { month, place: { fund, region }, postings }: Pick<JournalRow, "month" | "place" | "postings">,
): void {
  if (postings.length === 0) return;
  const key = month + fund + region;
  const accounts = totals.get(key) ?? new Map<string, LedgerRow>();
  if (accounts.size === 0) totals.set(key, accounts);
  const of = (account: string) => {
    let row = accounts.get(account);
    if (!row)
      accounts.set(account, (row = { month, fund, region, account, debit: 0n, credit: 0n }));
    return row;
  };
  for (const { debit, credit, amount } of postings) {
    of(debit).debit += amount;
    of(credit).credit += amount;
  }
}

export function ledgerRows(totals: LedgerTotals): LedgerRow[] {
  return [...totals.values()].flatMap((accounts) => [...accounts.values()]);
}

const BY_DOCUMENT = { table: "pas.journal", key: "ltrim(document, '0')" };

/**
 * The transactions with these documents, whatever their leading zeros. For each project in `since`,
 * also its cancellations, and all that has posted after the row given.
 */
export async function readHistory(
  db: Queryable,
  documents: Documents,
  since: ReadonlyMap<string, number>,
  vacancies: Vacancies,
): Promise<Posted[]> {
  const { projects, keys } = await storedAmong(db, BY_DOCUMENT, documents, vacancies);
  if (keys.length === 0 && since.size === 0) return [];
  const columns = `seq::float8, submission_id as "submissionId", line, batch, tac, modifier, fund, allotment, program,
    region, area, project, document, schedule, amount, effective_on as "effectiveOn", processed_on as "processedOn", details::text`;
  const rows = await select<Omit<Posted, "place"> & Place>(
    db,
    `select j.* from rows from (json_array_elements_text($1), json_array_elements_text($2)) wanted (p, k), lateral (
       select ${columns} from pas.journal where project = wanted.p and ${BY_DOCUMENT.key} = wanted.k and document <> ''
       offset 0) j
     union
     select j.* from unnest($3::text[], $4::bigint[]) wanted (p, after), lateral (
       select ${columns} from pas.journal
       where project = wanted.p and (seq > after and document <> '' or modifier in ('CB', 'CF', 'DB', 'DF'))
       offset 0) j
     order by seq`,
    [JSON.stringify(projects), JSON.stringify(keys), [...since.keys()], [...since.values()]],
  );
  return rows.map((row) => ({ ...row, place: row }));
}
