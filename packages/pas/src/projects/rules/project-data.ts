import type { Check, Financial, Proposal, Rule } from "../../books/rules/contract.ts";
import { balance, type ControlRecord, type Facts } from "../../books/rules/records.ts";
import { isReversal, NOTHING, propose, refuse, signed } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { isBlank } from "../../input/field-edits.ts";
import { isAttribute } from "../../tables/attributes.ts";
import { DESCRIPTIONS } from "../../tables/programs.ts";
import { AWARD_FIELDS } from "./awards.ts";
import { onAnyProject, onProject, type ProjectRule } from "./projects.ts";

// A project's name, categories, metro code and units.

const DESCRIBING = [...DESCRIPTIONS, ...AWARD_FIELDS];

function differing({ values }: Financial, { facts }: ControlRecord) {
  return DESCRIBING.filter(
    (field) => values[field] !== undefined && values[field] !== facts[field],
  );
}

const factsFrom = ({ values }: Financial, fields: typeof DESCRIBING): Facts =>
  Object.fromEntries(fields.map((field) => [field, values[field]]));

/** Money must not post under an attribute that its row denies, so that one alone is fatal. */
function whyKept(field: string): Finding["code"] {
  if (isAttribute(field)) return "ATTRIBUTE-DIFFERS";
  return field === "project_name" ? "145" : "144";
}

/** Any format 7 transaction may fill in what a project lacks. Only TAC 190 changes what it has. */
export function withDescriptions(
  t: Financial,
  project: ControlRecord,
  proposal: Proposal,
): Proposal {
  const [effect] = proposal.effects;
  if (!effect || t.tac.format !== "7" || DESCRIBING.every((field) => t.values[field] === undefined))
    return proposal;
  const given = differing(t, project).filter(
    (field) => !isAttribute(field) || t.tac.allowed.has(field),
  );
  const ignored = given
    .filter((field) => project.facts[field] !== undefined)
    .map((field): Finding => ({
      code: whyKept(field),
      field,
      detail: `${field} stays ${project.facts[field]}`,
    }));
  const fresh = given.filter((field) => project.facts[field] === undefined);
  const facts = fresh.length > 0 ? { ...effect.facts, ...factsFrom(t, fresh) } : effect.facts;
  return propose({ ...effect, facts }, [...proposal.findings, ...ignored]);
}

const redescribe: ProjectRule = (t, project) => {
  const changed = differing(t, project);
  const effect = {
    record: project,
    entries: [],
    movement: {},
    events: [],
    facts: changed.length > 0 ? factsFrom(t, changed) : undefined,
  };
  return propose(
    effect,
    changed.length > 0 ? NOTHING : [{ code: "061", detail: "the project is already so described" }],
  );
};

/** An award is reported until the end of the year in which it is closed out, so that much can still be mended. */
const describe: Rule = (t, books) => {
  const gives = (field: (typeof DESCRIBING)[number]) => t.values[field] !== undefined;
  const isOfAward = AWARD_FIELDS.some(gives) && !DESCRIPTIONS.some(gives);
  return (isOfAward ? onAnyProject : onProject)(redescribe)(t, books);
};

export const projectDataRules = {
  describe,

  "count-units": onProject((t, project) => {
    if (!t.program.countsUnits) return refuse({ code: "274", field: "units" });
    const [units = 0n, held] = [t.values.units, balance(project, "units")];
    if (isReversal(t) && units > held)
      return refuse({ code: "297", field: "units", detail: `the project has ${held}` });
    return propose({
      record: project,
      entries: [],
      movement: { units: signed(t, units) },
      events: [],
    });
  }),
};

export const checkProjectData: Check = (t, { record, movement, facts }) => {
  if (t.modifier === "CF" || t.modifier === "DF") {
    const units = balance(record, "units");
    return units === 0n ? NOTHING : [{ code: "298", detail: `the project still has ${units}` }];
  }
  if (t.program.requires.length === 0 || (movement.reserved ?? 0n) <= 0n) return NOTHING;
  return t.program.requires
    .filter((field) => (facts?.[field] ?? record.facts[field]) === undefined && isBlank(t, field))
    .map((field) => ({
      code: field === "project_name" ? "296" : "MISSING",
      field,
      detail: `program ${t.program.code} needs ${field} before a reservation`,
    }));
};
