import type { Month } from "@fundline/shared";
import { CHAIN } from "../rules/balances.ts";

// The totals that a close writes down, and how later entries are added to them. A close, a report
// and `verify` all add up with these same queries.

/** Subqueries of the journal's and the ledger's rows since a close. */
export interface Entries {
  readonly journal: string;
  readonly ledger: string;
}

export interface Totals {
  readonly table: string;
  readonly key: readonly string[];
  /** Each other column: what one entry gives it, and the aggregate that adds such values up. */
  readonly columns: Readonly<Record<string, readonly [ofEntry: string, total: string]>>;
  /** The entries that count, with the key's columns. */
  readonly source: (entries: Entries) => string;
}

const AREA = ["fund", "allotment", "program", "region", "area"];

const summed = (names: readonly string[], type: string) =>
  Object.fromEntries(
    names.map((name) => [name, [name, `coalesce(sum(${name}), 0)::${type}`] as const]),
  );

const latestDate = (name: string, when: string) => ({
  [name]: [`case when ${when} then effective_on end`, `max(${name})`] as const,
});

const OTHER_TOTALS = `case when count(other) > 0 then (
  select jsonb_object_agg(key, total::text) from (
    select key, sum(value::numeric) as total
    from unnest(array_agg(e.other) filter (where e.other is not null)) part, jsonb_each_text(part) group by key) totals) end`;

// An `order by` in the outer aggregate would have every entry sorted, and few have facts.
const LATEST_FACTS = `case when count(facts) > 0 then (
  select jsonb_object_agg(key, value order by note->0)
  from unnest(array_agg(jsonb_build_array(e.seq, e.facts)) filter (where e.facts is not null)) note, jsonb_each(note->1)) end`;

/** What was entered at each place. A project that has moved has a row in each area that has had it. */
export const BALANCES: Totals = {
  table: "pas.closed_balance",
  // The project comes first, since it settles nearly every comparison of a sort.
  key: ["project", ...AREA],
  columns: {
    ...summed(CHAIN, "bigint"),
    other: ["other::jsonb", OTHER_TOTALS],
    facts: ["facts::jsonb", LATEST_FACTS],
    seq: ["seq", "max(seq)"],
    // Suffix F only ever adds, except at the place that a project leaves.
    moved_away: [
      "modifier = 'F' and coalesce(prevalidated, 0) <= 0",
      "coalesce(max(seq) = max(seq) filter (where moved_away), false)",
    ],
    ...latestDate("last_entered_on", "batch <> ''"),
    ...latestDate("last_reserved_on", "reserved is not null"),
    ...latestDate(
      "last_used_on",
      "batch <> '' and amount > 0 and coalesce(contracted, disbursed) is not null",
    ),
  },
  source: ({ journal }) => journal,
};

export const ACCOUNTS: Totals = {
  table: "pas.closed_account",
  key: ["fund", "region", "account"],
  columns: summed(["debit", "credit"], "numeric"),
  source: ({ ledger }) => ledger,
};

/** Each area's disbursements, by the month of their effective date. */
export const SPENDING: Totals = {
  table: "pas.closed_spending",
  key: [...AREA, "effective_in"],
  columns: { amount: ["disbursed", "sum(amount)"] },
  source: ({ journal }) =>
    `(select *, to_char(effective_on, 'YYYY-MM') as effective_in from ${journal} j where disbursed is not null and batch <> '')`,
};

/** Each project's part of the accounts of obligations and outlays. A direct entry has only a program. */
export const AWARD_ACCOUNTS: Totals = {
  table: "pas.closed_award_account",
  key: ["project", "program", "fund", "account"],
  columns: ACCOUNTS.columns,
  // A posting is spelt 461000/480100:500.
  source: ({ journal }) => `(
    select project, program, fund, account, debit, credit
    from ${journal} j, string_to_table(postings, ' ') posting, lateral (values
      (substr(posting, 1, 6), substr(posting, 15)::bigint, 0),
      (substr(posting, 8, 6), 0, substr(posting, 15)::bigint)) sides (account, debit, credit)
    where program <> '' and left(account, 2) in ('48', '49'))`,
};

export const ALL_TOTALS = [BALANCES, ACCOUNTS, SPENDING, AWARD_ACCOUNTS];

export const columnsOf = ({ key, columns }: Totals) => [...key, ...Object.keys(columns)].join(", ");

/** A subquery of the totals at the end of a closed period. Before the first, which is "", there are none. */
export function closedAt(totals: Totals, period: Month): string {
  return `(select ${columnsOf(totals)} from ${totals.table}
    where period <= '${period}' and (until is null or until > '${period}'))`;
}

/** A subquery of a closed month's totals with later entries added: all of them, or those that moved. */
export function carriedForward(
  totals: Totals,
  month: Month,
  entries: Entries,
  only?: "moved",
): string {
  const key = totals.key.join(", ");
  const columns = Object.entries(totals.columns);
  return `(
    select ${key}, ${columns.map(([name, [, total]]) => `${total} as ${name}`).join(", ")} from (
      select *, false as is_entry from ${closedAt(totals, month)} closed
      union all
      select ${key}, ${columns.map(([, [ofEntry]]) => ofEntry).join(", ")}, true from ${totals.source(entries)} entries) e
    group by ${key} ${only ? "having bool_or(is_entry)" : ""})`;
}
