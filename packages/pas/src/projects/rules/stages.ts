import { type Cents, dollars, fiscalYearOf, greater, magnitude } from "@fundline/shared";
import { type Balances, type Stage, STAGE_TACS, STAGES } from "../../books/rules/balances.ts";
import type { Books, Effect, Entry, Financial, Rule } from "../../books/rules/contract.ts";
import { balance, type ControlRecord } from "../../books/rules/records.ts";
import { propose, refuse } from "../../books/rules/rule.ts";
import type { Code, Finding } from "../../cards/findings.ts";
import { takesNoAmount } from "../../input/transaction.ts";
import type { Tables } from "../../tables/tables.ts";
import { attributesGained } from "./attributes.ts";
import { mayMove } from "./moves.ts";
import { withDescriptions } from "./project-data.ts";
import { isPriorYear, obligationEvents, onProject, type ProjectRule } from "./projects.ts";
import { withdraw, withdrawalOf } from "./recoveries.ts";

// Prevalidations, reservations, obligations and contracts, with the suffixes of Appendix 4.

type FundedStage = Exclude<Stage, "disbursed">;

const NOT_LATEST: Record<FundedStage, Code> = {
  prevalidated: "083",
  reserved: "142",
  obligated: "263",
  contracted: "083",
};

/** Each stage and those before it, latest first: the order in which entries are recorded. */
const BACK_FROM = {
  prevalidated: ["prevalidated"],
  reserved: ["reserved", "prevalidated"],
  obligated: ["obligated", "reserved", "prevalidated"],
  contracted: ["contracted", "obligated", "reserved", "prevalidated"],
} as const;

const opens = ({ modifier }: Financial) => modifier.startsWith("N");
const cancels = ({ modifier }: Financial) => modifier.startsWith("C");
const recaptures = ({ modifier }: Financial) => modifier.startsWith("D");

/** Whether a C or D suffix ends a grant, given its change to the last stage and what that leaves unpaid. */
export function cancelsGrant(modifier: string, change: Cents, unpaid: Cents): boolean {
  return takesNoAmount(modifier) || (/^[CD]$/.test(modifier) && change < 0n && unpaid <= 0n);
}

function stageRule(stage: FundedStage): Rule {
  const rule: ProjectRule = (t, project, books) => {
    const findings = suffixFindings(t, stage, project, books);
    // The amounts of CB, CF, DB and DF mean nothing where the suffix itself is wrong.
    if (takesNoAmount(t.modifier) && findings.length > 0) return refuse(...findings);
    const effect = stageEffect(t, stage, project, books);
    if (takesNoAmount(t.modifier) && effect.entries.length === 0)
      findings.push({ code: "061", detail: "no stage is above the disbursements" });
    if (STAGES.indexOf(stage) > STAGES.indexOf(t.program.lastStage)) {
      findings.push({
        code: "004",
        field: "tac",
        detail: `program ${t.program.code} pays from an earlier stage`,
      });
    }
    return withDescriptions(t, project, propose(effect, findings));
  };
  const creates = (t: Financial) => opens(t) || (stage === "prevalidated" && t.modifier === "");
  return mayMove(onProject(rule, creates), rule);
}

export const stageRules = {
  prevalidate: stageRule("prevalidated"),
  reserve: stageRule("reserved"),
  obligate: stageRule("obligated"),
  contract: stageRule("contracted"),
};

function suffixFindings(
  t: Financial,
  stage: FundedStage,
  project: ControlRecord,
  books: Books,
): Finding[] {
  const findings: Finding[] = [];
  const wrong = (code: Code, detail: string) => findings.push({ code, field: "modifier", detail });
  const prevalidated = balance(project, "prevalidated");
  const disbursed = balance(project, "disbursed");

  if (opens(t) && prevalidated > 0n)
    wrong("083", `the project already has ${dollars(prevalidated)} prevalidated; use F`);
  if (t.modifier.endsWith("X") && stage === "reserved" && t.program.consumption !== "reserved") {
    wrong("299", `program ${t.program.code} uses up funds at a later stage`);
  }
  if (cancels(t) && isPriorYear(project, books)) {
    wrong(
      "083",
      `the project was obligated in fiscal ${project.facts.obligatedIn}; recapture it with D, DB or DF`,
    );
  }
  if (recaptures(t) && !isPriorYear(project, books)) {
    wrong(
      "083",
      "the project was not obligated in an earlier fiscal year; cancel it with C, CB or CF",
    );
  }
  if (!takesNoAmount(t.modifier)) return findings;

  const latest = BACK_FROM.contracted.find((candidate) => balance(project, candidate) > 0n);
  if (latest !== stage) {
    wrong(
      NOT_LATEST[stage],
      latest
        ? `the project's latest stage is that of TAC ${STAGE_TACS[latest]}`
        : "the project has no balance",
    );
  }
  if (t.modifier.endsWith("B") && disbursed === 0n)
    findings.push({ code: "264", field: "modifier" });
  if (t.modifier.endsWith("F") && disbursed > 0n)
    wrong("265", `${dollars(disbursed)} was disbursed`);
  return findings;
}

