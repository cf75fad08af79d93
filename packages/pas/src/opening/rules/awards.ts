import { addDays, type Cents, dollars, fiscalYearOf, monthOf } from "@fundline/shared";
import type { Balances } from "../../books/rules/balances.ts";
import type { Books, Financial } from "../../books/rules/contract.ts";
import { type Facts, type Place, recordAt } from "../../books/rules/records.ts";
import { placeOf } from "../../books/rules/rule.ts";
import { contentOf } from "../../input/address-edits.ts";
import { addressKey } from "../../payees/rules/addresses.ts";
import { decideAddress } from "../../payees/rules/filing.ts";
import { attributesGained, checkAttributes } from "../../projects/rules/attributes.ts";
import { checkAward, noteFains } from "../../projects/rules/awards.ts";
import { stagesOf } from "../../projects/rules/program-stages.ts";
import { hasNotBegun } from "../../tables/appropriations.ts";
import type { Program } from "../../tables/programs.ts";
import type { RowReader } from "./rows.ts";
import { AWARD_COLUMNS, PAYEE_COLUMNS, PLACE_COLUMNS } from "./sheets.ts";

export interface Award {
  readonly place: Place;
  readonly program: Program;
  readonly obligated: Cents;
  readonly unpaid: Cents;
  readonly balances: Balances;
  readonly facts: Facts;
}

/** Before the open year, unless the award or its fund began in that year. */
function yearObligated({ fund, values: { starts } }: Financial, books: Books): number {
  const latest = Math.min(fiscalYearOf(books.today), fund.availableThrough ?? Infinity);
  const said = starts ? fiscalYearOf(starts) : fiscalYearOf(books.openMonth) - 1;
  return Math.min(Math.max(said, fund.fiscalYear ?? 0), latest);
}

function receivableOf(row: RowReader, t: Financial, disbursed: Cents, { today }: Books) {
  const billed = row.amount("receivable");
  const [billedOn = today, dueOn] = [row.date("billed_on"), row.date("due_on")];
  if (!billed) return undefined;
  if (billed > disbursed) row.refuse("receivable", `only ${dollars(disbursed)} was disbursed`);
  if (billedOn > today) row.refuse("billed_on", `it is after ${today}`);
  const facts = { billedOn, dueOn: dueOn ?? addDays(billedOn, t.program.daysToPay) };
  return { balances: { billed }, facts };
}

function letterOf(row: RowReader, t: Financial, unpaid: Cents): Balances | undefined {
  const undrawn = row.amount("undrawn");
  if (!undrawn && !row.cells.letter_of_credit) return undefined;
  const columns = [
    "fund",
    "program",
    "region",
    "area",
    "project",
    "letter_of_credit",
    "category_a",
  ];
  const letter = row.financial("276", columns, { amount: "1" })?.values;
  if (!t.program.usesLetters)
    return row.refuse(
      "letter_of_credit",
      `program ${t.program.code} does not use letters of credit`,
    );
  if (!row.cells.undrawn) return row.refuse("undrawn", "a letter of credit needs it");
  if (undrawn && undrawn > unpaid)
    return row.refuse("undrawn", `only ${dollars(unpaid)} is unpaid`);
  const name = `letter_authorized:${letter?.letter_of_credit}:${letter?.category_a ?? ""}` as const;
  return { letter_authorized: undrawn, [name]: undrawn };
}

/** An award with money in several funds has one payee, so its rows must agree on it. */
function filePayee(row: RowReader, books: Books): void {
  if (!PAYEE_COLUMNS.some((column) => column !== "name" && row.cells[column])) return;
  const t = row.transaction("701", ["program", "region", "area", "project", ...PAYEE_COLUMNS]);
  if (!row.isSound()) return;
  const { program = "", project = "" } = t.values;
  const filed = books.addresses.get(addressKey(program, project))?.primary;
  if (!filed) return void row.findings.push(...decideAddress(t, books));
  const differing = contentOf(t).filter(
    (field) =>
      field !== "area" && t.values[field] !== undefined && t.values[field] !== filed[field],
  );
  const detail = `the project already has a payee, with another ${differing.join(", ")}`;
  if (differing.length > 0) row.findings.push({ code: "133", field: "project", detail });
}

/** Files the award's payee and FAIN as it goes, so that later rows are held against them. */
export function readAward(row: RowReader, books: Books): Award | undefined {
  row.require("fund", "program", "region", "area", "project", "obligated", "disbursed");
  const [obligated, disbursed] = [row.amount("obligated"), row.amount("disbursed")];
  const named = row.cells.name && !row.cells.address ? { project_name: row.cells.name } : {};
  const columns = [...PLACE_COLUMNS, "project", ...AWARD_COLUMNS];
  const t = row.financial("190", columns, { allotment: "A", ...named });
  if (t) row.refuseIfClosed(t.fund);
  if (t && hasNotBegun(t.fund, monthOf(books.today)))
    row.refuse("fund", `it begins after ${books.today}, so nothing can have been obligated`);
  if (obligated !== undefined && disbursed !== undefined && disbursed > obligated)
    row.refuse("disbursed", `it is more than the ${dollars(obligated)} obligated`);
  filePayee(row, books);
  if (!t || obligated === undefined || disbursed === undefined) return undefined;

  const unpaid = obligated - disbursed;
  const receivable = receivableOf(row, t, disbursed, books);
  const letter = letterOf(row, t, unpaid);
  const described = AWARD_COLUMNS.flatMap((field) =>
    t.values[field] ? [[field, t.values[field]]] : [],
  );
  const facts = {
    ...Object.fromEntries(described),
    ...attributesGained(t, {}),
    ...receivable?.facts,
    obligatedIn: yearObligated(t, books),
  };
  const place = placeOf(t);
  const effect = {
    record: recordAt(books.records, place),
    entries: [],
    movement: {},
    events: [],
    facts,
  };
  row.findings.push(...checkAward(t, effect, books), ...checkAttributes(t, effect, books));
  if (!row.isSound()) return undefined;
  noteFains([effect], books);

  const stages = stagesOf(t.program);
  const balances = {
    ...Object.fromEntries(stages.map((stage) => [stage, obligated])),
    disbursed,
    ...receivable?.balances,
    ...letter,
  };
  return { place, program: t.program, obligated, unpaid, balances, facts };
}
