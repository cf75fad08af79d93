import { type Queryable, readAgency } from "@fundline/platform";
import { CONTROL_NAMES } from "@fundline/shared";
import { readOpenMonth } from "./books.ts";
import { lastCommit } from "./journal.ts";

export async function statusOfBooks(db: Queryable): Promise<Record<string, string | number>> {
  const commit = await lastCommit(db);
  const { name, controls } = await readAgency(db);
  const off = CONTROL_NAMES.filter((control) => !controls.has(control));
  return {
    ...(name && { agency: name }),
    controlsOff: off.join(", ") || "none",
    openMonth: (await readOpenMonth(db)) ?? "none yet",
    ...(commit && { lastProcessingDate: commit.booked_on }),
    journalRows: Number(commit?.last_seq ?? 0),
  };
}
