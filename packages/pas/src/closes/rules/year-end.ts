import { type Cents, fiscalYearOf, lastDayOf, lastMonthOf, type Month } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { posting } from "../../books/rules/ledger.ts";
import { balance, type ControlRecord } from "../../books/rules/records.ts";
import {
  type Closing,
  enterBySystem,
  ledgerPlace,
  type SystemEntry,
} from "../../books/rules/system-entries.ts";
import { EXPIRED_AUTHORITY } from "../../tables/accounts.ts";
import {
  type Fund,
  hasClosed,
  hasExpired,
  LAST_YEAR_TO_MERGE,
} from "../../tables/appropriations.ts";
import type { Tables } from "../../tables/tables.ts";
import { signsOfActivity } from "./closeout.ts";

/** The year that is due to be closed: the one before the open month's. */
export function yearToClose(openMonth: Month): number {
  return fiscalYearOf(openMonth) - 1;
}

/** The period of a year's closing entries. It sorts after September and before October. */
export function closingPeriod(fiscalYear: number): Month {
  return `${lastMonthOf(fiscalYear)}C`;
}

export function closingOf(fiscalYear: number, submissionId: number): Closing {
  const effectiveOn = lastDayOf(lastMonthOf(fiscalYear));
  return { submissionId, month: closingPeriod(fiscalYear), effectiveOn };
}

/** One fund's net balances in one region, debits positive. */
export interface RegionalLedger {
  readonly fund: string;
  readonly region: string;
  readonly balances: ReadonlyMap<string, Cents>;
}

/** Enters the closing entries, given the ledgers of September's close. */
export function closeAccounts(
  books: Books,
  closing: Closing,
  ledgers: readonly RegionalLedger[],
): void {
  for (const ledger of ledgers) {
    const entry = closingEntry(ledger, books.tables, yearToClose(books.openMonth));
    if (entry) enterBySystem(books, closing, entry);
  }
}

/** Closes the year's accounts, and moves what an expiring fund did not obligate to expired authority. */
function closingEntry(
  { fund: key, region, balances }: RegionalLedger,
  tables: Tables,
  fiscalYear: number,
): SystemEntry | undefined {
  const fund = tables.funds.get(key);
  const expires = fund !== undefined && hasExpired(fund, `${fiscalYear}-10`);
  const postings = [...balances].flatMap(([number, net]) => {
    const account = tables.accounts.get(number);
    const target =
      expires && account?.role === "unobligated" ? EXPIRED_AUTHORITY : account?.closesTo;
    return target && target !== number && net !== 0n ? [posting(target, number, net)] : [];
  });
  return postings.length > 0
    ? { tac: "990", place: ledgerPlace(key, region), postings }
    : undefined;
}

/** PAS 5-8d. */
const NEVER_PURGED: ReadonlySet<string> = new Set(["4164", "5271"]);

export function purgeEntry(
  project: ControlRecord,
  tables: Tables,
  fiscalYear: number,
): SystemEntry | undefined {
  const { place, facts } = project;
  const program = tables.programs.get(place.program);
  if (!program || facts.purgedIn || facts.mergedInto || NEVER_PURGED.has(program.appropriation))
    return undefined;
  if (signsOfActivity(project, program).length > 0) return undefined;
  return {
    tac: "991",
    place,
    amount: balance(project, "disbursed"),
    facts: { purgedIn: fiscalYear },
  };
}

/** Purges the inactive among these projects, but for those whose keys are `awaited`. */
export function purge(
  books: Books,
  closing: Closing,
  projects: readonly ControlRecord[],
  awaited: ReadonlySet<string>,
): void {
  for (const project of projects.filter(({ key }) => !awaited.has(key))) {
    const entry = purgeEntry(project, books.tables, yearToClose(books.openMonth));
    if (entry) enterBySystem(books, closing, entry);
  }
}

/** PAS 5-8f: an account that has been expired for two years or more, under the law that merged them. */
export function isDueToMerge(fund: Fund, fiscalYear: number): boolean {
  const lastYear = Math.min(fiscalYear - 2, LAST_YEAR_TO_MERGE);
  return (fund.availableThrough ?? Infinity) <= lastYear && !hasClosed(fund, `${fiscalYear}-10`);
}
