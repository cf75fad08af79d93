import {
  type Cents,
  firstDayOf,
  firstMonthOf,
  fiscalYearOf,
  type Month,
  plainAmount,
} from "@fundline/shared";
import { type Balances, STAGE_TACS } from "../../books/rules/balances.ts";
import type { Books, Check, Financial, Source } from "../../books/rules/contract.ts";
import { precedentsOf } from "../../books/rules/precedents.ts";
import {
  type ControlRecord,
  describePlace,
  type Place,
  recordAt,
} from "../../books/rules/records.ts";
import { effectiveDate, NOTHING, placeOf } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import type { ChunkBody } from "../../input/split.ts";
import { takesNoAmount, type Transaction } from "../../input/transaction.ts";
import { cancelsGrant } from "../../projects/rules/stages.ts";
import { fundColumns } from "../../tables/appropriations.ts";
import type { Program } from "../../tables/programs.ts";
import { type AccountSymbol, spellSymbol } from "../../tables/symbols.ts";
import type { Tables } from "../../tables/tables.ts";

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

/** Whether a fund's contracts are repeated: it is the year's own, or has no year. */
export function recurs(fund: string, { recurring }: Program, year: number): boolean {
  const { fiscal_year, year: digit } = fundColumns(fund);
  return recurring && (digit === "X" || fiscal_year === `${year}`);
}

/**
 * Next year's contract for a project, given its journal rows in order. A year's own fund repeats the
 * contract as it stands, and a no-year fund what this year added. After a cancellation, only what
 * has been awarded since is repeated.
 */
export function recurringContract(
  { place, facts }: Pick<ControlRecord, "place" | "facts">,
  rows: readonly (GrantEntry & { readonly isOpening?: boolean })[],
  program: Program,
  year: number,
): RecurringContract | undefined {
  if (facts.closedOn || facts.purgedIn || !recurs(place.fund, program, year)) return undefined;
  const since = fundColumns(place.fund).year === "X" ? firstMonthOf(year) : "";
  let [amount, unpaid, cancelled] = [0n, 0n, false];
  for (const { modifier, month, movement, isOpening } of rows) {
    const change = movement[program.lastStage] ?? 0n;
    unpaid += change - (movement.disbursed ?? 0n);
    // An opening balance is all that was ever awarded, and says nothing of one year's contract.
    if (isOpening) continue;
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
  tables?: Tables,
): ChunkBody {
  return contracts.map(({ place: { fund, ...place }, program, amount }, at) => {
    const noYear = fundColumns(fund).year === "X";
    const own = tables?.funds.get(fund);
    return [
      at + 1,
      1,
      {
        batch,
        tac: STAGE_TACS[program.lastStage] + (noYear ? "F" : "N"),
        ...place,
        ...(own?.hasSymbol
          ? { fund: spellSymbol(aYearOn(own.symbol)) }
          : { year: noYear ? "X" : `${(year + 1) % 10}` }),
        amount: plainAmount(amount),
        date: firstDayOf(firstMonthOf(year + 1)),
      },
    ];
  });
}

function aYearOn(symbol: AccountSymbol): AccountSymbol {
  const next = (year: string) => year && `${Number(year) + 1}`;
  return { ...symbol, firstYear: next(symbol.firstYear), lastYear: next(symbol.lastYear) };
}

/** The file name of the batch that opens `year`. Stored books know their recurring contracts by it. */
export function recurringFile(year: number): string {
  return `recurring contracts for fiscal ${year}`;
}

/** A recurring contract may wait months for funds, and by then its grant may have ended or moved. */
export const checkRecurring: Check = (t, _, books) => {
  if (!mayRecur(t)) return NOTHING;
  const year = fiscalYearOf(effectiveDate(t));
  const detail = changeSinceClose(t, year, books);
  const generated =
    detail !== undefined &&
    [...books.batches.values()].some(
      ({ number, file, waiting }) =>
        number === t.batch && waiting > 0 && file === recurringFile(year),
    );
  return generated ? [{ code: "GRANT-CHANGED", detail }] : NOTHING;
};

function changeSinceClose(t: Financial, year: number, books: Books): string | undefined {
  const named = placeOf(t);
  const isRepeated = (fund: string) =>
    t.fund.year !== "X" && fundColumns(fund).fiscal_year === `${year - 1}`;
  // The rows of stored books may lack `cancelledIn`.
  const ended = precedentsOf(books, named).findLast(
    ({ place, month, modifier, facts }) =>
      (isRepeated(place.fund) || place.fund === t.fund.key) &&
      month >= firstMonthOf(year) &&
      (facts?.cancelledIn !== undefined || takesNoAmount(modifier)),
  );
  if (ended)
    return `a ${ended.tac}${ended.modifier} ended the grant in ${ended.place.fund} in ${ended.month}`;
  const { exists, place } = recordAt(books.records, named);
  return exists && (place.region !== named.region || place.area !== named.area)
    ? `the project is now in ${describePlace({ ...place, project: "" })}`
    : undefined;
}

/** Whether a transaction has the program and date of a contract that September's close repeats. */
export function mayRecur({ program, values }: Transaction): boolean {
  return program?.recurring === true && values.date?.endsWith("-10-01") === true;
}

/** A person may let through a recurring contract whose grant has changed. */
export function unlessReleased(
  _t: Financial,
  findings: readonly Finding[],
  { releasedAfter }: Source,
) {
  return releasedAfter === undefined
    ? findings
    : findings.filter(({ code }) => code !== "GRANT-CHANGED");
}
