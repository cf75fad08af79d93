import { type Cents, fiscalYearOf, lesser, orderedBy, runningSummary } from "@fundline/shared";
import type { Books, Precedent } from "../../books/rules/contract.ts";
import type { ControlRecord } from "../../books/rules/records.ts";
import { type Withdrawal, WITHDRAWN, withdrawnBy } from "../../projects/rules/recoveries.ts";
import type { Tables } from "../../tables/tables.ts";

// Which of a project's collections a reversal undoes.

/** A collection, or what still stands of it. */
interface Collection {
  readonly order: number;
  readonly document: string;
  readonly fiscalYear: number;
  /** Whether it took anything back from the assignment, and how much of that stands. */
  readonly withdrew: boolean;
  readonly withdrawn: Withdrawal;
  amount: Cents;
}

/** A fund's collections that still stand, oldest first, under each of their `likenesses`. */
type Standing = Map<string, Collection[]>;

/** How much of an amount is an earlier year's money, and how much of that goes back up the chain. */
export interface Refund {
  readonly priorYear: Cents;
  readonly withdrawn: Withdrawal;
}

/** What a reversal of this document and amount gives back, and so the most that it may restore. */
export function refundUndone(
  { precedents, tables }: Books,
  { place, facts: { obligatedIn = Infinity } }: ControlRecord,
  document: string,
  amount: Cents,
): Refund {
  const { funds } = replay(precedents.get(place.project) ?? [], tables);
  const standing = funds.get(`${place.program} ${place.fund}`);
  const withdrawn = withdrawnBy({});
  let priorYear = 0n;
  for (const [collection, part] of standing ? partsUndone(standing, document, amount) : []) {
    for (const name of WITHDRAWN) withdrawn[name] += lesser(part, collection.withdrawn[name]);
    if (collection.withdrew || obligatedIn < collection.fiscalYear) priorYear += part;
  }
  return { priorYear, withdrawn };
}

const ANY = "";

/** The closest first: the document and the very amount, the document, the amount, and neither. */
function likenesses(document: string, amount: Cents): string[] {
  const loose = [`${amount}`, ANY];
  return document === "" ? loose : [`${amount}|${document}`, `|${document}`, ...loose];
}

/** Takes from the likest, and of those the latest first. */
function partsUndone(standing: Standing, document: string, amount: Cents): Map<Collection, Cents> {
  const parts = new Map<Collection, Cents>();
  let left = amount;
  for (const likeness of likenesses(document, amount)) {
    const alike = standing.get(likeness) ?? [];
    for (let at = alike.length - 1; at >= 0 && left > 0n; at--) {
      const collection = alike[at] as Collection;
      if (parts.has(collection)) continue;
      const part = lesser(left, collection.amount);
      parts.set(collection, part);
      left -= part;
    }
  }
  return parts;
}

const byOrder = orderedBy(({ order }: Collection) => order);

function add(standing: Standing, collection: Collection): void {
  for (const likeness of likenesses(collection.document, collection.amount)) {
    const alike = standing.get(likeness) ?? [];
    standing.set(likeness, alike);
    byOrder.insert(alike, collection);
  }
}

function reduce(standing: Standing, collection: Collection, part: Cents): void {
  for (const likeness of likenesses(collection.document, collection.amount))
    byOrder.remove(standing.get(likeness) ?? [], collection);
  collection.amount -= part;
  for (const name of WITHDRAWN)
    collection.withdrawn[name] -= lesser(part, collection.withdrawn[name]);
  if (collection.amount > 0n) add(standing, collection);
}

/** A project number's collections, by program and fund. A merge leaves one fund and then enters another. */
const replay = runningSummary(
  () => ({ funds: new Map<string, Standing>(), count: 0, leaving: new Map<string, string>() }),
  (state, { tac, place, document, month, movement }: Precedent, tables: Tables) => {
    const { collected = 0n, assigned = 0n } = movement;
    if (collected === 0n) return;
    const { funds, leaving } = state;
    const key = `${place.program} ${place.fund}`;
    const standing: Standing = funds.get(key) ?? new Map();
    funds.set(key, standing);
    if (tables.tacs.get(tac)?.rule === "merge") {
      const from = leaving.get(place.program) ?? "";
      if (collected < 0n) leaving.set(place.program, key);
      else if (from !== key) {
        for (const collection of funds.get(from)?.get(ANY) ?? []) add(standing, collection);
        funds.delete(from);
      }
    } else if (collected < 0n) {
      for (const [collection, part] of partsUndone(standing, document, -collected))
        reduce(standing, collection, part);
    } else {
      add(standing, {
        order: state.count++,
        document,
        fiscalYear: fiscalYearOf(month),
        withdrew: assigned < 0n,
        withdrawn: withdrawnBy(movement),
        amount: collected,
      });
    }
  },
);
