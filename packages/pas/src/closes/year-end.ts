import {
  insertRows,
  type Queryable,
  type RoutineCommand,
  type RoutineResult,
  select,
  selectPages,
  type Writing,
} from "@fundline/platform";
import {
  addDays,
  type Cents,
  counted,
  fiscalYearOf,
  groupBy,
  lastDayOf,
  lastMonthOf,
  type Month,
} from "@fundline/shared";
import { type Books, emptyBooks } from "../rules/books.ts";
import { type Closing, enterBySystem } from "../rules/closes/system-entries.ts";
import {
  closingEntry,
  closingPeriod,
  isDueToMerge,
  ledgerTransfer,
  mergeRecord,
  purgeEntry,
  type RegionalLedger,
} from "../rules/closes/year-end.ts";
import { remove } from "../rules/corrections.ts";
import { recordAt } from "../rules/records.ts";
import { isDroppedAtYearEnd } from "../rules/recycle-file.ts";
import { loadBegunBatches } from "../store/batches.ts";
import { writeBooks } from "../store/books.ts";
import { adopt, readFunding, readProjects, type RecordRow } from "../store/records.ts";
import { adoptWaiting, OLDEST_FIRST, SELECT_WAITING, type WaitingRow } from "../store/recycle.ts";
import { readTables } from "../store/tables.ts";
import { type Fund, toFund } from "../tables/appropriations.ts";
import type { Tables } from "../tables/tables.ts";
import { type Close, findClose, recordClose } from "./closes.ts";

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

interface YearEnd {
  readonly writing: Writing;
  readonly tables: Tables;
  readonly openMonth: Month;
  readonly year: number;
  /** September's close. What the journal has after it belongs to the new year. */
  readonly september: Close;
  readonly closing: Closing;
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

/** Load, decide, write, with every funding record loaded. */
async function withBooks(
  { writing, tables, openMonth }: YearEnd,
  decide: (books: Books) => void | Promise<void>,
): Promise<number> {
  const books = emptyBooks(
    tables,
    writing.submission.processingDate,
    openMonth,
    writing.submission.cycleId,
  );
  adopt(books.records, await readFunding(writing.tx));
  await decide(books);
  await writeBooks(writing, books);
  return books.changes.journal.length;
}

async function regionalLedgers(
  db: Queryable,
  condition: string,
  values: unknown[],
): Promise<RegionalLedger[]> {
  const rows = await select<{ fund: string; region: string; account: string; net: Cents }>(
    db,
    `select fund, region, account, sum(debit - credit) as net from pas.ledger where ${condition} group by 1, 2, 3 order by 1, 2, 3`,
    values,
  );
  return [...groupBy(rows, ({ fund, region }) => fund + region).values()].map((own) => ({
    fund: own[0].fund,
    region: own[0].region,
    balances: new Map(own.map(({ account, net }) => [account, net])),
  }));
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

async function merge(yearEnd: YearEnd): Promise<string[]> {
  const { writing, tables, year, september } = yearEnd;
  const { tx } = writing;
  const unmerged = await select<{ fund: string; active: boolean }>(
    tx,
    `select fund, fund in (select fund from pas.journal where seq > $1 and batch <> '') as active
     from pas.funding where allotment = '' and facts->>'mergedInto' is null order by fund`,
    [september.last_seq],
  );
  const notes: string[] = [];
  for (const { fund: key, active } of unmerged) {
    const fund = tables.funds.get(key);
    if (!fund || !isDueToMerge(fund, year)) continue;
    if (active)
      notes.push(`Fund ${key} has activity in the new year, so it is left to be merged next year.`);
    else notes.push(`Fund ${key} merged into ${await mergeFund(yearEnd, fund)}.`);
  }
  return notes;
}

/** PAS 5-8f: the M account goes in the table first, if it is not there. */
async function mergedAccount(
  { writing: { tx, submission } }: YearEnd,
  { appropriation, title }: Fund,
): Promise<Fund> {
  const row = { appropriation, year: "M", title };
  const known = (await readTables(tx)).funds.get(toFund(row).key);
  if (!known)
    await insertRows(tx, "pipeline.table_change", [
      {
        submission_id: submission.id,
        table_name: "appropriations",
        key: `${appropriation} M`,
        after: row,
      },
    ]);
  return known ?? toFund(row);
}

async function mergeFund(yearEnd: YearEnd, fund: Fund): Promise<string> {
  const { writing, tables, openMonth, closing } = yearEnd;
  const { tx } = writing;
  const into = await mergedAccount(yearEnd, fund);
  for await (const rows of selectPages<RecordRow>(
    tx,
    "select * from pas.project where fund = $1 order by program, project",
    [fund.key],
    10_000,
  )) {
    await withBooks(yearEnd, async (books) => {
      adopt(books.records, [
        ...rows,
        ...(await readProjects(
          tx,
          [into.key],
          rows.map(({ project }) => project),
        )),
      ]);
      for (const row of rows) mergeRecord(books, closing, recordAt(books.records, row), into);
    });
  }

  // All that October can hold for this fund is the reversal of September's cash adjustments.
  const atClose = await regionalLedgers(tx, "fund = $1 and month <= $2", [fund.key, closing.month]);
  const since = await regionalLedgers(tx, "fund = $1 and month > $2", [fund.key, closing.month]);
  const october = {
    ...closing,
    month: openMonth,
    effectiveOn: addDays(closing.effectiveOn, 1),
  };
  await withBooks(yearEnd, (books) => {
    const own = [...books.records.values()].filter(({ place }) => place.fund === fund.key);
    for (const record of own.toSorted((a, b) => b.depth - a.depth))
      mergeRecord(books, closing, record, into);
    for (const [ledgers, period] of [
      [atClose, closing],
      [since, october],
    ] as const) {
      for (const entry of ledgers.flatMap((ledger) => ledgerTransfer(ledger, tables, into)))
        enterBySystem(books, period, entry);
    }
  });
  return into.key;
}
