import { type Queryable, select, type Writing } from "@fundline/platform";
import { type Month, monthOf } from "@fundline/shared";
import { loadPaymentsFor, writePayments } from "../payments/store/register.ts";
import { type Books, emptyBooks, remember } from "../rules/books.ts";
import { type Correction, correctionIn } from "../rules/corrections.ts";
import type { Item } from "../rules/cycle.ts";
import { recordKey } from "../rules/records.ts";
import type { Tables } from "../tables/tables.ts";
import { loadAddresses, writeAddresses } from "./addresses.ts";
import { writeBatches } from "./batches.ts";
import { type Documents, readHistory, readLastSeq, writeJournal } from "./journal.ts";
import { loadPrecedents } from "./precedents.ts";
import { adopt, readFunding, readProjects, writeRecords } from "./records.ts";
import { loadCorrectionTargets, writeRecycle } from "./recycle.ts";
import { readRequests, writeRequests } from "./requests.ts";
import { reverseAdjustments } from "./reversals.ts";
import { loadSchedules, writeSchedules } from "./schedules.ts";

export async function readOpenMonth(db: Queryable): Promise<Month | undefined> {
  return (await select<{ open_month: Month }>(db, "select open_month from pas.books"))[0]
    ?.open_month;
}

/** Books with nothing loaded yet. They open in the month of the first cycle. */
export async function openBooks(writing: Writing, tables: Tables): Promise<Books> {
  const { tx, submission } = writing;
  const { processingDate, cycleId } = submission;
  const [state] = await select<{ open_month: Month; reversals_due: boolean }>(
    tx,
    "select * from pas.books",
  );
  const openMonth = state?.open_month ?? monthOf(processingDate);
  const empty = async () =>
    emptyBooks(tables, processingDate, openMonth, cycleId, await readLastSeq(tx));
  if (!state) await tx.query("insert into pas.books (open_month) values ($1)", [openMonth]);
  if (state?.reversals_due) await reverseAdjustments(writing, await empty());
  return empty();
}

/** Fetches all that deciding these items can ask for, in a fixed number of queries. */
export async function loadFor(db: Queryable, books: Books, items: readonly Item[]): Promise<void> {
  const funds = new Set<string>();
  const projects = new Set<string>();
  const paid = new Set<string>();
  const addressed = new Set<string>();
  const schedules = new Set<string>();
  const corrections: Correction[] = [];
  const documents: Documents = { projects: [], numbers: [] };
  const since = new Map<string, number>();
  for (const { transaction: t, waiting } of items) {
    if (!t) continue;
    const { project = "", document, schedule, to_project } = t.values;
    if (schedule) schedules.add(schedule);
    if (t.tac.format === "address") addressed.add(project);
    else if (t.tac.format === "correction") corrections.push(correctionIn(t));
    else if (t.fund) {
      funds.add(t.fund.key);
      if (t.toFund) funds.add(t.toFund.key);
      if (
        t.program?.limit !== undefined ||
        t.fund.year === "M" ||
        t.toFund?.year === "M" ||
        t.tac.rule === "enter-directly"
      )
        for (const { key } of books.tables.fundsOf.get(t.fund.appropriation) ?? []) funds.add(key);
      if (project) projects.add(project);
      if (to_project) projects.add(to_project);
      if (waiting)
        since.set(project, Math.min(waiting.arrivedAfter, since.get(project) ?? Infinity));
      if (t.tac.rule.startsWith("disburse")) paid.add(project);
      if (document) {
        documents.projects.push(project);
        documents.numbers.push(document);
      }
    }
  }

  for (const posted of await readHistory(db, books, documents, since)) remember(books, posted);
  const moving = await loadPaymentsFor(
    db,
    books,
    items.flatMap(({ transaction }) => transaction ?? []),
  );
  for (const { fund, project } of moving) {
    if (fund) funds.add(fund);
    addressed.add(project);
  }
  await loadRecords(db, books, funds, projects);
  await loadAddresses(db, books, notYetIn(books.fetched.payees, paid), false);
  await loadAddresses(db, books, [...addressed], true);
  await loadPrecedents(db, books, items);
  await loadCorrectionTargets(db, books, corrections);
  await loadSchedules(db, books, [...schedules]);
  if (items.some(({ transaction }) => transaction?.tac.format === "41"))
    books.requests.push(...(await readRequests(db, books.cycleId)));
}

/** A record that is in memory already may be newer than the stored one, and is left alone. */
async function loadRecords(
  db: Queryable,
  { records, fetched }: Books,
  funds: ReadonlySet<string>,
  projects: ReadonlySet<string>,
): Promise<void> {
  const newFunds = notYetIn(fetched.funds, funds);
  if (newFunds.length > 0) {
    adopt(records, await readFunding(db, newFunds));
    fetched.projects.clear();
  }
  const rows = await readProjects(db, [...fetched.funds], notYetIn(fetched.projects, projects));
  adopt(
    records,
    rows.filter((row) => !records.has(recordKey(row))),
  );
}

/** Adds `wanted` to `fetched`, and gives those that were not in it. */
function notYetIn(fetched: Set<string>, wanted: ReadonlySet<string>): string[] {
  const missing = [...wanted].filter((key) => !fetched.has(key));
  for (const key of missing) fetched.add(key);
  return missing;
}

/** Writes all that deciding changed. */
export async function writeBooks(writing: Writing, books: Books): Promise<void> {
  await writeJournal(writing, books);
  await writeSubsidiaryFiles(writing, books);
  await writeBalances(writing, books);
}

export function writeBalances({ tx }: Writing, { records, changes }: Books): Promise<void> {
  // A project that moved has left behind the record that it had.
  return writeRecords(
    tx,
    [...changes.records].filter((record) => records.get(record.key) === record),
  );
}

/** Writes all but the journal and the balances. */
export async function writeSubsidiaryFiles(writing: Writing, books: Books): Promise<void> {
  await writeBatches(writing.tx, books.changes.batches);
  await writeRecycle(writing, books);
  await writePayments(writing, books);
  await writeAddresses(writing, books);
  await writeSchedules(writing, books);
  await writeRequests(writing, books);
}
