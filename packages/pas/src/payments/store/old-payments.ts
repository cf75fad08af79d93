import { selectOne, type Writing } from "@fundline/platform";
import { addDays, type Cents, counted, dollars } from "@fundline/shared";

const DAYS = 90;

/** Past payments that were loaded as new ones would be paid again, so a run that has old ones says so. */
export async function alertToOldPayments({ tx, submission }: Writing): Promise<string[]> {
  const { count, total } = await selectOne<{ count: number; total: Cents }>(
    tx,
    `select count(*)::integer as count, coalesce(sum(gross - fee), 0) as total
     from pas.schedule_item i join pas.journal j using (seq)
     where i.turn = $1 and i.schedule <> '' and gross > 0 and effective_on < $2
       and j.seq >= (select min(seq) from pas.schedule_item where turn = $1)`,
    [submission.turn, addDays(submission.processingDate, -DAYS)],
  );
  if (count === 0) return [];
  return [
    `This run pays ${counted(count, "disbursement")} dated more than ${DAYS} days back, ${dollars(total)} in all. ` +
      "What was already paid elsewhere must be reversed, and sent with `fundline process --history`",
  ];
}
