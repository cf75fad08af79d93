import type { Row, SheetSpec } from "@fundline/shared";
import { type FieldName, FIELDS } from "../../cards/fields.ts";
import { ADDRESS_LINES, type LineCode } from "../../cards/layouts.ts";
import { BEYOND_CARDS, fieldsOfLines } from "../../input/address-edits.ts";
import { REMARKS } from "../../input/split.ts";
import { AWARD_FIELDS } from "../../projects/rules/awards.ts";
import { DESCRIPTIONS } from "../../tables/programs.ts";

/** One of the two spreadsheets, as it was read. */
export interface OpeningSheet {
  readonly name: string;
  readonly decimalComma: boolean;
  readonly rows: readonly Row[];
}

export interface OpeningSheets {
  readonly funds: OpeningSheet;
  readonly awards: OpeningSheet;
}

export const PLACE_COLUMNS = ["fund", "program", "allotment", "region", "area"] as const;

export const AWARD_COLUMNS = [...DESCRIPTIONS, ...AWARD_FIELDS];

export const PAYEE_COLUMNS = [
  ...fieldsOfLines(Object.keys(ADDRESS_LINES) as LineCode[]).filter(
    (field) => field !== "region" && field !== "area",
  ),
  ...BEYOND_CARDS,
];

/** They name what `--create` adds to the tables. */
const NAMES = ["title", "program_name", "area_name"];

function spec(required: string[], amounts: string[], fields: readonly FieldName[], own: string[]) {
  const ofKind = (kind: string) => fields.filter((field) => FIELDS[field].kind === kind);
  return {
    columns: [...new Set([...required, ...amounts, ...fields, ...own, ...NAMES, ...REMARKS])],
    required,
    amounts,
    dates: [...ofKind("date"), ...own.filter((column) => column.endsWith("_on"))],
    codes: ofKind("code"),
    numerals: ["routing", "bank_account", "tin", "zip"],
    texts: [...ofKind("prose"), ...NAMES],
    remarks: REMARKS,
  } satisfies SheetSpec;
}

export const OPENING_SPECS: Readonly<Record<keyof OpeningSheets, SheetSpec>> = {
  funds: spec(["fund", "unobligated"], ["unobligated", "cash"], PLACE_COLUMNS, ["apportioned"]),
  awards: spec(
    ["fund", "program", "region", "area", "project", "obligated", "disbursed"],
    ["obligated", "disbursed", "receivable", "undrawn"],
    [...PLACE_COLUMNS, "project", "letter_of_credit", ...AWARD_COLUMNS, ...PAYEE_COLUMNS],
    ["billed_on", "due_on"],
  ),
};

/** The headings that most agencies need. */
export const OPENING_TEMPLATES: Readonly<Record<keyof OpeningSheets, string>> = {
  funds: "fund,title,unobligated,program,region,area,cash",
  awards:
    "fund,program,program_name,region,area,area_name,project,obligated,disbursed,fain,starts,ends," +
    "name,address,city,state,zip,uei,tin,routing,bank_account,receivable,billed_on,letter_of_credit,undrawn",
};
