import type { Code } from "../catalogue/index.ts";
import type { BalanceName } from "./balances.ts";
import type { Control } from "./controls.ts";
import { describePlace, recordAt } from "./records.ts";
import { placeOf, plainEffect, propose, refuse, type Rule, signed } from "./rule.ts";

/** A step of the funding chain. `orphaned` is the refusal where the step before was never taken. */
export function fundingStep(name: BalanceName, orphaned?: Code): Rule {
  return (t, { records }) => {
    const record = recordAt(records, placeOf(t));
    if (orphaned && record.parent && !record.parent.exists) {
      return refuse({
        code: orphaned,
        detail: `nothing is recorded for ${describePlace(record.parent.place)}`,
      });
    }
    return propose(plainEffect(t, record, { [name]: signed(t) }));
  };
}

export const fundingRules = {
  authorize: fundingStep("authorized"),
  realize: fundingStep("realized"),
  apportion: fundingStep("apportioned"),
  allot: fundingStep("allotted"),
  assign: fundingStep("assigned", "016"),
  subassign: fundingStep("subassigned", "014"),
};

export const fundingControls: readonly Control[] = [
  { level: "fund", allow: { authorized: "001" }, used: { realized: "006" } },
  { level: "fund", allow: { realized: "008" }, used: { apportioned: "005" } },
  { level: "fund", allow: { apportioned: "009" }, used: { allotted: "010" } },
  { level: "program", allow: { allotted: "012" }, used: { assigned: "011" } },
  { level: "region", allow: { assigned: "012" }, used: { subassigned: "013" } },
  {
    level: "area",
    allow: { subassigned: "012" },
    used: { reserved: "038" },
    when: (program) => program.consumption === "reserved",
  },
  {
    level: "area",
    allow: { subassigned: "012" },
    used: { obligated: "300" },
    when: (program) => program.consumption === "obligated",
  },
  {
    level: "area",
    allow: { subassigned: "012" },
    used: { contracted: "291" },
    when: (program) => program.consumption === "contracted",
  },
  { level: "area", allow: { subassigned: "012" } },
  { level: "area", allow: { subassigned: null }, used: { prevalidated: "026" } },
];
