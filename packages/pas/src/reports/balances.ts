import type { Month } from "@fundline/shared";
import { CHAIN } from "../books/rules/balances.ts";
import { BALANCES, closedAt } from "../books/store/totals.ts";

/**
 * A subquery with a row for each place, given a subquery of its totals now and the last periods
 * before the month and the year. Each balance of the chain has three columns, such as `reserved_month`,
 * `reserved_year` and `reserved_all`. The rest are in `other`, `other_before_month` and `other_before_year`.
 */
export function balancesBySpan(now: string, before: Record<"month" | "year", Month>): string {
  const total = (name: string, at: string) =>
    `coalesce(sum(${name}) filter (where at = '${at}'), 0)`;
  const one = (name: string, at = "now") => `(array_agg(${name}) filter (where at = '${at}'))[1]`;
  const columns = [
    ...CHAIN.flatMap((name) => [
      `${total(name, "now")} - ${total(name, "month")} as ${name}_month`,
      `${total(name, "now")} - ${total(name, "year")} as ${name}_year`,
      `${total(name, "now")} as ${name}_all`,
    ]),
    `${one("other")} as other`,
    `${one("other", "month")} as other_before_month`,
    `${one("other", "year")} as other_before_year`,
    `coalesce(${one("facts")}, '{}') as facts`,
    "bool_or(moved_away) filter (where at = 'now') as moved_away",
    ...["last_entered_on", "last_reserved_on", "last_used_on"].map(
      (name) => `max(${name}) as ${name}`,
    ),
  ];
  const place = BALANCES.key.join(", ");
  return `(
    select ${place}, ${columns.join(", ")} from (
      select 'now' as at, * from ${now} b
      union all select 'month', * from ${closedAt(BALANCES, before.month)} b
      union all select 'year', * from ${closedAt(BALANCES, before.year)} b) points
    group by ${place})`;
}
