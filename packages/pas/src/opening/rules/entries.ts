import { type Cents, fiscalYearOf } from "@fundline/shared";
import { type BalanceName, type Balances, type Level } from "../../books/rules/balances.ts";
import { standardTac } from "../../books/rules/books.ts";
import type { Books } from "../../books/rules/contract.ts";
import { postingsFor } from "../../books/rules/ledger.ts";
import { depthOf, type Place, placeAt, recordKey } from "../../books/rules/records.ts";
import { event } from "../../books/rules/rule.ts";
import {
  type Closing,
  enterBySystem,
  OPENING,
  type SystemEntry,
} from "../../books/rules/system-entries.ts";
import type { ControlLevel } from "../../tables/programs.ts";
import type { Award } from "./awards.ts";
import type { Unobligated } from "./funds.ts";

// Opening balances are entered as a year's closing would have left them. The funding records come
// first, each with the total of what stands at it and below it, and then a row for each award.

/** The funding chain, each balance with the depth of the record that takes it. */
const CHAIN: readonly (readonly [BalanceName, number])[] = [
  ["authorized", 0],
  ["realized", 0],
  ["apportioned", 0],
  ["allotted", 2],
  ["assigned", 3],
  ["subassigned", 4],
];

/** How far down the chain an award's money came. */
const DRAWN_AT: Record<ControlLevel, number> = {
  subassignment: 4,
  assignment: 3,
  program: 2,
  allotment: 2,
  apportionment: 0,
};

const LIMITED_AT: Partial<Record<Level | "state", number>> = {
  program: 2,
  state: 2,
  region: 3,
  area: 4,
};

/** Amounts by the case of the opening TAC's postings. */
type Ledgered = Record<string, Cents>;

interface Funding {
  readonly place: Place;
  readonly movement: Balances;
  readonly ledgered: Ledgered;
}

function fundingOf(
  books: Books,
  money: readonly Unobligated[],
  awards: readonly Award[],
): Funding[] {
  const records = new Map<string, Funding>();
  const at = (within: Place, depth: number) => {
    const place = placeAt(within, depth);
    const funding = records.get(recordKey(place)) ?? { place, movement: {}, ledgered: {} };
    records.set(recordKey(place), funding);
    return funding;
  };
  const add = (totals: Partial<Ledgered>, name: string, amount: Cents) =>
    (totals[name] = (totals[name] ?? 0n) + amount);
  const handDown = (place: Place, depth: number, amount: Cents, isApportioned = true) => {
    for (const [name, own] of CHAIN)
      if (own <= depth && (isApportioned || name !== "apportioned"))
        add(at(place, own).movement, name, amount);
  };

  for (const { place, amount, isApportioned } of money) {
    handDown(place, depthOf(place), amount, isApportioned);
    const standing = place.program ? "allotted" : isApportioned ? "apportioned" : "unapportioned";
    for (const name of [standing, "cash"]) add(at(place, 0).ledgered, name, amount);
  }
  for (const { place, program, obligated } of awards) {
    handDown(place, DRAWN_AT[program.control], obligated);
    for (const level of program.limitations) {
      const state = books.tables.areas.get(place.region + place.area)?.state;
      const name = level === "state" ? state && `state_limit:${state}` : `${level}_limit`;
      if (name) add(at(place, LIMITED_AT[level] ?? 0).movement, name, obligated);
    }
  }
  return [...records.values()].toSorted((a, b) => depthOf(a.place) - depthOf(b.place));
}

export function enterOpening(
  books: Books,
  closing: Closing,
  money: readonly Unobligated[],
  awards: readonly (Award & { line: number })[],
): void {
  const tac = standardTac(books, OPENING);
  const enter = (entry: Omit<SystemEntry, "tac">, ledgered: Ledgered) => {
    const events = Object.entries(ledgered).map(([name, amount]) => event(tac, amount, name));
    const postings = postingsFor(events, books.tables, entry.place.fund, books.openMonth);
    enterBySystem(books, closing, { ...entry, tac: OPENING, postings });
  };

  const facts = { appropriatedIn: fiscalYearOf(books.openMonth) - 1 };
  for (const { place, movement, ledgered } of fundingOf(books, money, awards)) {
    const [amount] = Object.values(movement);
    enter({ place, amount, movement, facts: depthOf(place) === 0 ? facts : undefined }, ledgered);
  }
  for (const { line, place, obligated, unpaid, balances, facts: own } of awards) {
    const ledgered = { unpaid, cash: unpaid, receivable: balances.billed ?? 0n };
    enter({ line, place, amount: obligated, movement: balances, facts: own }, ledgered);
  }
}
