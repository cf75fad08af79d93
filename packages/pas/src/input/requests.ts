import type { FieldName } from "../cards/fields.ts";
import type { Code, Finding } from "../cards/findings.ts";
import { CARD_WIDTH } from "../cards/layouts.ts";
import { HEADQUARTERS } from "../tables/offices.ts";
import type { Tables } from "../tables/tables.ts";
import { atField, editFields, editUnusedColumns, isBlank } from "./field-edits.ts";
import type { Transaction } from "./transaction.ts";

// Special report requests, format 41 (PAS 6-4).

const FUND = ["appropriation", "year"] as const;
const PROGRAM = [...FUND, "allotment", "program"] as const;
const AREA = [...PROGRAM, "region", "area"] as const;
const PROJECT = [...AREA, "project"] as const;

export type Parameter = (typeof PROJECT)[number];

interface Requestable {
  readonly id: string;
  /** Its paragraph in Chapter 6, which is what a card has room for. */
  readonly number: string;
  readonly parameters: readonly Parameter[];
}

// prettier-ignore
const REQUESTABLE: readonly Requestable[] = [
  { number: "005", id: "SNCA",   parameters: PROJECT },
  { number: "006", id: "SOCA",   parameters: PROJECT },
  { number: "007", id: "CYCA",   parameters: PROJECT },
  { number: "008", id: "SRCA",   parameters: ["appropriation", "program", "region", "area", "project"] },
  { number: "009", id: "BBCA-R", parameters: [...FUND, "region"] },
  { number: "010", id: "CSCA",   parameters: PROJECT },
  { number: "011", id: "CICA",   parameters: AREA },
  { number: "013", id: "CVCA",   parameters: AREA },
  { number: "014", id: "DACA",   parameters: PROJECT },
  { number: "015", id: "DACB",   parameters: PROJECT },
  { number: "016", id: "DACC",   parameters: PROJECT },
  { number: "017", id: "DDCA",   parameters: PROJECT },
  { number: "018", id: "DDCB",   parameters: AREA },
  { number: "019", id: "DFCA",   parameters: PROJECT },
  { number: "020", id: "BACA",   parameters: PROJECT },
  { number: "021", id: "DICA",   parameters: PROJECT },
  { number: "022", id: "DJCA",   parameters: PROJECT },
  { number: "023", id: "BBCA",   parameters: FUND },
  { number: "024", id: "CFCA",   parameters: PROGRAM },
  { number: "025", id: "CGCA",   parameters: PROGRAM },
  { number: "026", id: "CHCA",   parameters: [...FUND, "allotment"] },
  { number: "027", id: "CWCA",   parameters: PROGRAM },
];

export function reportRequested({ values: { report } }: Transaction): Requestable | undefined {
  return REQUESTABLE.find(({ id, number }) => report === id || report === number);
}

/** What a request narrows its report to. A region's is always narrowed to the region. */
export function parametersOf({ values, office }: Transaction): Partial<Record<Parameter, string>> {
  const given = {
    ...values,
    region: values.region ?? (office?.code === HEADQUARTERS ? undefined : office?.region),
  };
  return Object.fromEntries(
    PROJECT.flatMap((name) => (given[name] === undefined ? [] : [[name, given[name]]])),
  );
}

const OWN_CODES: Partial<Record<FieldName, Code>> = {
  program: "223",
  allotment: "236",
  region: "225",
  area: "226",
  project: "221",
};

export function editRequest(t: Transaction, tables: Tables): Finding[] {
  const findings = editFields(t, {
    required: t.tac.required,
    allows: (field) => t.tac.allowed.has(field),
    codeFor: (field, fault) =>
      fault === "present"
        ? "221"
        : field === "report"
          ? "220"
          : field === "distribution"
            ? "219"
            : OWN_CODES[field],
  });
  findings.push(...editUnusedColumns(t, (gap) => (gap.last === CARD_WIDTH ? "234" : undefined)));
  const refuse = (field: FieldName, code: Code, detail: string) => {
    if (!findings.some((earlier) => earlier.field === field))
      findings.push(atField(t, field, code, { detail }));
  };

  const report = reportRequested(t);
  if (!report) refuse("report", "220", "it is not a report that can be requested");
  if ((t.values.as_of ?? "") > t.arrivedOn)
    refuse("as_of", "218", "it is after the processing date");
  for (const field of report
    ? PROJECT.filter((name) => !isBlank(t, name) && !report.parameters.includes(name))
    : []) {
    const departmental =
      !report?.parameters.includes("region") && ["region", "area", "project"].includes(field);
    refuse(field, departmental ? "244" : "221", `${report?.id} cannot be narrowed by ${field}`);
  }
  matchTables(t, tables, refuse);

  const { office } = t;
  if (office && office.code !== HEADQUARTERS) {
    if (parametersOf(t).region !== office.region || !tables.regions.has(office.region))
      refuse("region", "261", `the batch is ${office.name}'s`);
    else if (report && !report.parameters.includes("region"))
      refuse("report", "261", `${report.id} covers the whole department`);
  }
  return findings;
}

function matchTables(
  t: Transaction,
  tables: Tables,
  refuse: (field: FieldName, code: Code, detail: string) => void,
): void {
  const { appropriation = t.program?.appropriation, program, year, area } = t.values;
  const { region } = parametersOf(t);
  const funds = tables.fundsOf.get(appropriation ?? "");
  if (appropriation && !funds)
    refuse("appropriation", "222", "it is not in the appropriations table");
  if (program && !t.program) refuse("program", "223", "it is not in the programs table");
  else if (t.program && t.program.appropriation !== appropriation)
    refuse("program", "223", `it belongs to appropriation ${t.program.appropriation}`);
  if (year && funds && !funds.some((fund) => fund.year === year || `${fund.fiscalYear}` === year))
    refuse("year", "224", `appropriation ${appropriation} has no such year`);
  if (t.values.region && !tables.regions.has(t.values.region))
    refuse("region", "225", "it is not in the regions table");
  else if (area && !tables.areas.has(`${region}${area}`))
    refuse(
      "area",
      "226",
      region ? `region ${region} has no such area` : "an area needs its region",
    );
}
