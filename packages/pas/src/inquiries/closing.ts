import type { Queryable } from "@fundline/platform";
import type { Day } from "@fundline/shared";
import { readOpenMonth } from "../books/store/books.ts";
import { readLastSeq } from "../books/store/journal.ts";
import { readClosedOn } from "../books/store/periods.ts";
import { cutOffOf, whyYearStaysOpen } from "../closes/rules/refusals.ts";
import { yearToClose } from "../closes/rules/year-end.ts";

export const hasEntries = async (db: Queryable) => (await readLastSeq(db)) > 0;

export interface NextClose {
  readonly routine: "month-end" | "year-end";
  readonly openMonth: string;
  /** The month or the fiscal year, in words. */
  readonly name: string;
  /** The first day on which it may be made. */
  readonly from?: Day;
}

/** Nothing, until the books have been opened. A year that is owed comes before its October. */
export async function nextClose(db: Queryable): Promise<NextClose | undefined> {
  const openMonth = await readOpenMonth(db);
  if (!openMonth) return undefined;
  return whyYearStaysOpen(await readClosedOn(db), openMonth)
    ? { routine: "month-end", openMonth, name: openMonth, from: cutOffOf(openMonth) }
    : { routine: "year-end", openMonth, name: `fiscal ${yearToClose(openMonth)}` };
}
