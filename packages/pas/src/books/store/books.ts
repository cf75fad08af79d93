import { type Queryable, select, type Writing } from "@fundline/platform";
import { type Month, monthOf } from "@fundline/shared";
import { isByNumber, isFinancial, namesNoFund, type Transaction } from "../../input/transaction.ts";
import type { Tables } from "../../tables/tables.ts";
import { booksAfter, emptyBooks, MOST_HELD, remember } from "../rules/books.ts";
import type { Books, Rulebook, SubjectRules } from "../rules/contract.ts";
import { unpadded } from "../rules/document-key.ts";
import { recordKey } from "../rules/records.ts";
import { isVacant } from "../rules/vacancies.ts";
import { readHistory, readLastSeq, writeJournal } from "./journal.ts";
import { loadPrecedents } from "./precedents.ts";
import { adopt, readFunding, readProjects, writeRecords } from "./records.ts";
import type { Documents } from "./vacancies.ts";

export async function readOpenMonth(db: Queryable): Promise<Month | undefined> {
  return (await select<{ open_month: Month }>(db, "select open_month from pas.books"))[0]
    ?.open_month;
}

/** A line that is about to be decided, with the last row before it arrived if it has waited. */
export interface Line {
  readonly transaction: Transaction | undefined;
  readonly waiting?: { readonly arrivedAfter: number };
}

/** How a subject keeps its own part of the books. */
export interface SubjectStore extends SubjectRules {
  /** Fetches all that deciding these transactions can ask of it, in a fixed number of queries. */
  readonly load?: (
    db: Queryable,
    books: Books,
    transactions: readonly Transaction[],
  ) => Promise<void>;
  readonly write?: (writing: Writing, books: Books) => Promise<void>;
  /** Posts whatever must come before any other entry of a commit, on books of its own. */
  readonly begin?: (writing: Writing, open: () => Promise<Books>) => Promise<void>;
}

/** The writer's turn at the books. */
export interface Update extends Writing {
  readonly rulebook: Rulebook<SubjectStore>;
}

/** Books with nothing loaded yet. They open in the month of the first cycle. */
export async function openBooks(writing: Update, tables: Tables): Promise<Books> {
  const { tx, submission, rulebook } = writing;
  const { processingDate: today, cycleId, turn } = submission;
  const stored = await readOpenMonth(tx);
  const openMonth = stored ?? monthOf(today);
  if (!stored) await tx.query("insert into pas.books (open_month) values ($1)", [openMonth]);
  const open = async () =>
    emptyBooks(rulebook, {
      tables,
      today,
      openMonth,
      cycleId,
      turn,
      lastSeq: await readLastSeq(tx),
    });
  for (const { begin } of rulebook.subjects) await begin?.(writing, open);
  return open();
}

/** Fetches all that deciding these lines can ask for, in a fixed number of queries. */
export async function loadFor(
  db: Queryable,
  { subjects }: Rulebook<SubjectStore>,
  books: Books,
  lines: readonly Line[],
): Promise<void> {
  const { fetched } = books;
  const funds = new Set<string>();
  const everyFundOf = new Set<string>();
  const projects = new Set<string>();
  const documents: Documents = { projects: [], keys: [] };
  const since = new Map<string, number>();
  const answering = new Set<string>();
  const tests = subjects.flatMap(({ needsPrecedents }) => needsPrecedents ?? []);
  for (const { transaction: t, waiting } of lines) {
    if (!t?.program || !isFinancial(t.tac)) continue;
    const anyFund = isByNumber(t) && namesNoFund(t);
    if (!t.fund && !anyFund) continue;
    const { project = "", document, to_project } = t.values;
    if (tests.some((test) => test(t))) answering.add(project);
    if (t.fund) funds.add(t.fund.key);
    if (t.toFund) funds.add(t.toFund.key);
    // A program's limit spans its years, and an M account's past lies in the funds that it merged.
    if (anyFund || t.program.limit !== undefined || t.fund?.year === "M" || t.toFund?.year === "M")
      everyFundOf.add(t.program.appropriation);
    if (project) projects.add(project);
    if (to_project) projects.add(to_project);
    if (waiting && waiting.arrivedAfter < (fetched.since.get(project) ?? Infinity)) {
      since.set(project, waiting.arrivedAfter);
      fetched.since.set(project, waiting.arrivedAfter);
    }
    if (!document) continue;
    const key = unpadded(document);
    if (
      !isVacant(fetched.vacancies, project, key) &&
      isNewTo(fetched.documents, `${project}|${key}`)
    ) {
      documents.projects.push(project);
      documents.keys.push(key);
    }
  }

  for (const appropriation of everyFundOf)
    for (const { key } of books.tables.fundsOf.get(appropriation) ?? []) funds.add(key);

  for (const posted of await readHistory(db, documents, since, fetched.vacancies))
    remember(books, posted);
  await loadRecords(db, books, funds, projects);
  await loadPrecedents(db, books, notYetIn(fetched.precedents, answering));
  const transactions = lines.map(({ transaction }) => transaction).filter((t) => t !== undefined);
  for (const { load } of subjects) await load?.(db, books, transactions);
}

/** A record that is in memory already may be newer than the stored one, and is left alone. */
export async function loadRecords(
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
  const newProjects = notYetIn(fetched.projects, projects);
  if (newProjects.length === 0) return;
  const rows = await readProjects(db, [...fetched.funds], newProjects);
  adopt(
    records,
    rows.filter((row) => !records.has(recordKey(row))),
  );
}

/** Adds `wanted` to `fetched`, and gives those that were not in it. */
export function notYetIn(fetched: Set<string>, wanted: ReadonlySet<string>): string[] {
  return [...wanted].filter((key) => isNewTo(fetched, key));
}

export function isNewTo(fetched: Set<string>, key: string): boolean {
  const { size } = fetched;
  return fetched.add(key).size > size;
}

/** The books for the next chunk, once all but the balances is written. Those are too, if they are many. */
export async function carryOn(writing: Update, books: Books): Promise<Books> {
  if (books.records.size <= MOST_HELD) return booksAfter(books);
  await writeBalances(writing, books);
  return openBooks(writing, books.tables);
}

/** Writes all that deciding changed. */
export async function writeBooks(writing: Update, books: Books): Promise<void> {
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
export async function writeSubsidiaryFiles(writing: Update, books: Books): Promise<void> {
  for (const { write } of writing.rulebook.subjects) await write?.(writing, books);
}
