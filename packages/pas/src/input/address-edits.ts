import { type Field, isRoutingNumber } from "@fundline/shared";
import { type FieldName, FIELDS } from "../cards/fields.ts";
import type { Code, Finding } from "../cards/findings.ts";
import { ADDRESS_LINES, CARD_LAYOUTS, CARD_WIDTH, type LineCode } from "../cards/layouts.ts";
import { HEADQUARTERS } from "../tables/offices.ts";
import type { Tables } from "../tables/tables.ts";
import { atField, editFields, editUnusedColumns } from "./field-edits.ts";
import type { Transaction } from "./transaction.ts";

const ALL_LINES = Object.keys(ADDRESS_LINES) as LineCode[];

const KEY_FIELDS = Object.keys(CARD_LAYOUTS.address) as FieldName[];

/** Appendix 23, edits 6, 7 and 30: a secondary address has no office and no bank. */
const PRIMARY_ONLY: readonly FieldName[] = [
  "region",
  "area",
  "routing",
  "bank_account",
  "account_type",
];

/** What today's payee has and no card has room for. A row may give them, for the primary address. */
export const BEYOND_CARDS = [
  "uei",
  "tin",
  "tin_kind",
  "payment_type",
  "entry_class",
  "offset",
] as const;

const NEEDED_FOR_PAYMENT: readonly FieldName[] = [
  "region",
  "area",
  "name",
  "state",
  "zip",
  "address",
  "city",
];

const OWN_CODES: Partial<Record<FieldName, Code>> = { program: "114", region: "118", area: "118" };

/** By the first of the columns that must be blank at the end of each line. */
const TRAILING_CODES: Readonly<Record<number, Code>> = {
  74: "123",
  79: "125",
  64: "126",
  69: "130",
};

/** A card carries one line of an address. A spreadsheet row may carry them all. */
export function linesOf({ values }: Transaction): LineCode[] {
  return ALL_LINES.filter((line) => (values.line_code ?? line) === line);
}

const FIELDS_OF_LINE = new Map(
  Object.entries(ADDRESS_LINES).map(([line, layout]) => [
    line,
    (Object.keys(layout) as FieldName[]).filter((field) => !KEY_FIELDS.includes(field)),
  ]),
);

export function fieldsOfLines(lines: readonly LineCode[]): FieldName[] {
  return ([] as FieldName[]).concat(...lines.map((line) => FIELDS_OF_LINE.get(line) ?? []));
}

/** The fields that a change names, to blank them. */
export function cleared({ values }: Transaction): string[] {
  return values.clear?.toLowerCase().split(/[ ,;]+/) ?? [];
}

/** The fields of an address that a transaction may give. */
export function contentOf(t: Transaction): FieldName[] {
  const fields = fieldsOfLines(linesOf(t));
  return isSecondary(t)
    ? fields.filter((field) => !PRIMARY_ONLY.includes(field))
    : [...fields, ...BEYOND_CARDS];
}

export function isSecondary({ values }: Transaction): boolean {
  return values.address_code === "S";
}

export function editAddress(t: Transaction, tables: Tables): Finding[] {
  const onCard = typeof t.entered === "string";
  const deleting = t.tac.rule === "delete-address";
  const content = contentOf(t);
  const needed = content.filter((field) =>
    isSecondary(t) ? field === "name" : NEEDED_FOR_PAYMENT.includes(field),
  );
  const findings = editFields(t, {
    required: [
      ...(onCard ? KEY_FIELDS : (["program", "project"] as const)),
      ...(t.tac.rule === "add-address" ? needed : []),
    ],
    allows: (field) =>
      KEY_FIELDS.includes(field) ||
      content.includes(field) ||
      (field === "clear" && t.tac.rule === "change-address"),
    codeFor: (field, fault) =>
      OWN_CODES[field] ??
      (fault === "present" && !fieldsOfLines(ALL_LINES).includes(field)
        ? "PRESENT"
        : FIELDS[field].invalid),
  });
  if (t.modifier !== "")
    findings.push({ code: "135", field: "modifier", found: t.modifier, expected: "a blank" });
  if (t.layout !== CARD_LAYOUTS.address) {
    findings.push(
      ...editUnusedColumns(t, (gap: Field) =>
        gap.last === CARD_WIDTH ? TRAILING_CODES[gap.first] : undefined,
      ),
    );
  }
  for (const name of findings.some(({ field }) => field === "clear") ? [] : cleared(t)) {
    const field = content.find((own) => own === name);
    const detail = !field
      ? `this address has no field ${name}`
      : needed.includes(field)
        ? `a payee must have its ${name}`
        : t.values[field] !== undefined && `${name} is also given a value`;
    if (detail) findings.push({ code: "138", field: "clear", detail });
  }
  if (!deleting) matchTables(t, tables, findings);
  return findings;
}

function matchTables(t: Transaction, tables: Tables, findings: Finding[]): void {
  const { program, region, area, state, routing } = t.values;
  const refuse = (field: FieldName, code: Code, detail: string) => {
    if (!findings.some((earlier) => earlier.field === field))
      findings.push(atField(t, field, code, { detail }));
  };
  if (program && !t.program) refuse("program", "114", "it is not in the programs table");
  if ((region ?? area) && !tables.areas.has(`${region}${area}`)) {
    if (!findings.some(({ code }) => code === "118"))
      refuse("area", "118", `region ${region ?? "(blank)"} has no such area in the areas table`);
  }
  if (state && !tables.states.has(state)) refuse("state", "121", "it is not in the states table");
  if (routing && !isRoutingNumber(routing)) refuse("routing", "128", "its check digit is wrong");
  if (region && t.office && t.office.code !== HEADQUARTERS && t.office.region !== region) {
    refuse("region", "140", `the batch is ${t.office.name}'s`);
  }
}
