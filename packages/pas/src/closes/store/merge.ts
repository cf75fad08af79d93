import { recordTableChanges, select, selectPages } from "@fundline/platform";
import type { Books } from "../../books/rules/contract.ts";
import { type ControlRecord, recordAt } from "../../books/rules/records.ts";
import { writeBooks } from "../../books/store/books.ts";
import { adopt, readProjects, type RecordRow } from "../../books/store/records.ts";
import { readTables } from "../../books/store/tables.ts";
import { appropriations, type Fund } from "../../tables/appropriations.ts";
import type { Awaited } from "../rules/drop.ts";
import {
  mergedAccount,
  mergedAccountRow,
  mergeFunding,
  mergeLedgers,
  mergeProject,
  whyNotMerged,
} from "../rules/merge.ts";
import { isDueToMerge } from "../rules/year-end.ts";
import { loadBooks, regionalLedgers, withBooks, type YearEnd } from "./year-end-books.ts";

/** Moves each fund that is due into its appropriation's M account. */
export async function merge(yearEnd: YearEnd, awaited: Awaited): Promise<string[]> {
  const { writing, tables, year, september } = yearEnd;
  const unmerged = await select<{ fund: string; active: boolean }>(
    writing.tx,
    `select fund, fund in (select fund from pas.journal where seq > $1 and batch <> '') as active
     from pas.funding where allotment = '' and facts->>'mergedInto' is null order by fund`,
    [september.last_seq],
  );
  const notes: string[] = [];
  for (const { fund: key, active } of unmerged) {
    const fund = tables.funds.get(key);
    if (!fund || !isDueToMerge(fund, year)) continue;
    const into = mergedAccount(fund, tables);
    const reason = active
      ? "has activity in the new year"
      : awaited.has(key)
        ? "has a transaction waiting on the recycle file"
        : await whyProjectsStay(yearEnd, fund, into);
    if (reason) notes.push(`Fund ${key} ${reason}, so it is left to be merged next year.`);
    else {
      await mergeFund(yearEnd, fund, into);
      notes.push(`Fund ${key} merged into ${into.key}.`);
    }
  }
  return notes;
}

/** A fund's projects a page at a time, in books that also have those with their numbers in M. */
async function* projectsOf(
  yearEnd: YearEnd,
  fund: Fund,
  into: Fund,
): AsyncIterable<[Books, ControlRecord[]]> {
  const { tx } = yearEnd.writing;
  for await (const rows of selectPages<RecordRow>(
    tx,
    "select * from pas.project where fund = $1 order by program, project",
    [fund.key],
    10_000,
  )) {
    const books = await loadBooks(yearEnd);
    const numbers = rows.map(({ project }) => project);
    adopt(books.records, [...rows, ...(await readProjects(tx, [into.key], numbers))]);
    yield [books, rows.map((row) => recordAt(books.records, row))];
  }
}

async function whyProjectsStay(yearEnd: YearEnd, fund: Fund, into: Fund) {
  let reason: string | undefined;
  for await (const [books, projects] of projectsOf(yearEnd, fund, into))
    for (const project of projects) reason ??= whyNotMerged(books, project, into);
  return reason;
}

async function mergeFund(yearEnd: YearEnd, fund: Fund, into: Fund): Promise<void> {
  const { writing, closing } = yearEnd;
  const { tx } = writing;
  // PAS 5-8f: the M account goes in the table first, if it is not there.
  if (!(await readTables(tx, writing.rulebook)).funds.has(into.key))
    await recordTableChanges(writing, appropriations, [
      { key: `${fund.appropriation} M`, after: mergedAccountRow(fund) },
    ]);

  for await (const [books, projects] of projectsOf(yearEnd, fund, into)) {
    for (const project of projects) mergeProject(books, closing, project, into);
    await writeBooks(writing, books);
  }
  const atClose = await regionalLedgers(tx, "fund = $1 and month <= $2", [fund.key, closing.month]);
  const since = await regionalLedgers(tx, "fund = $1 and month > $2", [fund.key, closing.month]);
  await withBooks(yearEnd, (books) => {
    mergeFunding(books, closing, fund, into);
    mergeLedgers(books, closing, { atClose, since }, into);
  });
}
