import type { Queryable } from "@fundline/platform";
import { readOpenMonth } from "./books.ts";
import { lastCommit } from "./journal.ts";

export async function statusOfBooks(db: Queryable): Promise<Record<string, string | number>> {
  const commit = await lastCommit(db);
  return {
    openMonth: (await readOpenMonth(db)) ?? "none yet",
    ...(commit && { lastProcessingDate: commit.booked_on }),
    journalRows: Number(commit?.last_seq ?? 0),
  };
}
