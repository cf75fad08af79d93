import { select } from "@fundline/platform";
import type { Cents } from "@fundline/shared";
import { oncePerView } from "../../reports/sharing.ts";
import type { View } from "../../reports/view.ts";
import type { Role } from "../../tables/accounts.ts";
import { ATTRIBUTES, type Attributes, DIRECT, REIMBURSABLE } from "../../tables/attributes.ts";

// Each award's part of the year's obligations and outlays, from the closed balances.

const OWN_ACCOUNTS = { upward: "488100", recovered: "487100", refunded: "497200" };

/** An expression for what the programs table says of a row's `program`. Its codes hold no quote. */
export function ofProgram({ tables }: View, name: keyof Attributes | "obligationPoint"): string {
  const values = [...tables.programs.values()].map(({ code, attributes, obligationPoint }) => [
    code,
    name === "obligationPoint" ? obligationPoint : attributes?.[name],
  ]);
  return `('${JSON.stringify(Object.fromEntries(values))}'::jsonb->>program)`;
}

/**
 * A subquery with a row for each project that brought unpaid orders forward or has moved these
 * accounts in the year: its `fain`, attributes and `AWARD_FIGURES`. A program's direct entries in a
 * fund are a row with no project. An account of the users' own counts by its role, as on the SF-133.
 */
export function awardYears(view: View): Promise<string> {
  const { balances, awardAccounts, tables } = view;
  const others = (wanted: Role) =>
    [...tables.accounts.values()]
      .filter(
        ({ role, account }) => role === wanted && !Object.values(OWN_ACCOUNTS).includes(account),
      )
      .map(({ account }) => account)
      .join();
  const sums = Object.entries({
    ...OWN_ACCOUNTS,
    ordered: others("unpaid"),
    paid: others("paid"),
  }).map(
    ([name, accounts]) =>
      `coalesce(sum(net) filter (where account = any('{${accounts}}')), 0) as ${name}`,
  );
  // A project that has moved has its facts as they were in each area that it left.
  const fact = (name: string) =>
    `coalesce(max(facts->>'${name}') filter (where not moved_away), max(facts->>'${name}'))`;
  const attributes = ATTRIBUTES.map((name) => {
    const otherwise = name === "funding_source" ? `, '${DIRECT}'` : "";
    return `coalesce(${fact(name)}, ${ofProgram(view, name)}${otherwise}) as ${name}`;
  });
  const opening = (stage: string) => `(${stage}_all - ${stage}_year)`;
  return view.shared(`(
    select fund, program, project, ${fact("fain")} as fain, ${attributes.join(", ")},
           sum(brought) as brought, ${sums.join(", ")}
    from (
      select fund, program, project, facts, moved_away, null as account, 0 as net, 0 as turnover,
             ${opening("disbursed")} - case ${ofProgram(view, "obligationPoint")}
               when 'reserved' then ${opening("reserved")} else ${opening("obligated")} end as brought
      from ${balances} b where project <> ''
      union all select fund, program, project, null, null, account, debit - credit, debit + credit, 0 from ${awardAccounts.now} a
      union all select fund, program, project, null, null, account, credit - debit, -debit - credit, 0 from ${awardAccounts.opening} a) parts
    group by project, program, fund having sum(brought) <> 0 or sum(turnover) <> 0)`);
}

/** Each set of attributes that a project has been given. */
const attributesHeld = oncePerView((view) =>
  select<Attributes>(
    view.tx,
    `select distinct ${ATTRIBUTES.map((name) => `facts->>'${name}' as ${name}`).join(", ")} from (
       select facts from pas.closed_balance where period <= $1
       union all select facts::jsonb from ${view.journal} j where ${view.since(view.month)}) given
     where facts ?| $2`,
    [view.period, ATTRIBUTES],
  ),
);

/** Whether a program or a project has had one of these attributes, or had it with that value. */
export async function usesAttributes(
  view: View,
  names: readonly (keyof Attributes)[],
  value?: string,
): Promise<boolean> {
  const fits = (held: Attributes = {}) =>
    names.some((name) => held[name] && held[name] === (value ?? held[name]));
  const programs = [...view.tables.programs.values()];
  return (
    programs.some(({ attributes }) => fits(attributes)) || (await attributesHeld(view)).some(fits)
  );
}

/** By fund: the year's obligations and upward adjustments on reimbursable awards. */
export async function reimbursableObligations(view: View): Promise<Map<string, Cents>> {
  if (!(await usesAttributes(view, ["funding_source"], REIMBURSABLE))) return new Map();
  const rows = await select<{ fund: string; amount: Cents }>(
    view.tx,
    `select fund, -sum(ordered + upward + paid) as amount from ${await awardYears(view)} awards
     where funding_source = '${REIMBURSABLE}' group by fund`,
  );
  return new Map(rows.map(({ fund, amount }) => [fund, amount]));
}
