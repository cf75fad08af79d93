import { type Cents, greater, lesser, magnitude } from "@fundline/shared";
import type { BalanceName, Balances } from "../../books/rules/balances.ts";
import { standardTac } from "../../books/rules/books.ts";
import type { Books, Entry, Financial, LedgerEvent } from "../../books/rules/contract.ts";
import { above, balance, type ControlRecord } from "../../books/rules/records.ts";
import { event } from "../../books/rules/rule.ts";
import { unobligated } from "../../funding/rules/obligations.ts";
import { hasExpired } from "../../tables/appropriations.ts";
import type { Program } from "../../tables/programs.ts";

// An earlier year's money does not stay with the field. It goes back up to the allotment or, where
// apportionments are yearly, to the fund, where it waits for a new one.

/** What a recovery takes from each step of the funding chain. */
export type Withdrawal = Record<(typeof STEPS)[number][0], Cents>;

const STEPS = [
  ["subassigned", "082"],
  ["assigned", "080"],
  ["allotted", "040"],
  ["apportioned", "030"],
] as const;

export const WITHDRAWN = STEPS.map(([name]) => name);

export function withdrawnBy(movement: Balances): Withdrawal {
  return Object.fromEntries(WITHDRAWN.map((name) => [name, -(movement[name] ?? 0n)])) as Withdrawal;
}

/** An override or an upward adjustment may have given a project more than its office was ever assigned. */
function fromTheField({ control }: Program, project: ControlRecord, amount: Cents): Withdrawal {
  const subassigned =
    control === "subassignment"
      ? lesser(amount, balance(above(project, "area"), "subassigned"))
      : 0n;
  const assigned =
    control === "assignment"
      ? lesser(amount, balance(above(project, "region"), "assigned"))
      : subassigned;
  return { subassigned, assigned, allotted: 0n, apportioned: 0n };
}

export function withdrawalOf(
  { program, fund }: Financial,
  project: ControlRecord,
  recovered: Cents,
  { tables, openMonth }: Books,
): Withdrawal {
  const isYearly = tables.agency.controls.has("yearly-apportionment");
  if (!isYearly || fund.exempt || hasExpired(fund, openMonth))
    return fromTheField(program, project, recovered);

  // Each step gives up what it has not handed further down, and an overdraft is made good first.
  const free = greater(unobligated(project, program, tables) + recovered, 0n);
  const spare = (at: ControlRecord, name: BalanceName, handedDown: Cents) =>
    greater(lesser(lesser(recovered, free), balance(at, name) - handedDown), 0n);
  const [area, region] = [above(project, "area"), above(project, "region")];
  const [own, whole] = [above(project, "program"), above(project, "fund")];
  const subassigned = spare(area, "subassigned", 0n);
  const assigned = spare(region, "assigned", balance(region, "subassigned") - subassigned);
  const allotted = spare(own, "allotted", balance(own, "assigned") - assigned);
  const held = balance(whole, "allotted") - allotted + balance(whole, "unfunded");
  return { subassigned, assigned, allotted, apportioned: spare(whole, "apportioned", held) };
}

/** Adds a withdrawal to an effect or, with a sign of -1, its undoing. Gives what the ledger records of it. */
export function withdraw(
  books: Books,
  withdrawal: Withdrawal,
  sign: bigint,
  { movement, entries }: { movement: Balances; entries: Entry[] },
): LedgerEvent[] {
  for (const [name, tac] of STEPS) {
    const amount = sign * withdrawal[name];
    if (amount === 0n) continue;
    movement[name] = -amount;
    entries.push({ tac: tac + (amount > 0n ? "RG" : "G"), amount: magnitude(amount) });
  }
  const waiting = sign * withdrawal.apportioned;
  return waiting === 0n
    ? []
    : [event(standardTac(books, "040"), -waiting), event(standardTac(books, "030"), -waiting)];
}