export function stageEffect(
  t: Financial,
  stage: FundedStage,
  project: ControlRecord,
  books: Books,
): Effect {
  const { modifier, program } = t;
  const movement: Balances = {};
  const entries: Entry[] = [];
  for (const moved of modifier === "" || modifier === "R" ? [stage] : BACK_FROM[stage]) {
    const change = changeAt(moved, t, project);
    if (change === 0n) continue;
    movement[moved] = change;
    const tac =
      moved === stage
        ? t.tac.code + recordedSuffix(modifier)
        : STAGE_TACS[moved] + generatedSuffix(t, moved, change);
    entries.push({ tac, amount: magnitude(change) });
  }

  const atPoint = movement[program.obligationPoint] ?? 0n;
  const events = obligationEvents(books, program, movement, recaptures(t));
  if (recaptures(t)) {
    const withdrawal = withdrawalOf(t, project, modifier === "D" ? t.amount : -atPoint, books);
    events.push(...withdraw(books, withdrawal, 1n, { movement, entries }));
  }
  const firstObligated = atPoint > 0n && project.facts.obligatedIn === undefined;
  const change = movement[program.lastStage] ?? 0n;
  const unpaid = balance(project, program.lastStage) + change - balance(project, "disbursed");
  const dated = firstObligated
    ? { obligatedIn: fiscalYearOf(books.openMonth) }
    : program.recurring && cancelsGrant(modifier, change, unpaid)
      ? { cancelledIn: books.openMonth }
      : undefined;
  const gained = atPoint > 0n ? attributesGained(t, project.facts) : undefined;
  return {
    record: project,
    entries,
    movement,
    events,
    facts: gained ? { ...dated, ...gained } : dated,
  };
}

function changeAt(stage: FundedStage, t: Financial, project: ControlRecord): Cents {
  if (takesNoAmount(t.modifier))
    return -greater(balance(project, stage) - balance(project, "disbursed"), 0n);
  return t.modifier.startsWith("R") || cancels(t) || recaptures(t) ? -t.amount : t.amount;
}

/** N, F and X are recorded as the bare TAC, and RF as R. */
function recordedSuffix(modifier: string): string {
  return /^[CD]/.test(modifier) ? modifier : modifier.startsWith("R") ? "R" : "";
}

function generatedSuffix(t: Financial, stage: FundedStage, change: Cents): string {
  if (change > 0n) return "G";
  if (stage !== "obligated") return "RG";
  return cancels(t) ? "CG" : recaptures(t) ? "DG" : "RG";
}

const OVERRIDDEN: ReadonlySet<Code> = new Set(["038", "300", "291", "OVER-ALLOTMENT"]);

/** The handbook's own refusals for want of funds, beside which ours would add nothing. */
const SAYS_AS_MUCH = new Set<Code>([
  "038",
  "300",
  "291",
  "039",
  "040",
  "041",
  "042",
  "FUND-EXPIRED",
]);

/** X excuses going past the subassignment or the allotment, and is itself an error where there is nothing to excuse. */
export function applyOverride(
  t: Financial,
  findings: readonly Finding[],
  { isFatal }: Tables,
): readonly Finding[] {
  if (!t.modifier.endsWith("X")) {
    return findings.some(({ code }) => SAYS_AS_MUCH.has(code))
      ? findings.filter(({ code }) => code !== "OVER-ALLOTMENT" && code !== "EXPIRED-BALANCE")
      : findings;
  }
  const kept = findings.filter(({ code }) => !OVERRIDDEN.has(code) && code !== "026");
  const needless = !findings.some(({ code }) => OVERRIDDEN.has(code)) && !kept.some(isFatal);
  return needless
    ? [
        ...kept,
        {
          code: "301",
          field: "modifier",
          detail: `${t.tac.code}${t.modifier.charAt(0)} would post`,
        },
      ]
    : kept;
}
