import { select, selectPages } from "@fundline/platform";
import type { Cells, Cents } from "@fundline/shared";
import { CHAIN } from "../books/rules/balances.ts";
import type { Facts, Place } from "../books/rules/records.ts";
import { admits, type Filters, narrowing } from "./filters.ts";
import { partsDownTo, placeOrder, withFund } from "./places.ts";
import { LEAVES_PLACE, type View } from "./view.ts";

// The sums that most reports are made of, taken from the journal so that they can be had as of any time.

export const SPANS = { month: "Current month", year: "Year to date", all: "Inception" } as const;

export type Span = keyof typeof SPANS;

type Chain = (typeof CHAIN)[number];

export type Figures = Record<`${Chain}_${Span}`, Cents>;

export function spanSums({ month, yearStart }: View, name: string, expression = name): string {
  const since = (start: string, span: Span) =>
    `coalesce(sum(${expression}) filter (where month >= '${start}'), 0) as ${name}_${span}`;
  return [since(month, "month"), since(yearStart, "year"), since("", "all")].join(", ");
}

/** A balance that has no column of its own. */
export const other = (name: string) => `(other->>'${name}')::bigint`;

export type FundingFigures = Omit<Place, "project"> &
  Figures &
  Record<"resolution" | "transferred" | "anticipated" | "reimbursed", Cents>;

const fundingByView = new WeakMap<View, Promise<FundingFigures[]>>();

/** What was entered at each place down to the area, in the reports' order. Read once for all of a view's reports. */
export async function fundingFigures(view: View, filters: Filters): Promise<FundingFigures[]> {
  const parts = partsDownTo("area");
  const resources = ["resolution", "transferred", "anticipated", "reimbursed"].map(
    (name) => `coalesce(sum(${other(name)}), 0) as ${name}`,
  );
  const all =
    fundingByView.get(view) ??
    select<FundingFigures>(
      view.tx,
      `select ${parts.join(", ")}, ${[...CHAIN.map((name) => spanSums(view, name)), ...resources].join(", ")}
       from ${view.journal} j group by ${parts.join(", ")} order by ${placeOrder(view.tables, parts)}`,
    );
  fundingByView.set(view, all);
  return (await all).filter((row) => admits(filters, row));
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

// A project's facts are gathered in the same pass as its sums, and follow it when it moves. Joined
// afterwards, they can be planned as a loop over all projects for each project.
export const FACTS_NOTED =
  "array_agg(json_build_array(seq, facts)) filter (where facts is not null)";

/** From a column `noted`. Select it under `offset 0`, or it is worked out again wherever it is used. */
export const LATEST_FACTS = `coalesce((
  select jsonb_object_agg(key, value order by (note->>0)::bigint) from unnest(noted) note, json_each(note->1)), '{}')`;

const MOVED_AWAY = `coalesce(max(seq) = max(seq) filter (where ${LEAVES_PLACE}), false)`;

export type ProjectRow = Place & { readonly facts: Facts };

/**
 * One row for each project in each area that has had it: its place, its facts and these sums.
 * `from` picks the journal rows that are read, and `where` the projects.
 */
export async function* projectRows<Sums extends object>(
  view: View,
  filters: Filters,
  sums: readonly string[],
  rest: { from?: string; where?: string; order?: string } = {},
) {
  const parts = partsDownTo("project");
  const pages = selectPages<ProjectRow & Sums>(
    view.tx,
    `select * from (
       select *, ${LATEST_FACTS} as facts from (
         select ${[...parts, ...sums].join(", ")}, ${FACTS_NOTED} as noted, ${MOVED_AWAY} as moved_away
         from ${view.journal} j where project <> '' and ${narrowing(filters)} and (${rest.from ?? "true"})
         group by ${parts.join(", ")}) summed
       offset 0) projects
     where ${rest.where ?? "true"} order by ${rest.order ?? placeOrder(view.tables, parts)}`,
    [],
    500,
  );
  for await (const rows of pages) yield rows.map(withFund);
}

/** A condition that spares summing the whole journal where no row of it could qualify a project. */
export const anyRow = ({ journal }: View, condition: string) =>
  `exists (select from ${journal} j where ${condition})`;

export const NOT_PURGED = "coalesce(facts->>'purgedIn', facts->>'mergedInto') is null";
