import { type Cents, type Day, dollars, greater, plainAmount } from "@fundline/shared";
import type { Code, Finding } from "../catalogue/index.ts";
import type { Transaction } from "../input/transaction.ts";
import type { Fund } from "../tables/appropriations.ts";
import type { Program } from "../tables/programs.ts";
import { type Tac, USUAL } from "../tables/tacs.ts";
import type { Balances } from "./balances.ts";
import type { Books, Posted, Source } from "./books.ts";
import type { ControlRecord, Facts, Place } from "./records.ts";

/** A financial transaction that reads well enough to be tried against the books. */
export interface Financial extends Transaction {
  readonly program: Program;
  readonly fund: Fund;
}

/** A recorded code of Appendix 4, such as 153G, with its unsigned amount. */
export interface Entry {
  readonly tac: string;
  readonly amount: Cents;
}

/** One case of a TAC's postings, for a signed amount. */
export interface LedgerEvent {
  readonly tac: Tac;
  readonly postingCase: string;
  readonly amount: Cents;
}

/** What a transaction would do to one record. It becomes one row of the journal. */
export interface Effect {
  readonly record: ControlRecord;
  readonly entries: readonly Entry[];
  readonly movement: Balances;
  readonly events: readonly LedgerEvent[];
  readonly facts?: Facts;
  /** For an entry on a fund's own record: the region whose ledger takes it. */
  readonly region?: string;
  /** Whether it only goes with the main effect, so that the entered amount and document are not its own. */
  readonly generated?: boolean;
  /** The transaction as the checks should see it, for an effect on another program's record. */
  readonly as?: Financial;
  /** The part of its schedule's total that Treasury has to move, where that is not all of it. */
  readonly inTransit?: Cents;
  /** What it does to the payments, once it has posted. */
  readonly alongside?: (posted: Posted, source: Source) => void;
}

export interface Proposal {
  readonly findings: readonly Finding[];
  readonly effects: readonly Effect[];
}

/** Says what a transaction would do, and why it may not. A rule changes nothing. */
export type Rule = (t: Financial, books: Books) => Proposal;

/** Looks over an effect, whichever rule proposed it. */
export type Check = (t: Financial, effect: Effect, books: Books) => readonly Finding[];

export const NOTHING: readonly never[] = [];

export function propose(effect: Effect, findings: readonly Finding[] = NOTHING): Proposal {
  return { findings, effects: [effect] };
}

export function refuse(...findings: Finding[]): Proposal {
  return { findings, effects: NOTHING };
}

export function shortfall(code: Code, requested: Cents, room: Cents, field = "amount"): Finding {
  const available = greater(room, 0n);
  return {
    code,
    field,
    requested: plainAmount(requested),
    available: plainAmount(available),
    detail: `${dollars(requested)} requested, ${dollars(available)} available`,
  };
}

export function placeOf({ fund, program, values }: Financial): Place {
  const { allotment = "", region = "", area = "", project = "" } = values;
  return { fund: fund.key, allotment, program: program.code, region, area, project };
}

export function isReversal(t: Transaction): boolean {
  return t.modifier === "R";
}

export function signed(t: Transaction, amount = t.amount): Cents {
  return isReversal(t) ? -amount : amount;
}

/** A second amount is always a part of the first. */
export function secondAmountFault({ amount, values: { amount_2 = 0n } }: Transaction): Finding[] {
  return amount_2 > amount
    ? [
        {
          code: "007",
          field: "amount_2",
          detail: `${dollars(amount_2)} against ${dollars(amount)}`,
        },
      ]
    : [];
}

export function effectiveDate(t: Transaction): Day {
  return t.values.date ?? t.arrivedOn;
}

export function event(tac: Tac, amount: Cents, postingCase = USUAL): LedgerEvent {
  return { tac, postingCase, amount };
}

/** The effect of a transaction that records one entry and makes its TAC's usual postings. */
export function plainEffect(
  t: Transaction,
  record: ControlRecord,
  movement: Balances,
  facts?: Facts,
): Effect {
  return {
    record,
    entries: [{ tac: t.tac.code + t.modifier, amount: t.amount }],
    movement,
    events: [event(t.tac, signed(t))],
    facts,
  };
}
