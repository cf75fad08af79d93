import {
  addDays,
  type Day,
  fiscalYearOf,
  lastDayOf,
  lastMonthOf,
  type Month,
  shiftMonth,
} from "@fundline/shared";
import { accountsOfCloses } from "../../tables/references.ts";
import type { Tables } from "../../tables/tables.ts";
import { closingPeriod, yearToClose } from "./year-end.ts";

/** The day on which each month, or year's closing period, was closed. */
export type ClosedOn = ReadonlyMap<Month, Day>;

/** PAS 5-5: the cut-off comes before the month's last day. We allow its last week. */
export const cutOffOf = (month: Month): Day => addDays(lastDayOf(month), -6);

export function whyMonthStaysOpen(
  closedOn: ClosedOn,
  openMonth: Month,
  today: Day,
  month = openMonth,
): string | undefined {
  if (closedOn.has(month))
    return `${month} was already closed on ${closedOn.get(month)}; the open month is ${openMonth}`;
  if (month !== openMonth) return `${month} is not the open month; ${openMonth} is`;

  const before = shiftMonth(month, -1);
  const cutOff = cutOffOf(month);
  if (today < cutOff) {
    const repeated = closedOn.has(before)
      ? `${before} was already closed on ${closedOn.get(before)}, and `
      : "";
    return `${repeated}the open month, ${month}, cannot be closed before its cut-off on ${cutOff}`;
  }
  const lastYear = yearToClose(month);
  const yearIsOpen =
    closedOn.has(before) && month.endsWith("-10") && !closedOn.has(closingPeriod(lastYear));
  return yearIsOpen
    ? `fiscal ${lastYear} must be closed before ${month}; run \`fundline run year-end --final\``
    : undefined;
}

export function whyYearStaysOpen(
  closedOn: ClosedOn,
  openMonth: Month,
  month?: Month,
): string | undefined {
  const year = month ? fiscalYearOf(month) : yearToClose(openMonth);
  const closed = closedOn.get(closingPeriod(year));
  const next = `September ${fiscalYearOf(openMonth)} must be closed first with \`fundline run month-end --final\`; the open month is ${openMonth}`;
  if (closed) return `fiscal ${year} was already closed on ${closed}. For the next year, ${next}`;
  return closedOn.has(lastMonthOf(year)) ? undefined : next;
}

/** These accounts cannot be deleted, but stored books may lack one. */
export function whyChartCannotClose(tables: Tables): string | undefined {
  const missing = accountsOfCloses(tables).filter((account) => !tables.accounts.has(account));
  return missing.length > 0
    ? `the accounts table lacks ${missing.join(" and ")}, which a close posts to; load what is missing with \`fundline tables load accounts\``
    : undefined;
}
