import type { RoutineCommand, RoutineResult, Writing } from "@fundline/platform";
import { fiscalYearOf, shiftMonth } from "@fundline/shared";
import { notYetScheduled } from "../payments/store/due.ts";
import { AS_THEY_STAND } from "../payments/store/register.ts";
import { type InTransit, inTransit } from "../rules/closes/cash-adjustments.ts";
import { adjustCash } from "../rules/closes/month-end.ts";
import { openBooks, writeBooks } from "../store/books.ts";
import { adopt, readFunding } from "../store/records.ts";
import { readSchedules } from "../store/schedules.ts";
import type { Tables } from "../tables/tables.ts";
import { recordClose } from "./closes.ts";
import { generateRecurringContracts } from "./recurring.ts";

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
    : [...inTransit(await readSchedules(tx)), ...(await stillDue(writing))];
  const adjusted = adjustCash(books, submission.id, unconfirmed);
  await writeBooks(writing, books);
  await recordClose(writing, month);
  await tx.query("update pas.books set open_month = $1, reversals_due = $2", [
    shiftMonth(month, 1),
    adjusted.length > 0,
  ]);

  return {
    notes: [...notes, ...adjusted, `${month} is closed, and ${shiftMonth(month, 1)} is open.`],
  };
}

/** A payment that has posted and is on no schedule yet has not reached Treasury either. */
async function stillDue({ tx }: Writing): Promise<InTransit[]> {
  return (await notYetScheduled(tx, AS_THEY_STAND)).map((part) => ({
    kind: "disbursement",
    ...part,
  }));
}
