import type { Queryable } from "@fundline/platform";
import { type Day, readAmount } from "@fundline/shared";
import { type FieldName, FIELDS } from "../cards/fields.ts";
import { BATCH_HEADER } from "../cards/layouts.ts";
import { BEYOND_CARDS, fieldsOfLines } from "../input/address-edits.ts";
import { freeBatchNumber } from "../recycle/store/batches.ts";
import type { Tables } from "../tables/tables.ts";
import type { Tac } from "../tables/tacs.ts";

/** What a person is asked for to enter one transaction. */
export interface EntryForm {
  readonly tac: string;
  readonly title: string;
  readonly suffixes: readonly string[];
  readonly fields: readonly { name: FieldName; required: boolean; expected: string }[];
}

const ADDRESS_FIELDS: readonly FieldName[] = [
  "program",
  "project",
  ...fieldsOfLines(["A", "B", "C", "D", "E"]),
  ...BEYOND_CARDS,
];
const ADDRESS_NEEDS: readonly FieldName[] = [
  "program",
  "project",
  "region",
  "area",
  "name",
  "address",
  "city",
  "state",
  "zip",
];

function formOf({ code, title, suffixes, required, allowed, format, rule }: Tac): EntryForm {
  const needs =
    format !== "address"
      ? required
      : rule === "add-address"
        ? ADDRESS_NEEDS
        : ADDRESS_NEEDS.slice(0, 2);
  const names =
    format !== "address"
      ? [...allowed]
      : rule === "delete-address"
        ? needs
        : [
            ...new Set([...ADDRESS_NEEDS, ...ADDRESS_FIELDS]),
            ...(rule === "change-address" ? (["clear"] as const) : []),
          ];
  return {
    tac: code,
    title,
    suffixes: [...suffixes].filter(Boolean),
    fields: names.map((name) => ({
      name,
      required: needs.includes(name),
      expected: FIELDS[name].expected,
    })),
  };
}

/** The transactions that an office can enter one at a time. A group needs a file. */
export function entryForms({ tacs }: Tables, atHeadquarters: boolean): EntryForm[] {
  return [...tacs.values()]
    .filter(
      ({ sender, rule, format }) =>
        (sender === "own-region" || (sender === "headquarters" && atHeadquarters)) &&
        !rule.includes("group") &&
        format !== "correction",
    )
    .map(formOf);
}

/** The headings of a spreadsheet for each kind of work. */
export const TEMPLATES: Readonly<Record<string, readonly string[]>> = {
  transactions: [
    "batch",
    "tac",
    "modifier",
    "count",
    "program",
    "year",
    "allotment",
    "region",
    "area",
    "project",
    "document",
    "amount",
    "amount_2",
    "date",
    "schedule",
  ],
  addresses: [
    "batch",
    "tac",
    ...ADDRESS_NEEDS,
    "routing",
    "bank_account",
    "account_type",
    "officer",
    "officer_title",
    "uei",
    "tin",
    "tin_kind",
  ],
  requests: [
    "batch",
    "tac",
    "report",
    "distribution",
    "as_of",
    "appropriation",
    "year",
    "program",
    "region",
    "area",
    "project",
  ],
};

/** One transaction as the rows of a batch of its own, under a header and a free batch number. */
export async function asBatch(
  db: Queryable,
  office: string,
  today: Day,
  cells: Readonly<Record<string, string>>,
): Promise<Record<string, string>[]> {
  const batch = await freeBatchNumber(db, office, today);
  const total = (cell = "") => ((readAmount(cell).value ?? 0n) > 0n ? cell : "");
  return [
    {
      batch,
      tac: BATCH_HEADER,
      count: "2",
      amount: total(cells.amount),
      amount_2: total(cells.amount_2),
    },
    { ...cells, batch },
  ];
}
