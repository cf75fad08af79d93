import { type Cents, fiscalYearOf, lesser } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { precedentsOf } from "../../books/rules/precedents.ts";
import type { ControlRecord } from "../../books/rules/records.ts";

// Which of a project's collections a reversal undoes.

/** A collection, or what still stands of it. */
interface Collection {
  fund: string;
  readonly document: string;
  readonly priorYear: boolean;
  amount: Cents;
  /** What it took back from the assignment. */
  withdrawn: Cents;
}

/** How much of an amount is an earlier year's money, and how much of that leaves the assignment. */
export interface Refund {
  readonly priorYear: Cents;
  readonly withdrawn: Cents;
}

/** What a reversal of this document and amount gives back, and so the most that it may restore. */
export function refundUndone(
  books: Books,
  { place, facts: { obligatedIn = Infinity } }: ControlRecord,
  document: string,
  amount: Cents,
): Refund {
  const standing: Collection[] = [];
  const inFund = (fund: string) => standing.filter((collection) => collection.fund === fund);
  let leaving = "";
  for (const row of precedentsOf(books, place)) {
    const { collected = 0n, assigned = 0n } = row.movement;
    const { fund } = row.place;
    if (collected === 0n) continue;
    if (books.tables.tacs.get(row.tac)?.rule === "merge") {
      if (collected < 0n) leaving = fund;
      else for (const collection of inFund(leaving)) collection.fund = fund;
    } else if (collected < 0n) undo(inFund(fund), row.document, -collected);
    else {
      const priorYear = assigned < 0n || obligatedIn < fiscalYearOf(row.month);
      standing.push({
        fund,
        document: row.document,
        priorYear,
        amount: collected,
        withdrawn: -assigned,
      });
    }
  }
  return undo(inFund(place.fund), document, amount);
}

/** Takes first from those with the document, then from one of the very amount, and the latest first. */
function undo(collections: readonly Collection[], document: string, amount: Cents): Refund {
  const likeness = (collection: Collection) =>
    2 * Number(document !== "" && collection.document === document) +
    Number(collection.amount === amount);
  let [left, priorYear, withdrawn] = [amount, 0n, 0n];
  for (const collection of collections.toReversed().toSorted((a, b) => likeness(b) - likeness(a))) {
    const part = lesser(left, collection.amount);
    const restored = lesser(part, collection.withdrawn);
    collection.amount -= part;
    collection.withdrawn -= restored;
    left -= part;
    withdrawn += restored;
    if (collection.priorYear) priorYear += part;
  }
  return { priorYear, withdrawn };
}
