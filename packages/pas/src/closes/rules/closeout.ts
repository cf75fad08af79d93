import { dollars } from "@fundline/shared";
import type { Rule } from "../../books/rules/contract.ts";
import { balance, type ControlRecord, type Facts, recordAt } from "../../books/rules/records.ts";
import { effectiveDate, isReversal, placeOf, propose, refuse } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { lettersOf, undrawn } from "../../letters-of-credit/rules/letters-of-credit.ts";
import { stagesOf } from "../../projects/rules/program-stages.ts";
import { onAnyProject } from "../../projects/rules/projects.ts";
import { outstanding } from "../../receivables/rules/receivables.ts";
import type { Program } from "../../tables/programs.ts";

/** Why a project is not inactive in the sense of PAS 5-8d. Stages after a program's last are never used. */
export function signsOfActivity(project: ControlRecord, program: Program): Finding[] {
  const findings: Finding[] = [];
  const disbursed = balance(project, "disbursed");
  const open = stagesOf(program).findLast((stage) => balance(project, stage) !== disbursed);
  if (open)
    findings.push({
      code: "286",
      detail: `${dollars(balance(project, open))} is ${open} and ${dollars(disbursed)} disbursed`,
    });
  if (outstanding(project) !== 0n)
    findings.push({ code: "287", detail: `${dollars(outstanding(project))} is owed` });
  if (undrawn(project) !== 0n)
    findings.push({ code: "293", detail: `${dollars(undrawn(project))} is undrawn` });
  return findings;
}

const noting = (record: ControlRecord, facts: Facts) => ({
  record,
  entries: [],
  movement: {},
  events: [],
  facts,
});

/** The closeout document may come after the project has been purged (PAS 6-21). */
const closeOut = onAnyProject((t, project) => {
  const { closedOn, purgedIn } = project.facts;
  if (isReversal(t))
    return closedOn ? propose(noting(project, { closedOn: null })) : refuse({ code: "289" });
  if (closedOn) return refuse({ code: "149", detail: `it is dated ${closedOn}` });

  const findings = signsOfActivity(project, t.program);
  const letters = lettersOf(project);
  if (letters.length > 0 && !purgedIn)
    findings.push({
      code: "294",
      detail: `letter ${letters.join(", ")} lists the project until year-end`,
    });
  if (letters.length === 0 && t.program.usesLetters) findings.push({ code: "295" });
  return propose(noting(project, { closedOn: effectiveDate(t) }), findings);
});

const bringBack = onAnyProject((_, project) => {
  const { closedOn, purgedIn } = project.facts;
  if (!closedOn && !purgedIn) return refuse({ code: "283", field: "project" });
  return propose(
    noting(project, { closedOn: null, purgedIn: null }),
    purgedIn ? [] : [{ code: "285" }],
  );
});

const reinstate: Rule = (t, books) =>
  recordAt(books.records, placeOf(t)).exists
    ? bringBack(t, books)
    : refuse({ code: "284", field: "project" });

export const closeoutRules = { "close-out": closeOut, reinstate };
