import type { Cents } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import type { Place } from "../../books/rules/records.ts";
import { placeOf } from "../../books/rules/rule.ts";
import { ledgerPlace } from "../../books/rules/system-entries.ts";
import type { Fund } from "../../tables/appropriations.ts";
import { fits, readSymbol, SYMBOL_EXPECTED } from "../../tables/symbols.ts";
import type { Tables } from "../../tables/tables.ts";
import type { RowReader } from "./rows.ts";
import { PLACE_COLUMNS } from "./sheets.ts";

/** Money that is not obligated, at the place where it stands. */
export interface Unobligated {
  readonly place: Place;
  readonly amount: Cents;
  readonly isApportioned: boolean;
  /** The fund's balance with Treasury, as a control total. */
  readonly cash: Cents | undefined;
}

export function fundsWithSymbol({ funds }: Tables, symbol: string): Fund[] | undefined {
  const read = readSymbol(symbol);
  return read && [...funds.values()].filter((fund) => fits(read, fund.symbol));
}

function placeOfFund(row: RowReader, { tables }: Books): Place | undefined {
  const { fund: symbol, region, area } = row.cells;
  if (region ?? area) return row.refuse("program", "money in a region or area is a program's");
  if (!symbol) return undefined;
  const named = fundsWithSymbol(tables, symbol);
  if (!named) return row.refuse("fund", `expected ${SYMBOL_EXPECTED}`);
  const [fund, second] = named;
  if (!fund) return row.refuse("fund", "it is not in the appropriations table");
  if (second)
    return row.refuse("fund", `it could be ${named.map(({ name }) => name).join(" or ")}`);
  return ledgerPlace(fund.key, "");
}

function placeOfProgram(row: RowReader): Place | undefined {
  const tac = row.cells.area ? "082" : row.cells.region ? "080" : "040";
  const t = row.financial(tac, PLACE_COLUMNS, { allotment: "A", amount: "1" });
  return t && placeOf(t);
}

export function readUnobligated(row: RowReader, books: Books): Unobligated | undefined {
  row.require("fund", "unobligated");
  const [amount, cash] = [row.amount("unobligated"), row.amount("cash")];
  const place = row.cells.program ? placeOfProgram(row) : placeOfFund(row, books);
  const fund = place && books.tables.funds.get(place.fund);
  if (fund) row.refuseIfClosed(fund);
  const { apportioned = "no" } = row.cells;
  if (!/^(y|yes|n|no)$/i.test(apportioned)) row.refuse("apportioned", "expected yes or no");
  if (!place || amount === undefined || !row.isSound()) return undefined;
  return { place, amount, cash, isApportioned: place.program !== "" || /^y/i.test(apportioned) };
}
