import { type Cents, dollars, greater } from "@fundline/shared";
import { balance } from "../../books/rules/records.ts";
import { type LetterLine, letterLines } from "../../letters-of-credit/rules/letters-of-credit.ts";
import { isPriorYear } from "../../projects/rules/projects.ts";
import type { Cells, Step } from "./form.ts";
import { type Grant, STAGE_NOUNS } from "./grant.ts";
import { onLetter } from "./letters.ts";

// The TACs and suffixes of Appendix 4 that raise and lower a grant.

export const STAGE_RULES = {
  prevalidated: "prevalidate",
  reserved: "reserve",
  obligated: "obligate",
  contracted: "contract",
} as const;

type FundedStage = keyof typeof STAGE_RULES;

const FUNDED = Object.keys(STAGE_RULES) as FundedStage[];

const stagesOf = ({ program }: Grant) => FUNDED.slice(0, FUNDED.indexOf(program.lastStage) + 1);

/** What earlier stages already hold is used first, so that a reservation is not made twice. */
export function raising(grant: Grant, amount: Cents, cells: Cells): Step[] {
  const { project, program } = grant;
  const step = (stage: FundedStage, by: Cents, suffix = ""): Step => ({
    says: `Raise the ${STAGE_NOUNS[stage]} by ${dollars(by)}`,
    rule: STAGE_RULES[stage],
    suffix,
    place: project.place,
    cells: { ...cells, amount: by },
  });
  const target = balance(project, program.lastStage) + amount;
  const needs = stagesOf(grant)
    .map((stage) => [stage, target - balance(project, stage)] as const)
    .filter(([, need]) => need > 0n);
  return balance(project, "prevalidated") === balance(project, program.lastStage) && amount > 0n
    ? [step(program.lastStage, amount, "F")]
    : needs.map(([stage, need]) => step(stage, need));
}

/** All that some stage holds and that has not been paid. */
export const unpaid = ({ project }: Grant): Cents =>
  greater(balance(project, "prevalidated") - balance(project, "disbursed"), 0n);

const family = ({ project, books }: Grant) =>
  isPriorYear(project, books)
    ? { suffix: "D", verb: "Recapture" }
    : { suffix: "C", verb: "Cancel" };

/** It comes off the latest stage that has anything unpaid, and every one before it. */
export function lowering(grant: Grant, amount: Cents, cells: Cells): Step {
  const { project } = grant;
  const stage =
    stagesOf(grant).findLast((each) => balance(project, each) > balance(project, "disbursed")) ??
    "prevalidated";
  const { suffix, verb } =
    stage === "prevalidated" ? { suffix: "R", verb: "Cancel" } : family(grant);
  return {
    says: `${verb} ${dollars(amount)} of the ${STAGE_NOUNS[stage]}`,
    rule: STAGE_RULES[stage],
    suffix,
    place: project.place,
    cells: { ...cells, amount },
  };
}

export function loweringLetter(grant: Grant, line: LetterLine, amount: Cents, cells: Cells): Step {
  return {
    says: `Lower letter ${line.letter} by ${dollars(amount)}`,
    rule: "authorize-letter",
    suffix: "R",
    place: grant.project.place,
    cells: { ...cells, ...onLetter(line), amount },
  };
}

/** Brings every stage down to what was paid, after the letters and units that would prevent it. */
export function ending(grant: Grant, cells: Cells): Step[] {
  const { project } = grant;
  const { place } = project;
  const latest = stagesOf(grant).findLast((stage) => balance(project, stage) > 0n);
  if (!latest || unpaid(grant) === 0n) return [];
  if (latest === "prevalidated") return [lowering(grant, unpaid(grant), cells)];

  const steps = letterLines(project)
    .filter(({ authorized, drawn }) => authorized > drawn)
    .map((line) => loweringLetter(grant, line, line.authorized - line.drawn, cells));
  const [isPaid, units] = [balance(project, "disbursed") > 0n, balance(project, "units")];
  if (!isPaid && units > 0n) {
    const counted = { ...cells, units: `${units}` };
    const says = `Take off its housing units (${units})`;
    steps.push({ says, rule: "count-units", suffix: "R", place, cells: counted });
  }
  const { suffix, verb } = family(grant);
  const says = `${verb} the ${dollars(unpaid(grant))} that has not been paid`;
  const rule = STAGE_RULES[latest];
  return [...steps, { says, rule, suffix: suffix + (isPaid ? "B" : "F"), place, cells }];
}
