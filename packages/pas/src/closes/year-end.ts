import {
  type Queryable,
  type RoutineCommand,
  type RoutineResult,
  selectPages,
  type Writing,
} from "@fundline/platform";
import { counted, fiscalYearOf, lastDayOf, lastMonthOf, type Month } from "@fundline/shared";
import { enterBySystem } from "../rules/closes/system-entries.ts";
import { closingEntry, closingPeriod, purgeEntry } from "../rules/closes/year-end.ts";
import { remove } from "../rules/corrections.ts";
import { recordAt } from "../rules/records.ts";
import { isDroppedAtYearEnd } from "../rules/recycle-file.ts";
import { loadBegunBatches } from "../store/batches.ts";
import { adopt, type RecordRow } from "../store/records.ts";
import { adoptWaiting, OLDEST_FIRST, SELECT_WAITING, type WaitingRow } from "../store/recycle.ts";
import type { Tables } from "../tables/tables.ts";
import { findClose, recordClose } from "./closes.ts";
import { merge } from "./merge.ts";
import { regionalLedgers, withBooks, type YearEnd } from "./year-end-books.ts";

/** The year that is due to be closed: the one before the open month's. */
export function yearToClose(openMonth: Month): number {
  return fiscalYearOf(openMonth) - 1;
}

export async function yearEndRefusal(
  db: Queryable,
  openMonth: Month,
  { month }: RoutineCommand,
): Promise<string | undefined> {
  const year = month ? fiscalYearOf(month) : yearToClose(openMonth);
  const closed = await findClose(db, closingPeriod(year));
  const next = `September ${fiscalYearOf(openMonth)} must be closed first with \`fundline run month-end --final\`; the open month is ${openMonth}`;
  if (closed)
    return `fiscal ${year} was already closed on ${closed.closed_on}. For the next year, ${next}`;
  return (await findClose(db, lastMonthOf(year))) ? undefined : next;
}

/** PAS 5-8, in the handbook's order. It works on the balances of 30 September. */
export async function closeYear(
  writing: Writing,
  tables: Tables,
  openMonth: Month,
  { omit }: RoutineCommand,
): Promise<RoutineResult> {
  const year = yearToClose(openMonth);
  const september = await findClose(writing.tx, lastMonthOf(year));
  if (!september) throw new Error(`September ${year} is not closed`);
  const closing = {
    submissionId: writing.submission.id,
    month: closingPeriod(year),
    effectiveOn: lastDayOf(september.period),
  };
  const yearEnd = { writing, tables, openMonth, year, september, closing };

  const notes = [await closeAccounts(yearEnd)];
  if (!omit.includes("purge")) notes.push(await purge(yearEnd));
  if (!omit.includes("drop")) notes.push(await dropRecycleFile(yearEnd));
  if (!omit.includes("merge")) notes.push(...(await merge(yearEnd)));
  await recordClose(writing, closing.month);
  return { notes: [...notes, `Fiscal ${year} is closed.`] };
}

async function closeAccounts(yearEnd: YearEnd): Promise<string> {
  const { writing, tables, year, september, closing } = yearEnd;
  const ledgers = await regionalLedgers(writing.tx, "month <= $1", [september.period]);
  const made = await withBooks(yearEnd, (books) => {
    for (const entry of ledgers.flatMap((ledger) => closingEntry(ledger, tables, year) ?? []))
      enterBySystem(books, closing, entry);
  });
  return `${counted(made, "closing entry", "closing entries")}.`;
}

/** A project stays if it has posted since September closed, or has a recurring contract from that close waiting. */
async function purge(yearEnd: YearEnd): Promise<string> {
  const { writing, tables, year, september, closing } = yearEnd;
  const candidates = selectPages<RecordRow>(
    writing.tx,
    `select * from pas.project p where prevalidated = disbursed and not exists (
       select from pas.journal j where seq > $1 and (j.project, j.program, j.fund) = (p.project, p.program, p.fund))
       and not (fund like '%/X' and (program::text, project::text) in (
         select entered->>'program', entered->>'project' from pas.recycle
         where until_turn is null and turn = $2 and entered->>'year' = 'X'))
     order by fund, program, project`,
    [september.last_seq, september.turn],
    20_000,
  );
  let purged = 0;
  for await (const rows of candidates) {
    purged += await withBooks(yearEnd, (books) => {
      adopt(books.records, rows);
      for (const entry of rows.flatMap(
        (row) => purgeEntry(recordAt(books.records, row), tables, year) ?? [],
      ))
        enterBySystem(books, closing, entry);
    });
  }
  return `${counted(purged, "inactive project")} purged.`;
}

async function dropRecycleFile(yearEnd: YearEnd): Promise<string> {
  const { writing, tables, year } = yearEnd;
  const { tx } = writing;
  let dropped = 0;
  for await (const rows of selectPages<WaitingRow>(
    tx,
    `${SELECT_WAITING} where until_turn is null order by ${OLDEST_FIRST}`,
    [],
    20_000,
  )) {
    await withBooks(yearEnd, async (books) => {
      await loadBegunBatches(
        tx,
        books,
        rows[0]?.submission_id ?? 0,
        rows.map(({ ordinal }) => ordinal),
      );
      const old = adoptWaiting(books, rows).filter((waiting) =>
        isDroppedAtYearEnd(waiting, tables, year),
      );
      for (const waiting of old) remove(books, waiting);
      dropped += old.length;
    });
  }
  return `${counted(dropped, "transaction")} dropped from the recycle file.`;
}
