import { dollars } from "@fundline/shared";
import type { Finding } from "../cards/findings.ts";
import { CARD_WIDTH } from "../cards/layouts.ts";
import { HEADQUARTERS, LOCCS } from "../tables/offices.ts";
import type { Program } from "../tables/programs.ts";
import { readSymbol, spellSymbol, SYMBOL_EXPECTED } from "../tables/symbols.ts";
import { fundsNamed, type Tables } from "../tables/tables.ts";
import { atField, editFields, editUnusedColumns, isBlank } from "./field-edits.ts";
import { editCategories, editProjectPattern, type RefuseField } from "./project-edits.ts";
import { isByNumber, namesNoFund, takesNoAmount, type Transaction } from "./transaction.ts";

/** The ten digits of a payment's amount in Treasury's file. */
export const LARGEST_SYSTEM_PAYMENT = 99_999_999_99n;

export function editFinancial(t: Transaction, tables: Tables): Finding[] {
  const { allowed } = t.tac;
  // A row, or LOCCS, knows a project by its number alone, and may leave its allotment and office to be looked up.
  const byNumberAlone =
    isByNumber(t) || (t.office?.code === LOCCS && t.tac.rule.startsWith("disburse"));
  const required = byNumberAlone
    ? t.tac.required.filter((field) => !["allotment", "region", "area"].includes(field))
    : t.tac.required;
  const noAmount = takesNoAmount(t.modifier);
  const findings = editFields(t, {
    required: noAmount ? required.filter((field) => field !== "amount") : required,
    allows: (field) => allowed.has(field) && !(noAmount && field === "amount"),
  });
  findings.push(
    ...editUnusedColumns(t, (gap) =>
      gap.first === CARD_WIDTH && gap.last === CARD_WIDTH ? "259" : undefined,
    ),
  );
  matchTables(t, tables, findings);
  editAuthority(t, findings);
  if (asksSystemToPay(t)) editSystemPayment(t, findings);
  return findings;
}

function asksSystemToPay(t: Transaction): boolean {
  return t.tac.rule.startsWith("disburse") && t.modifier === "" && isBlank(t, "schedule");
}

/** PAS 6-28a. */
function editSystemPayment({ office, amount }: Transaction, findings: Finding[]): void {
  const refuse = (detail: string) => findings.push({ code: "271", field: "schedule", detail });
  if (office && !office.station) refuse(`${office.name} is not a disbursing station`);
  else if (amount > LARGEST_SYSTEM_PAYMENT)
    refuse(`Treasury's file carries at most ${dollars(LARGEST_SYSTEM_PAYMENT)}`);
}

/** The "Match ADP Table" edits, for each field that is otherwise right. */
function matchTables(t: Transaction, tables: Tables, findings: Finding[]): void {
  const { program, region, area, schedule, state } = t.values;
  const refuse: RefuseField = (field, code, detail) => {
    if (!findings.some((earlier) => earlier.field === field))
      findings.push(atField(t, field, code, { detail }));
  };

  if (program && !t.program) refuse("program", "023", "it is not in the programs table");
  if (t.program && !t.fund && t.tac.allowed.has("year")) editFund(t, t.program, tables, refuse);
  if (region && !tables.regions.has(region))
    refuse("region", "025", "it is not in the regions table");
  else if (region && area && !tables.areas.has(region + area))
    refuse("area", "119", `region ${region} has no such area in the areas table`);
  if (schedule && !tables.offices.has(schedule.charAt(1)))
    refuse("schedule", "106", "its second character is not an office");
  if (state && !tables.states.has(state)) refuse("state", "121", "it is not in the states table");
  editCategories(t, tables, refuse);
  editProjectPattern(t, refuse);
}

function editFund(t: Transaction, program: Program, tables: Tables, refuse: RefuseField): void {
  const { appropriation } = program;
  const { year, fund: symbol } = t.values;
  if (isByNumber(t) && namesNoFund(t)) return;
  const field = symbol === undefined ? "year" : "fund";
  const candidates = fundsNamed(tables, program, { year, symbol }, t.arrivedOn);
  const read = symbol === undefined ? undefined : readSymbol(symbol);
  if (candidates.length > 1) {
    const names = candidates.map((fund) => spellSymbol(fund.symbol)).join(" or ");
    refuse(field, "235", `it could be ${names}; name one in a spreadsheet's column fund`);
  } else if (symbol !== undefined) {
    const detail = !read
      ? `expected ${SYMBOL_EXPECTED}`
      : year && fundsNamed(tables, program, { year: undefined, symbol }, t.arrivedOn).length > 0
        ? `it is not of the year ${year}`
        : `program ${program.code} is of appropriation ${appropriation}, which has no such fund in the appropriations table`;
    refuse(field, "235", detail);
  } else if (isBlank(t, "year"))
    refuse(field, "MISSING", `appropriation ${appropriation} has no X fund`);
  else
    refuse(
      field,
      "235",
      `appropriation ${appropriation} has no year ${year} in the appropriations table`,
    );
}

/** Who may send what. A region's authority ends at its own records; LOCCS has none over funding. */
function editAuthority(t: Transaction, findings: Finding[]): void {
  const { office, tac, modifier, values } = t;
  if (!office || office.code === HEADQUARTERS) return;
  if (modifier.endsWith("X"))
    findings.push({ code: "292", field: "modifier", detail: `it came from ${office.name}` });

  if (tac.sender === "headquarters" || (office.code === LOCCS && tac.format === "2")) {
    findings.push({
      code: "140",
      field: "batch",
      detail: `${office.name} may not send TAC ${tac.code}`,
    });
  } else if (
    office.code !== LOCCS &&
    values.region !== undefined &&
    values.region !== office.region
  ) {
    findings.push(
      atField(t, "region", "140", { detail: `the batch is region ${office.region}'s` }),
    );
    if (asksSystemToPay(t)) findings.push({ code: "282", field: "region" });
  }
}
