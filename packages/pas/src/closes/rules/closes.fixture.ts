import { firstDayOf, fiscalYearOf, groupBy, lastDayOf, shiftMonth } from "@fundline/shared";
import { recordKey } from "../../books/rules/records.ts";
import { enterBySystem } from "../../books/rules/system-entries.ts";
import { agency, funding } from "../../scenario.fixture.ts";
import { isDue } from "../../payments/rules/payment.ts";
import { cancelFund, cancelProject, dueToCancel, withdrawPayment } from "./cancellation.ts";
import { reversalOf } from "./cash-adjustments.ts";
import { drop, noteAwaited, sortAtYearEnd } from "./drop.ts";
import { dropAnticipation, lapseFunding, lapseReservation, lapses } from "./lapse.ts";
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

/** September's close, with the funds that it cancels and the apportionments that lapse after it. */
export function closeSeptember(office, year) {
  const { books } = office.on(`${year}-09-30`);
  const closing = {
    submissionId: 0,
    month: books.openMonth,
    effectiveOn: lastDayOf(books.openMonth),
  };
  const isYearly = books.tables.agency.controls.has("yearly-apportionment");
  const funds = [...books.records.values()].filter(({ depth }) => depth === 0);
  const within =
    ({ key }) =>
    ({ place }) =>
      place.fund === key;
  if (isYearly) for (const fund of funds) dropAnticipation(books, closing, fund);
  for (const fund of dueToCancel(books)) {
    for (const payment of books.payments.made.filter(isDue).filter(within(fund)))
      withdrawPayment(books, closing, payment);
    for (const project of projectsOf(books).filter(within(fund)))
      cancelProject(books, closing, project);
    cancelFund(books, closing, fund);
  }
  closeMonth(books);
  for (const fund of funds.filter(
    ({ key }) => isYearly && lapses(books.tables, key, books.openMonth),
  )) {
    for (const project of projectsOf(books).filter(within(fund)))
      lapseReservation(books, closingOf(year, 0), project);
    lapseFunding(books, closingOf(year, 0), fund);
  }
  return office.on(`${year}-10-03`);
}

/** Fiscal 2019's fund of $1,000, of which P1 has $600 and was paid $100, in the September that closes it. */
export function closingFund(options = {}) {
  const appropriations = [2019, 2026].map((year) => ({
    appropriation: "0162",
    year: `${year % 10}`,
    fiscal_year: `${year}`,
    title: "Grants",
  }));
  const office = agency({
    today: "2019-03-01",
    ...options,
    tables: { appropriations, ...options.tables },
  });
  office
    .given(funding("1000", "year=9"), "701", "176N 600 year=9", "301 100 year=9 document=PAID")
    .pay();
  closeYear(closeSeptember(office, 2019).books);
  return office.on("2024-09-16");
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
