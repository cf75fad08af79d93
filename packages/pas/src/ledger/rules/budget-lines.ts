import { type Cents, dollars, lesser, type Month, sum } from "@fundline/shared";
import { EXPIRED_AUTHORITY, type Role } from "../../tables/accounts.ts";
import { hasExpired } from "../../tables/appropriations.ts";
import type { Tables } from "../../tables/tables.ts";

/** One account of a fund, in one fiscal year before its closing entries. */
export interface AccountYear {
  readonly account: string;
  /** Net debits before the fiscal year, and during it. */
  readonly opening: Cents;
  readonly change: Cents;
  /** Its credits alone, during the year. */
  readonly credits: Cents;
}

/** An award's net debits: of unpaid orders as the year opened, and then of each account during the year. */
export const AWARD_FIGURES = [
  "brought",
  "ordered",
  "upward",
  "recovered",
  "paid",
  "refunded",
] as const;

export type AwardFigures = Readonly<Record<(typeof AWARD_FIGURES)[number], Cents>>;

/** The lines of the SF-133, in the order of OMB Circular A-11, which for a number is JavaScript's too. */
export const LINES = {
  1000: "Unobligated balance brought forward, October 1",
  1010: "Unobligated balance transferred to other accounts",
  1011: "Unobligated balance transferred from other accounts",
  1012: "Transfers between expired and unexpired accounts",
  1021: "Recoveries of prior-year unpaid obligations",
  1029: "Cancelled and returned to Treasury",
  1033: "Recoveries of prior-year paid obligations",
  1050: "Unobligated balance, total",
  1100: "Appropriation",
  1120: "Appropriation transferred to other accounts",
  1121: "Appropriation transferred from other accounts",
  1160: "Appropriation, total",
  1700: "Spending authority from offsetting collections: collected",
  1701: "Change in uncollected payments",
  1740: "Anticipated collections and reimbursements",
  1750: "Spending authority from offsetting collections, total",
  1900: "Budget authority, total",
  1910: "Total budgetary resources",
  2004: "Direct obligations",
  2104: "Reimbursable obligations",
  2170: "New obligations, unexpired accounts",
  2180: "Upward adjustments, expired accounts",
  2190: "New obligations and upward adjustments",
  2201: "Unobligated: apportioned",
  2203: "Unobligated: apportioned, but only anticipated",
  2301: "Unobligated: exempt from apportionment",
  2403: "Unobligated: unapportioned",
  2412: "Unexpired unobligated balance, end of period",
  2413: "Unobligated: expired",
  2490: "Unobligated balance, end of period",
  2500: "Total status of budgetary resources",
  3000: "Unpaid obligations brought forward, October 1",
  3010: "New obligations, unexpired accounts",
  3011: "Upward adjustments, expired accounts",
  3020: "Outlays, gross",
  3040: "Recoveries of prior-year unpaid obligations, unexpired accounts",
  3041: "Recoveries of prior-year unpaid obligations, expired accounts",
  3050: "Unpaid obligations, end of period",
  4190: "Outlays, net",
} as const;

export type Line = keyof typeof LINES;

export type BudgetLines = Readonly<Record<Line, Cents>>;

/** Each line on the left is the sum of those on the right, where a negative one is taken away. */
export const EQUATIONS: readonly (readonly [Line, readonly number[]])[] = [
  [1050, [1000, 1010, 1011, 1012, 1021, 1029, 1033]],
  [1160, [1100, 1120, 1121]],
  [1750, [1700, 1701, 1740]],
  [1900, [1160, 1750]],
  [1910, [1050, 1900]],
  [2190, [2004, 2104]],
  [2190, [2170, 2180]],
  [2412, [2201, 2203, 2301, 2403]],
  [2490, [2412, 2413]],
  [2500, [2190, 2490]],
  [2500, [1910]],
  [3050, [3000, 3010, 3011, 3020, 3040, 3041]],
  [1021, [-3040, -3041]],
  [4190, [-3020, -1700, -1033]],
];

const NO_ENTRIES = { opening: 0n, change: 0n, credits: 0n };

