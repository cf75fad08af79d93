import { select, selectPages } from "@fundline/platform";
import { type Cells, type Cents, readingAhead } from "@fundline/shared";
import { CHAIN } from "../books/rules/balances.ts";
import type { Facts, Place } from "../books/rules/records.ts";
import { admits, type Filters, narrowing } from "./filters.ts";
import { partsDownTo, placeOrder, withFund } from "./places.ts";
import { oncePerView } from "./sharing.ts";
import type { View } from "./view.ts";

// The sums that most reports are made of, taken from a view's balances.

export const SPANS = { month: "Current month", year: "Year to date", all: "Inception" } as const;

export type Span = keyof typeof SPANS;

type Chain = (typeof CHAIN)[number];

export type Figures = Record<`${Chain}_${Span}`, Cents>;

/** The columns of a view's balances that hold one of the chain's. */
export const spansOf = (name: Chain) => Object.keys(SPANS).map((span) => `${name}_${span}`);

/** A balance that has no column of its own. */
export const other = (name: string) => `(other->>'${name}')::bigint`;

/** Such a balance in each span, as columns that begin with `name`. `key` is an expression for its key. */
export function otherSpans(name: string, key = `'${name}'`): string {
  const amount = (column: string) => `coalesce((${column}->>(${key}))::bigint, 0)`;
  const since = (span: Span) =>
    `${amount("other")} - ${amount(`other_before_${span}`)} as ${name}_${span}`;
  return `${since("month")}, ${since("year")}, ${amount("other")} as ${name}_all`;
}

const RESOURCES = ["resolution", "transferred", "anticipated", "reimbursed", "cancelled"] as const;

export type FundingFigures = Omit<Place, "project"> &
  Figures &
  Record<(typeof RESOURCES)[number], Cents>;

const everyPlace = oncePerView(({ tx, balances, tables }) => {
  const parts = partsDownTo("area");
  const sums = [
    ...CHAIN.flatMap(spansOf).map((name) => `sum(${name}) as ${name}`),
    ...RESOURCES.map((name) => `coalesce(sum(${other(name)}), 0) as ${name}`),
  ];
  return select<FundingFigures>(
    tx,
    `select ${[...parts, ...sums].join(", ")} from ${balances} b
     group by ${parts.join(", ")} order by ${placeOrder(tables, parts)}`,
  );
});

/** What was entered at each place down to the area, in the reports' order. */
export async function fundingFigures(view: View, filters: Filters): Promise<FundingFigures[]> {
  return (await everyPlace(view)).filter((row) => admits(filters, row));
}

/** Sums rows that have the same values in `keys`, keeping their order. */
export function summedBy(rows: readonly Cells[], keys: readonly string[]): Cells[] {
  const sums = new Map<string, Record<string, Cells[string]>>();
  for (const row of rows) {
    const key = keys.map((name) => row[name]).join("|");
    const total = sums.get(key) ?? Object.fromEntries(keys.map((name) => [name, row[name]]));
    for (const [name, cell] of Object.entries(row)) {
      if (typeof cell === "bigint") total[name] = BigInt(total[name] ?? 0n) + cell;
    }
    sums.set(key, total);
  }
  return [...sums.values()];
}

export type ProjectRow = Place & { readonly facts: Facts };

/**
 * One row for each project in each area that has had it: its place, its facts and these columns
 * of the view's balances. `where` picks the projects, by those columns or by `moved_away`.
 */
export async function* projectRows<Sums extends object>(
  view: View,
  filters: Filters,
  columns: readonly string[],
  rest: { where?: string; order?: string } = {},
) {
  const parts = partsDownTo("project");
  const pages = selectPages<ProjectRow & Sums>(
    view.tx,
    `select * from (
       select ${[...parts, ...columns].join(", ")}, facts, moved_away
       from ${view.balances} b where project <> '' and ${narrowing(filters)}) projects
     where ${rest.where ?? "true"} order by ${rest.order ?? placeOrder(view.tables, parts)}`,
    [],
    500,
  );
  for await (const rows of readingAhead(pages)) yield rows.map(withFund);
}

export const NOT_PURGED = "coalesce(facts->>'purgedIn', facts->>'mergedInto') is null";
