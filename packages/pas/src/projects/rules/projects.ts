import { fiscalYearOf } from "@fundline/shared";
import type { Balances } from "../../books/rules/balances.ts";
import { standardTac } from "../../books/rules/books.ts";
import type {
  Books,
  Control,
  Financial,
  LedgerEvent,
  Proposal,
  Rule,
} from "../../books/rules/contract.ts";
import { type ControlRecord, recordAt } from "../../books/rules/records.ts";
import { event, placeOf, refuse } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { nothingToDrawOn } from "../../funding/rules/control-levels.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";
import type { Program } from "../../tables/programs.ts";

export type ProjectRule = (t: Financial, project: ControlRecord, books: Books) => Proposal;

/** Finds a transaction's project for `rule`, even one that is closed. Only a transaction that `creates` may name a new one. */
export function onAnyProject(
  rule: ProjectRule,
  creates: (t: Financial) => boolean = () => false,
): Rule {
  return (t, books) => {
    const project = recordAt(books.records, placeOf(t));
    const fault = project.exists
      ? misplaced(t, project)
      : creates(t)
        ? nothingToDrawOn(t.program, project)
        : unknown(t);
    if (fault && books.tables.isFatal(fault)) return refuse(fault);
    const proposal = rule(t, project, books);
    return fault ? { ...proposal, findings: [fault, ...proposal.findings] } : proposal;
  };
}

export function onProject(rule: ProjectRule, creates?: (t: Financial) => boolean): Rule {
  return onAnyProject((t, project, books) => {
    const { purgedIn, closedOn } = project.facts;
    if (purgedIn)
      return refuse({
        code: "143",
        field: "project",
        detail: `it was purged at the end of fiscal ${purgedIn}`,
      });
    if (closedOn)
      return refuse({ code: "288", field: "project", detail: `it was closed out on ${closedOn}` });
    return rule(t, project, books);
  }, creates);
}

function unknown({ values, program, fund }: Financial): Finding {
  return {
    code: "032",
    field: "project",
    detail: `program ${program.code} has no project ${values.project} in fund ${fund.name}`,
  };
}

/** A card must name the project's allotment and office. Headquarters, which acts for every office, is only warned. */
function misplaced({ values, office }: Financial, { place }: ControlRecord): Finding | undefined {
  const field = PLACE_FIELDS.find((part) => (values[part] ?? place[part]) !== place[part]);
  if (!field) return undefined;
  if (values.region !== place.region && office?.region === values.region) {
    return {
      code: "140",
      field: "project",
      detail: `project ${place.project} is another region's`,
    };
  }
  const detail = `the project is under allotment ${place.allotment}, region ${place.region}, area ${place.area}`;
  return {
    code: office?.code === HEADQUARTERS && field !== "allotment" ? "OTHER-AREA" : "032",
    field,
    detail,
  };
}

const PLACE_FIELDS = ["allotment", "region", "area"] as const;

/** Whether a project was obligated before the open fiscal year, so that a decrease is a recapture. */
export function isPriorYear({ facts }: ControlRecord, books: Books): boolean {
  return facts.obligatedIn !== undefined && facts.obligatedIn < fiscalYearOf(books.openMonth);
}

/** What the ledger records of a change to a project's reservation and obligation. */
export function obligationEvents(
  books: Books,
  program: Program,
  movement: Balances,
  recapture: boolean,
): LedgerEvent[] {
  const { reserved = 0n, obligated = 0n } = movement;
  const reservation = standardTac(books, "126");
  if (program.obligationPoint === "reserved") {
    return [
      recapture
        ? event(reservation, -reserved, "recovery")
        : event(reservation, reserved, "obligation"),
    ];
  }
  const obligation = standardTac(books, "153");
  // A recovery goes straight back to the allotment, so only the rest is released from commitment.
  return recapture
    ? [
        event(obligation, -obligated, "recovery"),
        event(reservation, reserved - obligated, "commitment"),
      ]
    : [event(reservation, reserved, "commitment"), event(obligation, obligated, "obligation")];
}

export const projectControls: readonly Control[] = [
  { level: "project", allow: { prevalidated: "033" }, used: { reserved: "034" } },
  { level: "project", allow: { reserved: "054" }, used: { obligated: "055" } },
  { level: "project", allow: { obligated: "064" }, used: { contracted: "062" } },
  {
    level: "project",
    allow: { contracted: "066" },
    used: { disbursed: "067" },
    when: ({ program }) => program.lastStage === "contracted",
  },
  {
    level: "project",
    allow: { obligated: "064" },
    used: { disbursed: "068" },
    when: ({ program }) => program.lastStage === "obligated",
  },
  {
    level: "project",
    allow: { reserved: "054" },
    used: { disbursed: "068" },
    when: ({ program }) => program.lastStage === "reserved",
  },
  { level: "project", allow: { contracted: "066" } },
  { level: "project", allow: { disbursed: "020" } },
];
