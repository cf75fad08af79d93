import { type Cents, type Day, dollars, greater, plainAmount } from "@fundline/shared";
import type { FieldName } from "../../cards/fields.ts";
import type { Code, Finding } from "../../cards/findings.ts";
import { isBlank } from "../../input/field-edits.ts";
import type { Transaction } from "../../input/transaction.ts";
import { type Tac, USUAL } from "../../tables/tacs.ts";
import type { Balances } from "./balances.ts";
import type { Books, Effect, Financial, LedgerEvent, Proposal } from "./contract.ts";
import type { ControlRecord, Facts, Place } from "./records.ts";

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

/** With no schedule number the system pays; with one, the payment was made by hand (PAS 6-28a). */
export function isSystemPaid(t: Financial): boolean {
  return isBlank(t, "schedule");
}

/** Once a fund has been merged, its year is M. */
export function mergedAway({ fund }: Financial, { records }: Books): Proposal | undefined {
  if (fund.fiscalYear === undefined || !records.get(fund.key)?.facts.mergedInto) return undefined;
  return refuse({
    code: "235",
    field: "year",
    detail: `fund ${fund.name} has been merged; use the year M`,
  });
}

const IN_COLUMNS: ReadonlySet<string> = new Set<FieldName>([
  "program",
  "year",
  "fund",
  "allotment",
  "region",
  "area",
  "project",
  "document",
  "schedule",
  "amount",
  "date",
]);

/** The entered fields that the journal has no column for, in one spelling. */
export function detailsOf({ values }: Transaction): string | null {
  let details: [string, string][] | undefined;
  for (const field in values) {
    const value = values[field as FieldName];
    if (!IN_COLUMNS.has(field) && value !== 0n) (details ??= []).push([field, String(value)]);
  }
  return details ? JSON.stringify(Object.fromEntries(details.toSorted())) : null;
}
