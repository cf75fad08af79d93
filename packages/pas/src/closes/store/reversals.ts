import { select, type Writing } from "@fundline/platform";
import { firstDayOf, shiftMonth } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { enterBySystem } from "../../books/rules/system-entries.ts";
import { readPostings } from "../../books/store/journal-line.ts";
import { writeJournal } from "../../books/store/journal.ts";
import { adopt, readFunding, writeRecords } from "../../books/store/records.ts";
import { type Adjusted, reversalOf } from "../rules/cash-adjustments.ts";

/** PAS 5-7: the last close's cash adjustments are the first thing that the new month reverses. */
export async function reverseAdjustments(
  writing: Writing,
  open: () => Promise<Books>,
): Promise<void> {
  const { tx, submission } = writing;
  if ((await select(tx, "select from pas.books where reversals_due")).length === 0) return;
  const books = await open();
  const made = await select<Omit<Adjusted, "postings"> & { postings: string }>(
    tx,
    `select tac, fund, region, amount, postings
     from pas.close c join pas.journal j on j.seq <= c.last_seq and j.seq > (select max(last_seq) from pas.commit where turn < c.turn)
     where c.period = $1 and tac in ('496', '498') and modifier = '' order by seq`,
    [shiftMonth(books.openMonth, -1)],
  );
  adopt(books.records, await readFunding(tx));
  const opening = {
    submissionId: submission.id,
    month: books.openMonth,
    effectiveOn: firstDayOf(books.openMonth),
  };
  for (const row of made)
    enterBySystem(
      books,
      opening,
      reversalOf(books, { ...row, postings: readPostings(row.postings) }),
    );
  await writeJournal(writing, books);
  await writeRecords(tx, books.changes.records);
  await tx.query("update pas.books set reversals_due = false");
}
