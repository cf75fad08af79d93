import type { Cents } from "@fundline/shared";
import { type BalanceName, type Level, LEVELS } from "../../books/rules/balances.ts";
import type { Control, Rule } from "../../books/rules/contract.ts";
import { balance, type ControlRecord } from "../../books/rules/records.ts";
import { isSystemPaid } from "../../books/rules/rule.ts";
import type { Code } from "../../cards/findings.ts";
import { ceilingRule } from "./limitations.ts";

// Ceilings on what a program, region or area may disburse. A record that was never given one has none.
// A holdback is the part of a program's or region's ceiling that is kept in reserve.

const LIMITS: { readonly [At in Level]?: readonly [limit: BalanceName, holdback?: BalanceName] } = {
  program: ["program_spending", "program_holdback"],
  region: ["region_spending", "region_holdback"],
  area: ["area_spending"],
};

/** The balances that are spending limitations, or holdbacks from them. */
export const SPENDING_LIMITS: ReadonlySet<string | undefined> = new Set(
  Object.values(LIMITS).flat(),
);

/** A record's own limitation, with the part of it that is not held back. */
export function spendingLimitOf(
  record: ControlRecord,
): { name: BalanceName; free: Cents } | undefined {
  const [name, holdback] = LIMITS[LEVELS[record.depth] ?? "fund"] ?? [];
  if (!name || !(name in record.balances)) return undefined;
  return { name, free: balance(record, name) - (holdback ? balance(record, holdback) : 0n) };
}

function holdbackRule(name: BalanceName, limit: BalanceName, unknown: Code, unset: Code): Rule {
  return ceilingRule(
    () => name,
    unknown,
    (_, { balances }) =>
      !(limit in balances) && {
        code: unset,
        detail: "there is no spending limitation to hold back from",
      },
  );
}

export const spendingRules = {
  "limit-program-spending": ceilingRule(() => "program_spending", "002"),
  "limit-region-spending": ceilingRule(() => "region_spending", "014"),
  "limit-area-spending": ceilingRule(() => "area_spending", "015"),
  "hold-back-program": holdbackRule("program_holdback", "program_spending", "002", "046"),
  "hold-back-region": holdbackRule("region_holdback", "region_spending", "014", "044"),
};

const has =
  (name: BalanceName): NonNullable<Control["when"]> =>
  (_, { balances }, movement) =>
    name in balances || name in movement;

export const spendingControls: readonly Control[] = [
  {
    level: "program",
    allow: { program_spending: "100" },
    used: { disbursed: "088" },
    when: has("program_spending"),
  },
  {
    level: "program",
    allow: { program_spending: "099" },
    used: { disbursed: "089", program_holdback: "099" },
    when: has("program_holdback"),
  },
  { level: "program", allow: { program_holdback: "099" } },
  {
    level: "region",
    allow: { region_spending: "108" },
    used: { disbursed: "086" },
    when: has("region_spending"),
  },
  {
    level: "region",
    allow: { region_spending: "107" },
    used: { disbursed: "087", region_holdback: "107" },
    when: has("region_holdback"),
  },
  { level: "region", allow: { region_holdback: "107" } },
  {
    level: "area",
    allow: { area_spending: "109" },
    used: { disbursed: "084" },
    when: (t, ...rest) => isSystemPaid(t) && has("area_spending")(t, ...rest),
  },
  // A payment made by hand has already left; refusing it would only keep it off the books.
  {
    level: "area",
    allow: { area_spending: null },
    used: { disbursed: "085" },
    when: (t, ...rest) => !isSystemPaid(t) && has("area_spending")(t, ...rest),
  },
];