/** Resources and their status are each worked out from their own accounts, so that their agreeing means something. */
export function budgetLines(
  fundKey: string,
  accounts: readonly AccountYear[],
  month: Month,
  tables: Tables,
  reimbursable: Cents = 0n,
): BudgetLines {
  const inRole = (role: Role) =>
    accounts.filter(({ account }) => tables.accounts.get(account)?.role === role);
  const opening = (role: Role) => sum(inRole(role).map((row) => row.opening));
  const change = (role: Role) => sum(inRole(role).map((row) => row.change));
  const of = (number: string) => accounts.find(({ account }) => account === number) ?? NO_ENTRIES;
  const changeIn = (...numbers: string[]) => sum(numbers.map((number) => of(number).change));

  // In October an expired fund may not have had its closing entries yet.
  const fund = tables.funds.get(fundKey);
  const isExpired = fund !== undefined && hasExpired(fund, month);
  const byAge = (amount: Cents) => (isExpired ? [0n, amount] : [amount, 0n]) as [Cents, Cents];
  const creditIn = (number: string) => (isExpired ? 0n : -of(number).opening - of(number).change);

  // Only the proprietary accounts keep transfers out apart from transfers in, net of reversals.
  const balanceOut = -lesser(changeIn("310300"), of("419000").credits);
  const appropriationOut = -changeIn("310300") - balanceOut;
  const unobligatedBalance = {
    1000: -opening("unobligated"),
    1010: balanceOut,
    1011: changeIn("419000") - balanceOut,
    1012: changeIn("419100"),
    1021: changeIn("487100"),
    1029: changeIn("435000"),
    1033: changeIn("497200"),
  };
  const collections = {
    1700: changeIn("425200"),
    1701: changeIn("422100", "425100"),
    1740: change("anticipated"),
  };
  const notAppropriated = ["417000", "419000", "419100", "422100", "425100", "425200", "435000"];
  const appropriation = {
    1100: change("resource") - changeIn(...notAppropriated),
    1120: appropriationOut,
    1121: changeIn("417000") - appropriationOut,
  };
  const [carried = 0n, appropriated = 0n, collected = 0n] = [
    unobligatedBalance,
    appropriation,
    collections,
  ].map((part) => sum(Object.values(part)));

  const outlays = changeIn("497200") - change("paid");
  const obligations = changeIn("487100") - change("unpaid") + outlays;
  const unobligated = -opening("unobligated") - change("unobligated");
  const expired = isExpired ? unobligated : creditIn(EXPIRED_AUTHORITY);
  const [current, adjusted] = byAge(obligations);
  const [recovered, recoveredExpired] = byAge(-changeIn("487100"));
  const withheld = { 2203: creditIn("459000"), 2301: creditIn("462000"), 2403: creditIn("445000") };
  return {
    ...unobligatedBalance,
    1050: carried,
    ...appropriation,
    1160: appropriated,
    ...collections,
    1750: collected,
    1900: appropriated + collected,
    1910: carried + appropriated + collected,
    2004: obligations - reimbursable,
    2104: reimbursable,
    2170: current,
    2180: adjusted,
    2190: obligations,
    2201: unobligated - expired - sum(Object.values(withheld)),
    ...withheld,
    2412: unobligated - expired,
    2413: expired,
    2490: unobligated,
    2500: obligations + unobligated,
    3000: -opening("unpaid"),
    3010: current,
    3011: adjusted,
    3020: -outlays,
    3040: recovered,
    3041: recoveredExpired,
    3050: -opening("unpaid") - change("unpaid"),
    4190: -change("paid") - changeIn("425200"),
  };
}

/** `lastYear` is left out where balances were merged between the two years. */
export function brokenEquations(lines: BudgetLines, lastYear?: BudgetLines): string[] {
  const term = (line: number) => (line < 0 ? -lines[-line as Line] : lines[line as Line]);
  const sides = EQUATIONS.map(([line, parts]) => ({
    line,
    name: parts.join(" + ").replaceAll("+ -", "- "),
    amount: sum(parts.map(term)),
  }));
  if (lastYear)
    sides.push(
      { line: 1000, name: "last year's 2490", amount: lastYear[2490] },
      { line: 3000, name: "last year's 3050", amount: lastYear[3050] },
    );
  return sides
    .filter(({ line, amount }) => lines[line] !== amount)
    .map(
      ({ line, name, amount }) =>
        `line ${line} (${dollars(lines[line])}) should equal ${name} (${dollars(amount)})`,
    );
}
