import { firstDayOf, fiscalYearOf, groupBy, shiftMonth } from "@fundline/shared";
import { recordKey } from "../../books/rules/records.ts";
import { enterBySystem } from "../../books/rules/system-entries.ts";
import { reversalOf } from "./cash-adjustments.ts";
import { drop, noteAwaited, sortAtYearEnd } from "./drop.ts";
import { mergedAccount, mergeFunding, mergeLedgers, mergeProject, whyNotMerged } from "./merge.ts";
import { adjustCash } from "./month-end.ts";
import { recurringBatch, recurringContract, recurringFile } from "./recurring.ts";
import { closeAccounts, closingOf, isDueToMerge, purge, yearToClose } from "./year-end.ts";

// The closes, for books that are wholly in memory, with all their journal in `changes.journal`.
// These stand in for the queries in src/closes, and call the same rules in the same order.

const projectsOf = ({ records }) => [...records.values()].filter(({ place }) => place.project);

/** The rows of the batch that September's close takes in before anything else. */
export function recurringRows(books, batch) {
  const year = fiscalYearOf(books.openMonth);
  const rows = groupBy(books.changes.journal, ({ place }) => recordKey(place));
  const contracts = projectsOf(books).flatMap((project) => {
    const program = books.tables.programs.get(project.place.program);
    return recurringContract(project, rows.get(project.key), program, year) ?? [];
  });
  return recurringBatch(contracts, batch, year);
}

/** Has a scenario's office take in these lines as the batch that repeats contracts for fiscal 2026. */
export function repeating(office, ...lines) {
  office.enter(lines.map((line) => `${line} date=2025-10-01`));
  [...office.books.batches.values()].at(-1).file = recurringFile(2026);
  return office.on("2025-10-02");
}

/** Adjusts cash for what is `unconfirmed`, opens the next month, and reverses the adjustments there. */
export function closeMonth(books, unconfirmed = [], submissionId = 0) {
  const start = books.changes.journal.length;
  const notes = adjustCash(books, submissionId, unconfirmed);
  const month = (books.openMonth = shiftMonth(books.openMonth, 1));
  for (const row of books.changes.journal.slice(start)) {
    const opening = { submissionId, month, effectiveOn: firstDayOf(month) };
    enterBySystem(books, opening, reversalOf(books, { ...row, ...row.place }));
  }
  return notes;
}

function regionalLedgers({ changes }, wanted) {
  const byPlace = groupBy(changes.journal.filter(wanted), ({ place }) => place.fund + place.region);
  return [...byPlace.values()].map((rows) => {
    const balances = new Map();
    for (const { debit, credit, amount } of rows.flatMap(({ postings }) => postings)) {
      balances.set(debit, (balances.get(debit) ?? 0n) + amount);
      balances.set(credit, (balances.get(credit) ?? 0n) - amount);
    }
    return { fund: rows[0].place.fund, region: rows[0].place.region, balances };
  });
}

/**
 * Closes the year before the open month's. Each M account must be in the tables already. Gives the
 * lines that were dropped, the funds that were merged, and why each other fund that was due was not.
 */
export function closeYear(books, submissionId = 0) {
  const { tables } = books;
  const year = yearToClose(books.openMonth);
  const closing = closingOf(year, submissionId);
  const since = books.changes.journal.filter(({ month, batch }) => month > closing.month && batch);
  const active = new Set(since.flatMap(({ place }) => [place.fund, recordKey(place)]));
  closeAccounts(
    books,
    closing,
    regionalLedgers(books, ({ month }) => month < closing.month),
  );

  const [awaited, gone] = [new Set(), []];
  const waiting = [...books.recycle.values()].toSorted((a, b) => a.line - b.line);
  for (const lines of groupBy(waiting, ({ batch }) => batch).values()) {
    const { kept, dropped } = sortAtYearEnd(lines, tables, year);
    noteAwaited(awaited, kept);
    drop(books, dropped);
    gone.push(...dropped);
  }
  purge(
    books,
    closing,
    projectsOf(books).filter(({ key }) => !active.has(key)),
    awaited,
  );

  const [merged, left] = [[], {}];
  for (const fund of tables.funds.values()) {
    const record = books.records.get(fund.key);
    if (!record || record.facts.mergedInto || !isDueToMerge(fund, year)) continue;
    const into = mergedAccount(fund, tables);
    const projects = projectsOf(books).filter(({ place }) => place.fund === fund.key);
    const reason =
      active.has(fund.key) || awaited.has(fund.key)
        ? "is in use"
        : projects.map((project) => whyNotMerged(books, project, into)).find(Boolean);
    if (reason) {
      left[fund.key] = reason;
      continue;
    }
    for (const project of projects) mergeProject(books, closing, project, into);
    const ledgers = (later) =>
      regionalLedgers(
        books,
        ({ place, month }) => place.fund === fund.key && month > closing.month === later,
      );
    mergeFunding(books, closing, fund, into);
    mergeLedgers(books, closing, { atClose: ledgers(false), since: ledgers(true) }, into);
    merged.push(fund.key);
  }
  return { dropped: gone, merged, left };
}
