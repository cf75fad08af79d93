import { type Queryable, selectOne } from "@fundline/platform";
import { countHeld } from "../payments/reports/held.ts";
import { readOpenMonth } from "./books.ts";
import { lastCommit } from "./journal.ts";

export async function status(db: Queryable): Promise<Record<string, string | number>> {
  const commit = await lastCommit(db);
  const { waiting, oldest } = await selectOne<{ waiting: number; oldest: string | null }>(
    db,
    "select coalesce(sum(waiting), 0)::integer as waiting, min(arrived_on) as oldest from pas.batch where waiting > 0",
  );
  const held = await countHeld(db);
  return {
    openMonth: (await readOpenMonth(db)) ?? "none yet",
    ...(commit && { lastProcessingDate: commit.booked_on }),
    journalRows: Number(commit?.last_seq ?? 0),
    onRecycleFile: waiting,
    ...(oldest && { waitingSince: oldest }),
    ...(held > 0 && { paymentsHeld: held }),
  };
}
