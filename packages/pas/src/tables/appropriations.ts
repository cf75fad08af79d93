import {
  type Day,
  fiscalYearOf,
  matching,
  type Month,
  prose,
  type TableColumn,
  type TableDefinition,
  type TableRow,
  yesOrNo,
} from "@fundline/shared";
import { derivedSymbol, fundKeyOf, fundRowCompleter } from "./fund-rows.ts";
import { type AccountSymbol, readSymbol } from "./symbols.ts";

/** One year's money of an appropriation, or its no-year (X) or merged (M) account. */
export interface Fund {
  /**
   * `0162/1988` or `0162/X`. It holds the whole year, so a year digit can come round again, and
   * then whatever tells it from another fund with that account and year, as in `0162/2017-2019`.
   */
  readonly key: string;
  readonly symbol: AccountSymbol;
  /** False where the symbol is only derived from the other columns and Headquarters' station. */
  readonly hasSymbol: boolean;
  /** How a message names it: by its symbol, if it was given one. */
  readonly name: string;
  readonly appropriation: string;
  /** As on a card: a digit, X or M. */
  readonly year: string;
  readonly fiscalYear: number | undefined;
  /** The last fiscal year in which it may be obligated. */
  readonly availableThrough: number | undefined;
  readonly title: string;
  /** Whether it is exempt from apportionment. */
  readonly exempt: boolean;
}

/** In the place of a fund's key: Treasury's receipt account for what comes in after a fund has closed. */
export const MISCELLANEOUS_RECEIPTS = "3200/R";

export const appropriationColumn: TableColumn = {
  name: "appropriation",
  about: "The appropriation number",
  digits: 4,
  code: "222",
  schema: matching(/^[0-9A-Z][0-9A-Z.-]{3,11}$/, "a number such as 0162"),
};

const wholeYear = matching(/^(19|2\d)\d\d$/, "a four-digit year");

export const appropriations: TableDefinition = {
  name: "appropriations",
  title: "Appropriation Symbol Table (AST)",
  key: ["appropriation", "year", "fiscal_year", "qualifier"],
  identifying: "title",
  completer: fundRowCompleter,
  columns: [
    { ...appropriationColumn, about: "The main account", optional: true },
    {
      name: "year",
      optional: true,
      about: "The last digit of the fiscal year; `X` for no-year money; `M` for a merged account",
      digits: 1,
      code: "235",
      schema: matching(/^[\dXM]$/, "a digit, X or M"),
    },
    {
      name: "fiscal_year",
      about: "Blank for `X` and `M`",
      optional: true,
      digits: 4,
      schema: wholeYear,
    },
    {
      name: "available_through",
      about:
        "The last fiscal year in which it may be obligated; blank for `X` and `M`, or if it is the fiscal year itself",
      optional: true,
      digits: 4,
      schema: wholeYear,
    },
    { name: "title", about: "Its title", schema: prose(250) },
    {
      name: "symbol",
      appended: true,
      about:
        "Its Treasury account symbol, in any usual spelling. With `title` it is a whole row; without it, `appropriation` and `year` are needed",
      optional: true,
      schema: prose(40),
    },
    {
      name: "qualifier",
      appended: true,
      about: "Set by Fundline, to tell apart funds with one main account and first year",
      optional: true,
      schema: matching(/^[\d-]{3,20}$/, "what `tables list` gave"),
    },
    {
      name: "exempt",
      appended: true,
      about:
        "`yes` if it is exempt from apportionment, so that nothing lapses and 462000 holds its balance",
      optional: true,
      schema: yesOrNo,
    },
  ],
  contradiction({ appropriation, year, fiscal_year, available_through, symbol, qualifier }) {
    if (!appropriation || !year) return "it needs a symbol, or an appropriation and a year";
    if (qualifier && !symbol) return "only a fund with a symbol has a qualifier";
    const { lastYear = "" } = readSymbol(symbol ?? "") ?? {};
    if (symbol && lastYear !== (available_through ?? fiscal_year ?? ""))
      return `available_through does not agree with the symbol ${symbol}`;
    if (year === "X" || year === "M") {
      return fiscal_year || available_through
        ? `year ${year} takes no fiscal_year or available_through`
        : undefined;
    }
    if (!fiscal_year?.endsWith(year))
      return `year ${year} needs a fiscal_year that ends in ${year}`;
    return (available_through ?? fiscal_year) < fiscal_year
      ? "available_through is before fiscal_year"
      : undefined;
  },
};

/** `agency` is for a fund that has not been given its symbol. */
export function toFund(row: TableRow, agency = ""): Fund {
  const { appropriation = "", year = "", fiscal_year, available_through, title = "" } = row;
  const given = row.symbol === undefined ? undefined : readSymbol(row.symbol);
  return {
    key: fundKeyOf(row),
    symbol: given ?? derivedSymbol(row, agency),
    hasSymbol: given !== undefined,
    name: row.symbol ?? fundKeyOf(row),
    appropriation,
    year,
    fiscalYear: fiscal_year ? Number(fiscal_year) : undefined,
    availableThrough: fiscal_year ? Number(available_through ?? fiscal_year) : undefined,
    title,
    exempt: row.exempt === "yes",
  };
}

/** The columns by which exports and reports name a fund. */
export function fundColumns(key: string): {
  appropriation: string;
  year: string;
  fiscal_year: string;
} {
  const [appropriation = "", years = ""] = key.split("/");
  const [year = ""] = years.split("-");
  return { appropriation, year: year.slice(-1), fiscal_year: year.length === 4 ? year : "" };
}

/** A fund in short, as a narrow column has it: `0162 X`, `0163 1988`. */
export function shortName(key: string): string {
  return key.replace("/", " ");
}

export function hasExpired({ year, availableThrough }: Fund, month: Month): boolean {
  return year === "M" || (availableThrough !== undefined && availableThrough < fiscalYearOf(month));
}

/** Public Law 101-510: no fund that expired later was merged, and the M accounts had until fiscal 1993. */
export const LAST_YEAR_TO_MERGE = 1988;

/** 31 U.S.C. 1552(a): the fifth fiscal year after its last. */
function closingYear({ availableThrough = Infinity }: Fund): number {
  return Math.max(availableThrough, LAST_YEAR_TO_MERGE) + 5;
}

export function closingDate(fund: Fund): Day {
  return `${closingYear(fund)}-09-30`;
}

export function hasClosed(fund: Fund, month: Month): boolean {
  return closingYear(fund) < fiscalYearOf(month);
}

export type Phase = "unexpired" | "expired" | "closed";

export function phaseOf(fund: Fund | undefined, month: Month): Phase {
  if (!fund || !hasExpired(fund, month)) return "unexpired";
  return hasClosed(fund, month) ? "closed" : "expired";
}

export interface Ending {
  readonly event: "expires" | "closes";
  readonly on: Day;
}

/** What befalls a fund by the end of this month's fiscal year. A closing may be overdue. */
export function endingOf(fund: Fund, month: Month): Ending | undefined {
  const year = fiscalYearOf(month);
  if (closingYear(fund) <= year) return { event: "closes", on: closingDate(fund) };
  return fund.availableThrough === year ? { event: "expires", on: `${year}-09-30` } : undefined;
}

/** Whether any of these months is before the fund's first year. No-year money is always available. */
export function hasNotBegun({ fiscalYear }: Fund, ...months: Month[]): boolean {
  return fiscalYear !== undefined && months.some((month) => fiscalYearOf(month) < fiscalYear);
}
