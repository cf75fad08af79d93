import {
  adjustCash,
  type Awaited,
  cancelFund,
  cancelProject,
  closeAccounts,
  type Closing,
  closingOf,
  type ControlRecord,
  drop,
  dueToCancel,
  type Fund,
  inTransit,
  isDueToMerge,
  type JournalRow,
  mergedAccount,
  mergedAccountRow,
  mergeFunding,
  mergeLedgers,
  mergeProject,
  noteAwaited,
  purge,
  recordKey,
  recurringBatch,
  recurringContract,
  recurringFile,
  type RegionalLedger,
  sortAtYearEnd,
  whyChartCannotClose,
  whyMonthStaysOpen,
  whyNotMerged,
  whyYearStaysOpen,
  withdrawPayment,
  yearToClose,
} from "@fundline/pas/parts";
import type { RunOrders } from "@fundline/platform";
import {
  type Cents,
  fiscalYearOf,
  groupBy,
  lastDayOf,
  lastMonthOf,
  shiftMonth,
} from "@fundline/shared";
import { HEADQUARTERS } from "../../agency.ts";
import { freeBatchNumber, postFile } from "./cycles.ts";
import { duePayments, notYetScheduled } from "./payments.ts";
import { commit, oldestFirst, openBooks, sortedBy, type Store } from "./store.ts";
import type { TableFile } from "./tables.ts";

export function isRefused(
  { books, closes, opened }: Store,
  { routine, final }: RunOrders,
): boolean {
  if (!opened) return routine === "year-end";
  const closedOn = new Map([...closes].map(([period, { on }]) => [period, on]));
  const outOfTurn =
    routine === "year-end"
      ? whyYearStaysOpen(closedOn, books.openMonth)
      : final && whyMonthStaysOpen(closedOn, books.openMonth, books.today);
  return Boolean(outOfTurn || whyChartCannotClose(books.tables));
}

const projectsOf = ({ books }: Store) =>
  sortedBy(
    [...books.records.values()].filter(({ place }) => place.project),
    ({ place }) => [place.fund, place.program, place.project],
  );

export function closeMonth(store: Store, { omit }: RunOrders): void {
  const books = openBooks(store);
  const month = books.openMonth;
  if (month.endsWith("-09") && !omit.includes("recurring")) recur(store, fiscalYearOf(month));
  cancelFunds(store);
  const unconfirmed = omit.includes("adjustments")
    ? []
    : [...inTransit([...books.schedules.values()]), ...notYetScheduled(books)];
  adjustCash(books, store.submission, unconfirmed);
  store.adjustments = commit(store);
  store.closes.set(month, { on: books.today, rows: store.journal.length });
  store.books.openMonth = shiftMonth(month, 1);
}

function cancelFunds(store: Store): void {
  const { books, submission: submissionId } = store;
  const funds = dueToCancel(books);
  if (funds.length === 0) return;
  const closing = { submissionId, month: books.openMonth, effectiveOn: lastDayOf(books.openMonth) };
  const isEnding = ({ place }: Pick<ControlRecord, "place">) =>
    funds.some(({ key }) => key === place.fund);
  const due = sortedBy(duePayments(books), ({ place, id }) => [
    place.project,
    place.program,
    `${id}`.padStart(9),
  ]);
  for (const payment of due.filter(isEnding)) withdrawPayment(books, closing, payment);
  for (const project of projectsOf(store).filter(isEnding)) cancelProject(books, closing, project);
  for (const fund of funds) cancelFund(books, closing, fund);
  commit(store);
}

function recur(store: Store, year: number): void {
  const rows = groupBy(store.journal, ({ place }) => recordKey(place));
  const projects = sortedBy(projectsOf(store), ({ place }) => [place.program, place.project]);
  const contracts = projects.flatMap((project) => {
    const program = store.books.tables.programs.get(project.place.program);
    return (
      (program && recurringContract(project, rows.get(project.key) ?? [], program, year)) ?? []
    );
  });
  if (contracts.length > 0)
    postFile(
      store,
      recurringBatch(contracts, freeBatchNumber(store, HEADQUARTERS), year, store.books.tables),
      {
        file: recurringFile(year + 1),
      },
    );
}

export function closeYear(store: Store, tableFile: TableFile, { omit }: RunOrders): void {
  const { books } = store;
  const year = yearToClose(books.openMonth);
  const closing = closingOf(year, store.submission);
  const since = store.journal.slice(store.closes.get(lastMonthOf(year))?.rows);
  closeAccounts(
    books,
    closing,
    regionalLedgers(store, ({ month }) => month < closing.month),
  );

  const awaited: Awaited = new Set();
  for (const lines of groupBy(oldestFirst(store), ({ batch }) => batch).values()) {
    const { kept, dropped } = sortAtYearEnd(lines, books.tables, year);
    noteAwaited(awaited, kept);
    if (!omit.includes("drop")) drop(books, dropped);
  }
  const posted = new Set(since.map(({ place }) => recordKey(place)));
  const idle = projectsOf(store).filter(({ key }) => !posted.has(key));
  if (!omit.includes("purge")) purge(books, closing, idle, awaited);
  commit(store);

  const active = new Set(since.filter(({ batch }) => batch).map(({ place }) => place.fund));
  for (const fund of omit.includes("merge") ? [] : books.tables.funds.values()) {
    const record = books.records.get(fund.key);
    if (!record || record.facts.mergedInto || !isDueToMerge(fund, year)) continue;
    if (!active.has(fund.key) && !awaited.has(fund.key)) merge(store, tableFile, closing, fund);
  }
  store.closes.set(closing.month, { on: books.today, rows: store.journal.length });
}

function merge(store: Store, tableFile: TableFile, closing: Closing, fund: Fund): void {
  const { books } = store;
  const into = mergedAccount(fund, books.tables);
  const projects = projectsOf(store).filter(({ place }) => place.fund === fund.key);
  if (projects.some((project) => whyNotMerged(books, project, into))) return;
  if (!books.tables.funds.has(into.key)) tableFile.addFund(mergedAccountRow(fund));
  for (const project of projects) mergeProject(books, closing, project, into);

  const ledgers = (later: boolean) =>
    regionalLedgers(
      store,
      (row) => row.place.fund === fund.key && row.month > closing.month === later,
    );
  const inOrder = sortedBy(books.records.values(), placeOf);
  books.records.clear();
  for (const record of inOrder) books.records.set(record.key, record);
  mergeFunding(books, closing, fund, into);
  mergeLedgers(books, closing, { atClose: ledgers(false), since: ledgers(true) }, into);
  commit(store);
}

function placeOf({ place: { fund, allotment, program, region, area } }: ControlRecord): string[] {
  return [fund, allotment, program, region, area];
}

function regionalLedgers(store: Store, wanted: (row: JournalRow) => boolean): RegionalLedger[] {
  const byPlace = groupBy(store.journal.filter(wanted), ({ place }) => place.fund + place.region);
  const ledgers = [...byPlace.values()].map((rows) => {
    const { fund, region } = rows[0].place;
    return { fund, region, balances: trialBalance(rows) };
  });
  return sortedBy(ledgers, ({ fund, region }) => [fund, region]);
}

export function trialBalance(rows: readonly JournalRow[]): Map<string, Cents> {
  const net = new Map<string, Cents>();
  for (const { debit, credit, amount } of rows.flatMap(({ postings }) => postings)) {
    net.set(debit, (net.get(debit) ?? 0n) + amount);
    net.set(credit, (net.get(credit) ?? 0n) - amount);
  }
  return new Map(sortedBy(net, ([account]) => [account]));
}
