import { type Cells, type Column, column, type Group } from "@fundline/shared";
import { MISCELLANEOUS_RECEIPTS } from "../tables/appropriations.ts";
import { spellSymbol } from "../tables/symbols.ts";
import type { Tables } from "../tables/tables.ts";

// How reports sort, head and total by place.

export const PLACE_PARTS = ["fund", "allotment", "program", "region", "area", "project"] as const;

export type PlacePart = (typeof PLACE_PARTS)[number];

export function partsDownTo(last: PlacePart): PlacePart[] {
  return PLACE_PARTS.slice(0, PLACE_PARTS.indexOf(last) + 1);
}

/** Chapter 6 sorts programs by name, not by code. */
function programsByName({ programs }: Tables): string[] {
  return [...programs.values()]
    .toSorted((a, b) => a.name.localeCompare(b.name, "en") || a.code.localeCompare(b.code, "en"))
    .map(({ code }) => code);
}

/** One key for all the parts, which Postgres sorts several times faster than a key for each. */
export function placeOrder(tables: Tables, parts: readonly PlacePart[]): string {
  const codes = programsByName(tables).map((code) => `"${code}"`);
  const rank = `lpad(array_position('{${codes.join(",")}}'::text[], program::text)::text, 7, '0')`;
  // A tab sorts before any character of a code, and a tilde after.
  const keys = parts.map((part) => `coalesce(${part === "program" ? rank : part}, '~')`);
  return `(${keys.join(" || E'\\t' || ")}) collate "C"`;
}

/** Orders funds by fiscal year and then appropriation. */
export const YEAR_FIRST = "split_part(fund, '/', 2), fund";

/** Adds to a row, in place, the columns by which a reader knows a fund: its appropriation, and its fiscal year, X or M. */
export function withFund<Row extends { readonly fund: string }>(
  row: Row,
): Row & { appropriation: string; year: string } {
  const slash = row.fund.indexOf("/");
  return Object.assign(row, {
    appropriation: row.fund.slice(0, slash),
    year: row.fund.slice(slash + 1),
  });
}

const HEADINGS = {
  allotment: "Allotment",
  program: "Program",
  region: "Region",
  area: "Area",
  project: "Project",
};

export function placeColumns(parts: readonly PlacePart[]): Column[] {
  return parts
    .flatMap((part) =>
      part === "fund"
        ? [column.code("appropriation", "Appropriation"), column.code("year", "Year")]
        : [column.code(part, HEADINGS[part], 15)],
    )
    .map(column.inHeading);
}

export function nameOf(part: PlacePart, cells: Cells): string {
  if (part === "fund") return `${cells.appropriation} ${cells.year}`;
  if (part === "area") return `Area ${cells.region}-${cells.area}`;
  return part === "region" && !cells.region ? "No region" : `${HEADINGS[part]} ${cells[part]}`;
}

function titleOf(part: PlacePart, cells: Cells, tables: Tables): string | undefined {
  if (part === "fund") {
    const fund = tables.funds.get(`${cells.appropriation}/${cells.year}`);
    if (`${cells.appropriation}/${cells.year}` === MISCELLANEOUS_RECEIPTS)
      return "Miscellaneous receipts";
    return fund && `${fund.title} (${spellSymbol(fund.symbol)})`;
  }
  if (part === "program") return tables.programs.get(`${cells.program}`)?.name;
  if (part === "region") return tables.regions.get(`${cells.region}`)?.name;
  return part === "area" ? tables.areas.get(`${cells.region}${cells.area}`)?.name : undefined;
}

export function describe(parts: readonly PlacePart[], cells: Cells, tables: Tables): string {
  const named = parts.filter((part) => part !== "area" || cells.area);
  return named
    .map((part) => [nameOf(part, cells), titleOf(part, cells, tables)].filter(Boolean).join(" "))
    .join("; ");
}

/** One heading that names the whole place, and a total for each of the `totalled` parts and for the report. */
export function placeGroups(
  tables: Tables,
  parts: readonly PlacePart[],
  totalled: readonly PlacePart[] = parts,
): Group[] {
  return [
    { by: [], total: () => "Total" },
    ...parts.map((part, at) => ({
      by: [part],
      heading:
        at === parts.length - 1 ? (cells: Cells) => describe(parts, cells, tables) : undefined,
      total: totalled.includes(part) ? (cells: Cells) => nameOf(part, cells) : undefined,
    })),
  ];
}

export const amountKeys = (columns: readonly Column[]) =>
  columns.filter(({ kind }) => kind === "amount").map(({ key }) => key);
