import { select, type Writing } from "@fundline/platform";
import { firstDayOf, shiftMonth } from "@fundline/shared";
import type { Books } from "../rules/books.ts";
import { type Adjusted, reversalOf } from "../rules/closes/cash-adjustments.ts";
import { enterBySystem } from "../rules/closes/system-entries.ts";
import { readPostings } from "./journal-line.ts";
import { writeJournal } from "./journal.ts";
import { adopt, readFunding, writeRecords } from "./records.ts";

/** PAS 5-7: the last close's cash adjustments are the first thing that the new month reverses. */
export async function reverseAdjustments(writing: Writing, books: Books): Promise<void> {
  const { tx, submission } = writing;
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
