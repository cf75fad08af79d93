import type { BalanceName } from "../../books/rules/balances.ts";
import type { Control, Financial, Rule } from "../../books/rules/contract.ts";
import { describePlace, recordAt } from "../../books/rules/records.ts";
import { placeOf, plainEffect, propose, refuse, signed } from "../../books/rules/rule.ts";
import type { Code } from "../../cards/findings.ts";
import type { ProgramStage } from "../../tables/programs.ts";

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
  apportion: fundingStep("apportioned"),
  allot: fundingStep("allotted"),
  assign: fundingStep("assigned", "016"),
  subassign: fundingStep("subassigned", "014"),
};

/** An upward adjustment draws on its fund's expired balance instead. */
const drawsOnSubassignment =
  (stage?: ProgramStage) =>
  ({ program, tac }: Financial) =>
    tac.rule !== "adjust-upward" &&
    program.control === "subassignment" &&
    (stage ?? program.consumption) === program.consumption;

/** The fund's own controls are with its resources. */
export const fundingControls: readonly Control[] = [
  { level: "program", allow: { allotted: "012" }, used: { assigned: "011" } },
  { level: "region", allow: { assigned: "012" }, used: { subassigned: "013" } },
  {
    level: "area",
    allow: { subassigned: "012" },
    used: { reserved: "038" },
    when: drawsOnSubassignment("reserved"),
  },
  {
    level: "area",
    allow: { subassigned: "012" },
    used: { obligated: "300" },
    when: drawsOnSubassignment("obligated"),
  },
  {
    level: "area",
    allow: { subassigned: "012" },
    used: { contracted: "291" },
    when: drawsOnSubassignment("contracted"),
  },
  { level: "area", allow: { subassigned: "012" } },
  {
    level: "area",
    allow: { subassigned: null },
    used: { prevalidated: "026" },
    when: drawsOnSubassignment(),
  },
];
