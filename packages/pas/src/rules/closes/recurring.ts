import { type Cents, firstDayOf, firstMonthOf, type Month, plainAmount } from "@fundline/shared";
import type { ChunkBody } from "../../input/split.ts";
import type { Program } from "../../tables/programs.ts";
import { type Balances, STAGE_TACS } from "../balances.ts";
import type { ControlRecord, Place } from "../records.ts";
import { cancelsGrant } from "../tacs/stages.ts";

// PAS 5-8b: a recurring program contracts for the same amounts every year.

export interface RecurringContract {
  readonly place: Place;
  readonly program: Program;
  readonly amount: Cents;
}

/** What is needed of a project's journal row. */
export interface GrantEntry {
  readonly modifier: string;
  readonly month: Month;
  readonly movement: Balances;
}

/** The year's own fund, and the no-year fund. */
export function recurringFunds({ appropriation, recurring }: Program, year: number): string[] {
  return recurring ? [`${appropriation}/${year}`, `${appropriation}/X`] : [];
}

/**
 * Next year's contract for a project, given its journal rows in order. A year's own fund repeats the
 * contract as it stands, and a no-year fund what this year added. After a cancellation, only what
 * has been awarded since is repeated.
 */
export function recurringContract(
  { place, facts }: Pick<ControlRecord, "place" | "facts">,
  rows: readonly GrantEntry[],
  program: Program,
  year: number,
): RecurringContract | undefined {
  if (facts.closedOn || facts.purgedIn || !recurringFunds(program, year).includes(place.fund))
    return undefined;
  const since = place.fund.endsWith("X") ? firstMonthOf(year) : "";
  let [amount, unpaid, cancelled] = [0n, 0n, false];
  for (const { modifier, month, movement } of rows) {
    const change = movement[program.lastStage] ?? 0n;
    unpaid += change - (movement.disbursed ?? 0n);
    if (cancelsGrant(modifier, change, unpaid)) [amount, cancelled] = [0n, true];
    // A collection, or its reversal, awards nothing to a grant that has ended.
    else if (month >= since && !(cancelled && movement.disbursed)) amount += change;
  }
  return amount > 0n ? { place, program, amount } : undefined;
}

/** An ordinary batch dated 1 October, so it waits for the new year and posts only where that has funds. */
export function recurringBatch(
  contracts: readonly RecurringContract[],
  batch: string,
  year: number,
): ChunkBody {
  return contracts.map(({ place: { fund, ...place }, program, amount }, at) => {
    const noYear = fund.endsWith("X");
    return [
      at + 1,
      1,
      {
        batch,
        tac: STAGE_TACS[program.lastStage] + (noYear ? "F" : "N"),
        ...place,
        year: noYear ? "X" : `${(year + 1) % 10}`,
        amount: plainAmount(amount),
        date: firstDayOf(firstMonthOf(year + 1)),
      },
    ];
  });
}
