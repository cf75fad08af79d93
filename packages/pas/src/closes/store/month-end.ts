import type { RoutineCommand, RoutineResult, Writing } from "@fundline/platform";
import { fiscalYearOf, shiftMonth } from "@fundline/shared";
import { openBooks, type Update, writeBooks } from "../../books/store/books.ts";
import { recordClose } from "../../books/store/periods.ts";
import { adopt, readFunding } from "../../books/store/records.ts";
import { notYetScheduled } from "../../payments/store/due.ts";
import { AS_THEY_STAND } from "../../payments/store/register.ts";
import { readSchedules, UNCONFIRMED } from "../../schedules/store/schedules.ts";
import type { Tables } from "../../tables/tables.ts";
import { type InTransit, inTransit } from "../rules/cash-adjustments.ts";
import { adjustCash } from "../rules/month-end.ts";
import { endFunds } from "./cancellation.ts";
import { type Generated, recurringContracts } from "./recurring.ts";

export async function closeMonth(
  writing: Update,
  tables: Tables,
  { omit }: RoutineCommand,
  takeIn: (batch: Generated) => Promise<void>,
): Promise<RoutineResult> {
  const { tx, submission } = writing;
  const books = await openBooks(writing, tables);
  const month = books.openMonth;
  const recurring =
    month.endsWith("-09") && !omit.includes("recurring")
      ? await recurringContracts(writing, tables, fiscalYearOf(month))
      : undefined;
  if (recurring) await takeIn(recurring);
  const notes = recurring ? [recurring.note] : [];

  const endsYear = month.endsWith("-09");
  if (endsYear) notes.push(...(await endFunds(writing, tables)));

  adopt(books.records, await readFunding(tx));
  const unconfirmed = omit.includes("adjustments")
    ? []
    : [
        ...inTransit(await readSchedules(tx, "pas.schedule", UNCONFIRMED)),
        ...(await stillDue(writing)),
      ];
  const adjusted = adjustCash(books, submission.id, unconfirmed);
  await writeBooks(writing, books);
  await recordClose(writing, month);
  const lapses = endsYear && tables.agency.controls.has("yearly-apportionment");
  await tx.query("update pas.books set open_month = $1, reversals_due = $2, lapse_due = $3", [
    shiftMonth(month, 1),
    adjusted.length > 0,
    lapses,
  ]);
  if (lapses)
    notes.push(
      "The year's apportionments lapse. After year-end, `fundline export lapsed` drafts the file that puts them back.",
    );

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
