import { counted, dollars, lastDayOf, sum } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { enterBySystem } from "../../books/rules/system-entries.ts";
import { adjustments, type InTransit } from "./cash-adjustments.ts";

const UNCONFIRMED = { "496": "disbursements", "498": "deposits" };

/** Enters the open month's cash adjustments, and gives a note on each kind. */
export function adjustCash(
  books: Books,
  submissionId: number,
  unconfirmed: readonly InTransit[],
): string[] {
  const month = books.openMonth;
  const entries = adjustments(books, unconfirmed, month);
  for (const entry of entries)
    enterBySystem(books, { submissionId, month, effectiveOn: lastDayOf(month) }, entry);

  return Object.entries(UNCONFIRMED).flatMap(([tac, what]) => {
    const made = entries.filter((entry) => entry.tac === tac);
    const total = dollars(sum(made.map(({ amount = 0n }) => amount)));
    return made.length > 0
      ? `Unconfirmed ${what} (${tac}): ${counted(made.length, "entry", "entries")} for ${total}, reversed in the next month.`
      : [];
  });
}
