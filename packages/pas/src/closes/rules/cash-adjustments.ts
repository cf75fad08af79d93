import { type Cents, magnitude, type Month } from "@fundline/shared";
import { standardTac } from "../../books/rules/books.ts";
import type { Books, Posting } from "../../books/rules/contract.ts";
import { postingsFor } from "../../books/rules/ledger.ts";
import { recordAt } from "../../books/rules/records.ts";
import { event } from "../../books/rules/rule.ts";
import { ledgerPlace, type SystemEntry } from "../../books/rules/system-entries.ts";
import { partsOf, type Schedule, type ScheduleKind } from "../../schedules/rules/schedules.ts";
import { USUAL } from "../../tables/tacs.ts";

// PAS 5-7: at month-end, cash is put back to what Treasury has confirmed.

/** Money that the books have moved and Treasury has not yet. */
export interface InTransit {
  readonly kind: ScheduleKind;
  readonly fund: string;
  readonly region: string;
  readonly amount: Cents;
}

export function inTransit(schedules: readonly Schedule[]): InTransit[] {
  return schedules.flatMap((schedule) =>
    schedule.confirmedOn ? [] : partsOf(schedule).map((part) => ({ kind: schedule.kind, ...part })),
  );
}

const ADJUSTMENTS = {
  disbursement: ["496", USUAL],
  deposit: ["498", "deposit"],
  "returned-check": ["498", "returned-check"],
} as const;

/** A fund that has been merged is adjusted in its M account. */
function successor({ records }: Books, fund: string): string {
  return recordAt(records, ledgerPlace(fund, "")).facts.mergedInto ?? fund;
}

/** One 496 or 498 for each fund, region and kind. */
export function adjustments(
  books: Books,
  unconfirmed: readonly InTransit[],
  month: Month,
): SystemEntry[] {
  const totals = new Map<string, InTransit>();
  for (const item of unconfirmed) {
    const fund = successor(books, item.fund);
    const key = `${fund} ${item.region} ${item.kind}`;
    totals.set(key, { ...item, fund, amount: item.amount + (totals.get(key)?.amount ?? 0n) });
  }
  return [...totals]
    .toSorted(([a], [b]) => (a < b ? -1 : 1))
    .filter(([, { amount }]) => amount !== 0n)
    .map(([, { kind, fund, region, amount }]) => {
      const [tac, postingCase] = ADJUSTMENTS[kind];
      const postings = postingsFor(
        [event(standardTac(books, tac), amount, postingCase)],
        books.tables,
        fund,
        month,
      );
      return { tac, place: ledgerPlace(fund, region), amount: magnitude(amount), postings };
    });
}

/** An adjustment as the journal has it. */
export interface Adjusted {
  readonly tac: string;
  readonly fund: string;
  readonly region: string;
  readonly amount: Cents;
  readonly postings: readonly Posting[];
}

/** The very postings that were made, turned round, whatever the TAC table now says. */
export function reversalOf(
  books: Books,
  { tac, fund, region, amount, postings }: Adjusted,
): SystemEntry {
  return {
    tac: `${tac}R`,
    place: ledgerPlace(successor(books, fund), region),
    amount,
    postings: postings.map((made) => ({ ...made, debit: made.credit, credit: made.debit })),
  };
}
