import { type Cents, monthOf, runningSummary, sum } from "@fundline/shared";
import type { Balances } from "../../books/rules/balances.ts";
import type { Check, Precedent } from "../../books/rules/contract.ts";
import { above, balance, below, type ControlRecord } from "../../books/rules/records.ts";
import { effectiveDate, isReversal, NOTHING, shortfall } from "../../books/rules/rule.ts";
import type { Code, Finding } from "../../cards/findings.ts";
import { takesNoAmount } from "../../input/transaction.ts";
import { hasExpired, hasNotBegun } from "../../tables/appropriations.ts";
import type { Program, ProgramStage } from "../../tables/programs.ts";
import type { Tables } from "../../tables/tables.ts";
import {
  drawnFrom,
  drawsOnApportionment,
  inHand,
  obligatesFrom,
  type Pool,
  roomIn,
} from "./control-levels.ts";

// No obligation without funds, whichever stage uses up the subassignment.

/** What is left to obligate of the allotment, or apportionment, that a record draws on. */
export function unobligated(record: ControlRecord, program: Program, tables: Tables): Cents {
  return roomIn(obligatesFrom(program), "obligated", record, tables);
}

/** All that a fund has received and not obligated. Once it has expired, nothing else bounds it. */
export function expiredBalance(record: ControlRecord, { programs }: Tables): Cents {
  const fund = above(record, "fund");
  const obligations = below(fund, "program").map((own) =>
    balance(own, programs.get(own.place.program)?.obligationPoint ?? "obligated"),
  );
  return inHand(fund.balances) - sum(obligations);
}

/** Whether a project's reservation carries an X, after one more of its entries. */
export function reservedByOverride(
  before: boolean,
  { modifier, movement }: Pick<Precedent, "modifier" | "movement">,
): boolean {
  return modifier.endsWith("X") && !movement.obligated ? true : before && !takesNoAmount(modifier);
}

/** The same of a project number, by program and fund. */
const overridden = runningSummary(
  () => new Map<string, boolean>(),
  (carried, row: Precedent) => {
    const key = `${row.place.program} ${row.place.fund}`;
    carried.set(key, reservedByOverride(carried.get(key) ?? false, row));
  },
);

/** An X on the transaction itself is applied later, with the X for the subassignment. */
export const checkAllotment: Check = (t, { record, movement, generated }, books) => {
  const { program, fund } = t;
  const { tables } = books;
  if (record.depth > 2 && (generated || (movement[program.obligationPoint] ?? 0n) <= 0n))
    return NOTHING;
  const beyond = (level: Pool, code: Code): Finding[] => {
    const requested = drawnFrom(level, "obligated", program, record, movement);
    const available = requested > 0n ? roomIn(level, "obligated", record, tables) : requested;
    return requested > available ? [shortfall(code, requested, available)] : [];
  };
  const own = obligatesFrom(program);

  if (!record.place.project) {
    const code = (movement.allotted ?? 0n) > 0n ? "010" : "012";
    const shared = own !== "apportionment" && drawsOnApportionment(record, tables);
    return [...beyond(own, code), ...(shared ? beyond("apportionment", code) : [])].slice(0, 1);
  }
  if (hasExpired(fund, books.openMonth)) return NOTHING;
  const findings = beyond(own, "OVER-ALLOTMENT");
  const excused =
    findings.length > 0 &&
    !movement.reserved &&
    overridden(books.precedents.get(record.place.project) ?? []).get(
      `${record.place.program} ${fund.key}`,
    );
  return excused ? NOTHING : findings;
};

export const checkExpiredBalance: Check = (t, { record, movement, generated }, books) => {
  if (generated || !hasExpired(t.fund, books.openMonth)) return NOTHING;
  const requested = (movement[t.program.obligationPoint] ?? 0n) - inHand(movement);
  if (requested <= 0n) return NOTHING;
  const available = expiredBalance(record, books.tables);
  const code = record.place.project ? "EXPIRED-BALANCE" : movement.realized ? "008" : "012";
  return requested > available ? [shortfall(code, requested, available)] : NOTHING;
};

/** Whether a movement obligates, pays from or transfers a fund's money. */
export function usesFund(movement: Balances, obligationPoint: ProgramStage): boolean {
  const raises = (movement[obligationPoint] ?? 0n) > 0n || (movement.disbursed ?? 0n) > 0n;
  return raises || movement.transferred !== undefined;
}

export const checkFirstYear: Check = (t, { record, movement }, { tables, today, openMonth }) => {
  const fund = record.place.fund === t.fund.key ? t.fund : tables.funds.get(record.place.fund);
  if (fund?.fiscalYear === undefined || !usesFund(movement, t.program.obligationPoint))
    return NOTHING;
  // Stored books may hold a transfer that came too soon, and can take it back.
  const [held, change] = [balance(record, "transferred"), movement.transferred ?? 0n];
  if (isReversal(t) && held * change < 0n && held * (held + change) >= 0n) return NOTHING;

  const dated = effectiveDate(t);
  if (!hasNotBegun(fund, monthOf(today), openMonth, monthOf(dated))) return NOTHING;
  const begins = `fund ${fund.name} begins on ${fund.fiscalYear - 1}-10-01`;
  return [
    hasNotBegun(fund, monthOf(dated))
      ? { code: "FUND-NOT-BEGUN", field: "date", detail: `${begins}, and this is dated ${dated}` }
      : { code: "FUND-NOT-BEGUN", field: "year", detail: begins },
  ];
};
