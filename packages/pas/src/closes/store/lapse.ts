import { select, selectPages, type Writing } from "@fundline/platform";
import type { Books } from "../../books/rules/contract.ts";
import { recordAt } from "../../books/rules/records.ts";
import { writeJournal } from "../../books/store/journal.ts";
import { adopt, readFunding, type RecordRow, writeRecords } from "../../books/store/records.ts";
import { lapseFunding, lapseReservation, lapses } from "../rules/lapse.ts";
import { closingOf, yearToClose } from "../rules/year-end.ts";

/** Follows September's close at once, so that October cannot use the old apportionment while year-end waits. */
export async function lapseApportionments(
  writing: Writing,
  open: () => Promise<Books>,
): Promise<void> {
  const { tx, submission } = writing;
  if ((await select(tx, "select from pas.books where lapse_due")).length === 0) return;
  const books = await open();
  const { tables, records, openMonth } = books;
  const closing = closingOf(yearToClose(openMonth), submission.id);
  adopt(records, await readFunding(tx));
  const funds = [...records.values()].filter(
    ({ depth, key }) => depth === 0 && lapses(tables, key, openMonth),
  );

  const reserving = selectPages<RecordRow>(
    tx,
    "select * from pas.project where fund = any($1) and reserved > obligated and program = any($2) order by fund, program, project",
    [
      funds.map(({ key }) => key),
      [...tables.programs.values()]
        .filter(({ obligationPoint }) => obligationPoint !== "reserved")
        .map(({ code }) => code),
    ],
  );
  for await (const rows of reserving) {
    adopt(records, rows);
    for (const row of rows) lapseReservation(books, closing, recordAt(records, row));
  }
  for (const fund of funds) lapseFunding(books, closing, fund);
  await writeJournal(writing, books);
  await writeRecords(tx, books.changes.records);
  await tx.query("update pas.books set lapse_due = false");
}
