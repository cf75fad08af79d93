import {
  type Queryable,
  type RoutineCommand,
  type RoutineResult,
  type Writing,
} from "@fundline/platform";
import {
  addDays,
  counted,
  type Day,
  dollars,
  fiscalYearOf,
  lastDayOf,
  type Month,
  shiftMonth,
  sum,
} from "@fundline/shared";
import { asTheyStand, unscheduledPayments } from "../payments/unscheduled.ts";
import { adjustments, type InTransit, inTransit } from "../rules/closes/cash-adjustments.ts";
import { enterBySystem } from "../rules/closes/system-entries.ts";
import { closingPeriod } from "../rules/closes/year-end.ts";
import { netOf } from "../rules/payments.ts";
import { openBooks, writeBooks } from "../store/books.ts";
import { adopt, readFunding } from "../store/records.ts";
import { readSchedules } from "../store/schedules.ts";
import type { Tables } from "../tables/tables.ts";
import { findClose, recordClose } from "./closes.ts";
import { generateRecurringContracts } from "./recurring.ts";

/** PAS 5-5: the cut-off comes before the month's last day. We allow its last week. */
const CUT_OFF_DAYS = 6;

/** Why the open month may not be closed for good. */
export async function monthEndRefusal(
  db: Queryable,
  openMonth: Month,
  today: Day,
  { month = openMonth }: RoutineCommand,
): Promise<string | undefined> {
  const closed = await findClose(db, month);
  if (closed)
    return `${month} was already closed on ${closed.closed_on}; the open month is ${openMonth}`;
  if (month !== openMonth) return `${month} is not the open month; ${openMonth} is`;

  const before = await findClose(db, shiftMonth(month, -1));
  const cutOff = addDays(lastDayOf(month), -CUT_OFF_DAYS);
  if (today < cutOff) {
    const repeated = before
      ? `${before.period} was already closed on ${before.closed_on}, and `
      : "";
    return `${repeated}the open month, ${month}, cannot be closed before its cut-off on ${cutOff}`;
  }
  const lastYear = fiscalYearOf(month) - 1;
  const yearIsOpen =
    before && month.endsWith("-10") && !(await findClose(db, closingPeriod(lastYear)));
  return yearIsOpen
    ? `fiscal ${lastYear} must be closed before ${month}; run \`fundline run year-end --final\``
    : undefined;
}

export async function closeMonth(
  writing: Writing,
  tables: Tables,
  { omit }: RoutineCommand,
): Promise<RoutineResult> {
  const { tx, submission } = writing;
  const books = await openBooks(writing, tables);
  const month = books.openMonth;
  const notes =
    month.endsWith("-09") && !omit.includes("recurring")
      ? await generateRecurringContracts(writing, tables, fiscalYearOf(month))
      : [];

  adopt(books.records, await readFunding(tx));
  const unconfirmed = omit.includes("adjustments")
    ? []
    : [...inTransit(await readSchedules(tx)), ...(await notYetScheduled(writing, tables))];
  const entries = adjustments(books, unconfirmed, month);
  for (const entry of entries)
    enterBySystem(
      books,
      { submissionId: submission.id, month, effectiveOn: lastDayOf(month) },
      entry,
    );
  await writeBooks(writing, books);
  await recordClose(writing, month);
  await tx.query("update pas.books set open_month = $1, reversals_due = $2", [
    shiftMonth(month, 1),
    entries.length > 0,
  ]);

  for (const [tac, what] of [
    ["496", "disbursements"],
    ["498", "deposits"],
  ]) {
    const made = entries.filter((entry) => entry.tac === tac);
    const total = dollars(sum(made.map(({ amount = 0n }) => amount)));
    if (made.length > 0)
      notes.push(
        `Unconfirmed ${what} (${tac}): ${counted(made.length, "entry", "entries")} for ${total}, reversed in the next month.`,
      );
  }
  return { notes: [...notes, `${month} is closed, and ${shiftMonth(month, 1)} is open.`] };
}

/** A payment that has posted and is on no schedule yet has not reached Treasury either. */
async function notYetScheduled({ tx, submission }: Writing, tables: Tables): Promise<InTransit[]> {
  const totals = new Map<string, InTransit>();
  for await (const payments of unscheduledPayments(tx, tables, asTheyStand(submission.turn))) {
    for (const {
      row: { fund, region },
      gross,
      fee,
    } of payments.filter((payment) => netOf(payment) > 0n).flat()) {
      totals.set(fund + region, {
        kind: "disbursement",
        fund,
        region,
        amount: gross - fee + (totals.get(fund + region)?.amount ?? 0n),
      });
    }
  }
  return [...totals.values()];
}
