import { fiscalYearOf } from "@fundline/shared";
import type { Finding } from "../../cards/findings.ts";
import { isByNumber, namesNoFund, type Transaction } from "../../input/transaction.ts";
import { LOCCS } from "../../tables/offices.ts";
import type { Books } from "./contract.ts";
import { balance, type ControlRecord, recordKey } from "./records.ts";
import { NOTHING } from "./rule.ts";

// A row need not repeat what the books know of its project. This fills that in, where it is not in doubt.

export interface Located {
  readonly transaction: Transaction;
  readonly findings: readonly Finding[];
}

const OFFICE_FIELDS = ["allotment", "region", "area"] as const;

export function locate(t: Transaction, books: Books): Located {
  const { program, values, office, tac } = t;
  if (!program || !isByNumber(t)) return { transaction: t, findings: NOTHING };
  const blank = OFFICE_FIELDS.filter(
    (field) => tac.allowed.has(field) && values[field] === undefined,
  );
  if (t.fund && blank.length === 0 && !namesNoFund(t) && !t.wanted)
    return { transaction: t, findings: NOTHING };

  const { project = "" } = values;
  const recordIn = (fund: string) =>
    books.records.get(
      recordKey({ fund, allotment: "", program: program.code, region: "", area: "", project }),
    );
  const named = t.fund && recordIn(t.fund.key);
  const others =
    namesNoFund(t) && !named ? (books.tables.fundsOf.get(program.appropriation) ?? []) : [];
  const found = named
    ? [named]
    : others.flatMap(({ key }) => recordIn(key) ?? []).filter(({ facts }) => !facts.mergedInto);
  const [record, second] = found;
  const refused = (finding: Finding) => ({
    transaction: { ...t, fund: undefined },
    findings: [finding],
  });

  if (!record) {
    // Only a prevalidation can open a project with no suffix, and it must then say where.
    if (t.fund && blank.length === 0) return { transaction: t, findings: NOTHING };
    if (!t.fund && !namesNoFund(t)) return { transaction: t, findings: NOTHING };
    const where = t.fund && !namesNoFund(t) ? `fund ${t.fund.name}` : "any fund";
    return refused({
      code: "032",
      field: "project",
      detail: `program ${program.code} has no project ${project} in ${where}`,
    });
  }
  const isRegion = office !== undefined && books.tables.regions.has(office.region);
  if (
    isRegion &&
    office.code !== LOCCS &&
    found.every(({ place }) => place.region !== office.region)
  )
    return refused({
      code: "140",
      field: "project",
      detail: `project ${project} is another region's`,
    });
  if (second) {
    const funds = found.map(({ place }) => books.tables.funds.get(place.fund)?.name).join(" and ");
    return refused({ code: "MISSING", field: "fund", detail: `project ${project} is in ${funds}` });
  }

  const fund = books.tables.funds.get(record.place.fund);
  const filled = Object.fromEntries(blank.map((field) => [field, record.place[field]]));
  const staysHome =
    values.to_project !== undefined && !(values.to_program ?? values.to_year ?? values.to_fund);
  return {
    transaction: {
      ...t,
      fund,
      toFund: staysHome ? fund : t.toFund,
      modifier: t.wanted ? suffixFor(t.wanted, record, books) : t.modifier,
      values: { ...values, ...filled },
    },
    findings: NOTHING,
  };
}

/** Appendix 4 has one suffix for this year's obligations and another for earlier ones. */
function suffixFor(wanted: string, project: ControlRecord, { openMonth }: Books): string {
  const year = (project.facts.obligatedIn ?? Infinity) < fiscalYearOf(openMonth) ? "D" : "C";
  return wanted === "C" ? year : year + (balance(project, "disbursed") > 0n ? "B" : "F");
}
