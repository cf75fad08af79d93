import {
  addToGroup,
  type Day,
  fiscalYearOf,
  type NonEmpty,
  readCode,
  type Reading,
  type TableRow,
} from "@fundline/shared";
import {
  type AccountSymbol,
  fits,
  readSymbol,
  spellSymbol,
  SYMBOL_EXPECTED,
  withWholeYears,
} from "./symbols.ts";

// A row of the appropriations table may name its fund by its symbol, by the handbook's columns, or by both.

/** The symbol that a row's other columns imply, for a given agency. `0163.2` is sub-account 002. */
export function derivedSymbol(row: TableRow, agency: string): AccountSymbol {
  const { appropriation = "", year = "", fiscal_year = "", available_through = fiscal_year } = row;
  const [main = "", sub = ""] = appropriation.split(".");
  return {
    allocation: "",
    agency,
    firstYear: fiscal_year,
    lastYear: available_through,
    availability: fiscal_year ? "" : year,
    main: main.slice(-4),
    sub: sub.slice(-3).padStart(3, "0"),
  };
}

export function fundKeyOf({ appropriation, year, fiscal_year, qualifier }: TableRow): string {
  return `${appropriation}/${fiscal_year ?? year}${qualifier ? `-${qualifier}` : ""}`;
}

const mainOf = (row: TableRow) => readSymbol(row.symbol ?? "")?.main ?? derivedSymbol(row, "").main;

/** Matches each row that is being loaded with the fund that it means, and fills in the rest of its columns. */
export function fundRowCompleter(stored: readonly TableRow[], today: Day) {
  const byMain = new Map<string, NonEmpty<TableRow>>();
  const byKey = new Map<string, TableRow>();
  const note = (row: TableRow) => {
    if (!byKey.has(fundKeyOf(row))) addToGroup(byMain, mainOf(row), row);
    byKey.set(fundKeyOf(row), row);
  };
  stored.forEach(note);
  const underMain = (main: string) =>
    (byMain.get(main) ?? []).map((row) => byKey.get(fundKeyOf(row)) ?? row);

  return (cells: TableRow): Reading<TableRow> => {
    const given = namingColumns(cells);
    if (!cells.symbol)
      return { value: { ...cells, ...keptOf(cells, underMain(mainOf(given)), byKey) } };
    const read = readSymbol(cells.symbol);
    if (!read) return { problem: `symbol holds "${cells.symbol}"; expected ${SYMBOL_EXPECTED}` };

    const rows = underMain(read.main);
    const named = given.appropriation && given.year ? byKey.get(fundKeyOf(given)) : undefined;
    const holders = rows.filter((row) => row.symbol && fits(read, readSymbol(row.symbol) ?? read));
    const bare = rows.filter((row) => !row.symbol && fits(read, derivedSymbol(row, read.agency)));
    const candidates = named && !named.symbol ? [named] : holders.length > 0 ? holders : bare;
    if (candidates.length > 1) {
      const names = candidates.map((row) => row.symbol ?? fundKeyOf(row)).join(" or ");
      return { problem: `symbol ${cells.symbol} could be ${names}; give its years in full` };
    }
    const [same] = candidates;
    if (same && holders[0] && holders[0] !== same)
      return { problem: `symbol ${cells.symbol} is already that of fund ${fundKeyOf(holders[0])}` };

    const latest = Number(same?.fiscal_year ?? given.fiscal_year ?? fiscalYearOf(today) + 1);
    const symbol = withWholeYears(read, latest);
    const implied = impliedBy(symbol);
    const own = { ...implied, ...same, ...given };
    const clash = CLASHING.find((column) => (own[column] ?? "") !== (implied[column] ?? ""));
    if (clash || (same && (same.available_through ?? same.fiscal_year ?? "") !== symbol.lastYear))
      return {
        problem: `symbol ${spellSymbol(symbol)} does not agree with the fund's ${clash ?? "available_through"}`,
      };
    if (/^\d{4}$/.test(derivedSymbol(own, "").main) && derivedSymbol(own, "").main !== symbol.main)
      return {
        problem: `symbol ${spellSymbol(symbol)} is not of appropriation ${own.appropriation}`,
      };

    const qualifier = same ? same.qualifier : (given.qualifier ?? qualifierFor(symbol, own, byKey));
    const { available_through } = same ?? own;
    const row = { ...own, symbol: spellSymbol(symbol), qualifier, available_through };
    const filled = Object.fromEntries(Object.entries(row).filter(([, cell]) => cell)) as TableRow;
    note(filled);
    const { title: _title, ...naming } = filled;
    return { value: { ...cells, qualifier: "", available_through: "", ...naming } };
  };
}

const NAMING = { appropriation: 4, year: 1, fiscal_year: 4, available_through: 4, qualifier: 0 };

const CLASHING = ["year", "fiscal_year"] as const;

function namingColumns(cells: TableRow): TableRow {
  return Object.fromEntries(
    Object.entries(NAMING).flatMap(([column, digits]) => {
      const { value } = readCode(cells[column] ?? "", digits);
      return cells[column] && value ? [[column, value]] : [];
    }),
  );
}

function impliedBy({ main, availability, firstYear, lastYear }: AccountSymbol): TableRow {
  return availability
    ? { appropriation: main, year: availability }
    : {
        appropriation: main,
        year: firstYear.slice(-1),
        fiscal_year: firstYear,
        available_through: lastYear,
      };
}

/** A row with no symbol is the fund that has its years, which keeps any symbol that it was given. */
function keptOf(
  cells: TableRow,
  rows: readonly TableRow[],
  byKey: ReadonlyMap<string, TableRow>,
): TableRow {
  const given = namingColumns(cells);
  const lastYearOf = (row: TableRow) => row.available_through ?? row.fiscal_year;
  const alike = rows.filter(
    (row) =>
      row.appropriation === given.appropriation &&
      row.year === given.year &&
      row.fiscal_year === given.fiscal_year &&
      lastYearOf(row) === lastYearOf(given),
  );
  const same = alike.length === 1 && !given.qualifier ? alike[0] : byKey.get(fundKeyOf(given));
  if (!same?.symbol) return {};
  const { symbol, qualifier = "", available_through = "" } = same;
  // A blank last year means the first, so it is no change to a one-year fund that has it spelled out.
  const spelledOut = !cells.available_through && available_through === given.fiscal_year;
  return { symbol, qualifier, ...(spelledOut && { available_through }) };
}

/** The least of its symbol that tells a new fund from the others with its account and first year. */
function qualifierFor(symbol: AccountSymbol, row: TableRow, byKey: ReadonlyMap<string, TableRow>) {
  const { allocation, agency, firstYear, lastYear, sub } = symbol;
  const years = lastYear === firstYear ? [] : [lastYear];
  const choices = [years, [lastYear], [lastYear, agency], [lastYear, allocation, agency, sub]];
  return choices
    .map((parts) => parts.filter(Boolean).join("-"))
    .find((qualifier) => !byKey.has(fundKeyOf({ ...row, qualifier })));
}
