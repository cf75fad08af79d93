import {
  type Agency,
  AGENCY_TABLE,
  agencyIn,
  type Day,
  fiscalYearOf,
  groupBy,
  type TableDefinition,
  type TableRow,
  type TableRows,
} from "@fundline/shared";
import type { Finding } from "../cards/findings.ts";
import { type Account, accounts, toAccount } from "./accounts.ts";
import { appropriations, type Fund, MISCELLANEOUS_RECEIPTS, toFund } from "./appropriations.ts";
import { indexLists, LIST_OF, type Lists } from "./attributes.ts";
import { categories } from "./categories.ts";
import { areas, HEADQUARTERS, HUDS_STATION, type Office, regions } from "./offices.ts";
import { localities, states } from "./places.ts";
import { type Program, programs, toProgram } from "./programs.ts";
import type { Standards } from "./standard-tacs.ts";
import { fits, readSymbol, spellSymbol } from "./symbols.ts";
import { accountsOf, rowOf, type Tac, tacTable, toTac } from "./tacs.ts";

export function tableDefinitions(standards: Standards): readonly TableDefinition[] {
  return [
    regions,
    areas,
    appropriations,
    programs,
    tacTable(standards),
    accounts,
    states,
    localities,
    categories,
    ...Object.values(LIST_OF),
  ];
}

/** The reference tables, indexed for the edits and the rules. */
export interface Tables {
  readonly agency: Agency;
  readonly standards: Standards;
  readonly isFatal: (finding: Finding) => boolean;
  /** By the first character of a batch number. */
  readonly offices: ReadonlyMap<string, Office>;
  readonly regions: ReadonlyMap<string, Office>;
  /** By region and area run together. */
  readonly areas: ReadonlyMap<string, TableRow>;
  readonly categories: ReadonlyMap<string, TableRow>;
  readonly funds: ReadonlyMap<string, Fund>;
  /** By appropriation, earliest first. */
  readonly fundsOf: ReadonlyMap<string, readonly Fund[]>;
  readonly programs: ReadonlyMap<string, Program>;
  readonly tacs: ReadonlyMap<string, Tac>;
  /** The standard TACs whose numbers the users have for rules of their own. */
  readonly yielded: ReadonlyMap<string, Tac>;
  /** The plain words that a row may have for its TAC, each with the TAC and suffix that it stands for. */
  readonly words: ReadonlyMap<string, { readonly tac: string; readonly suffix: string }>;
  readonly accounts: ReadonlyMap<string, Account>;
  /** By TAC: the accounts that it posts to and the accounts table lacks. */
  readonly missingAccounts: ReadonlyMap<string, readonly string[]>;
  readonly states: ReadonlyMap<string, string>;
  /** By locality code, then state. */
  readonly localities: ReadonlyMap<string, readonly TableRow[]>;
  readonly lists: Lists;
}

function indexed<T>(items: readonly T[], key: (item: T) => string): Map<string, T> {
  return new Map(items.map((item) => [key(item), item]));
}

export function indexTables(rows: TableRows, standards: Standards): Tables {
  const of = (table: TableDefinition) => rows[table.name] ?? [];
  const offices = of(regions).map(({ office = "", region = "", name = "", station }) => ({
    code: office,
    region,
    name,
    station,
  }));
  const station = offices.find(({ code }) => code === HEADQUARTERS)?.station;
  const funds = of(appropriations)
    .map((row) => toFund(row, agencyOf(station ?? HUDS_STATION)))
    .toSorted((a, b) => (a.key < b.key ? -1 : 1));
  const codes = (rows.tacs ?? []).map((row) => toTac(row, standards));
  const chart = indexed(of(accounts).map(toAccount), ({ account }) => account);
  return {
    agency: agencyIn(rows[AGENCY_TABLE.name]),
    standards,
    isFatal: ({ code }) => standards.messages[code].severity === "fatal",
    offices: indexed(offices, (office) => office.code),
    regions: indexed(
      offices.filter(({ region }) => /^\d/.test(region)),
      (office) => office.region,
    ),
    areas: indexed(of(areas), ({ region, area }) => `${region}${area}`),
    categories: indexed(of(categories), ({ category_a = "" }) => category_a),
    funds: indexed(funds, (fund) => fund.key),
    fundsOf: groupBy(funds, (fund) => fund.appropriation),
    programs: indexed(of(programs).map(toProgram), (program) => program.code),
    tacs: indexed(codes, (tac) => tac.code),
    yielded: new Map(
      standards.tacs
        .filter(({ tac, rule }) => codes.some((own) => own.code === tac && own.rule !== rule))
        .map((model) => [model.tac, toTac(rowOf(model), standards)]),
    ),
    words: new Map(
      standards.tacs.flatMap(({ tac, words = {} }) =>
        Object.entries(words).map(([word, suffix]) => [word.toUpperCase(), { tac, suffix }]),
      ),
    ),
    accounts: chart,
    missingAccounts: new Map(
      codes
        .map((tac) => [tac.code, accountsOf(tac).filter((account) => !chart.has(account))] as const)
        .filter(([, missing]) => missing.length > 0),
    ),
    states: new Map(of(states).map(({ state = "", name = "" }) => [state, name])),
    localities: groupBy(of(localities), ({ locality = "" }) => locality),
    lists: indexLists(rows),
  };
}

/** The first two digits of an agency location code are the agency's. */
export function agencyOf(station: string): string {
  return `0${station.slice(0, 2)}`;
}

/** The agency whose books these are. */
export function ownAgency({ offices }: Tables): string {
  return agencyOf(offices.get(HEADQUARTERS)?.station ?? HUDS_STATION);
}

/** A fund's Treasury account symbol, in USAspending's spelling. */
export function symbolOf(tables: Tables, key: string): string {
  const fund = tables.funds.get(key);
  if (fund) return spellSymbol(fund.symbol);
  return key === MISCELLANEOUS_RECEIPTS ? `${ownAgency(tables)}-3200-000` : key;
}

/** How a transaction names its fund. */
export interface FundNamed {
  readonly year: string | undefined;
  readonly symbol: string | undefined;
}

/**
 * The funds of a program that a symbol or a year could mean. With neither it is X. Where a year's
 * digit has come round again, it names the latest up to next fiscal year's.
 */
export function fundsNamed(
  tables: Tables,
  program: Program,
  { year, symbol }: FundNamed,
  today: Day,
): readonly Fund[] {
  const own = tables.fundsOf.get(program.appropriation) ?? [];
  const inYear = (fund: Fund) => fund.year === (year ?? "X") || `${fund.fiscalYear}` === year;
  if (symbol !== undefined) {
    const read = readSymbol(symbol);
    return own.filter((fund) => read && fits(read, fund.symbol) && (!year || inYear(fund)));
  }
  const named = own.filter(inYear);
  if (named.length <= 1) return named;
  const begun = named.findLast(({ fiscalYear = 0 }) => fiscalYear <= fiscalYearOf(today) + 1);
  return named.filter(({ fiscalYear }) => fiscalYear === (begun ?? named[0])?.fiscalYear);
}
