import {
  matching,
  prose,
  type TableColumn,
  type TableDefinition,
  type TableRow,
  type TableRows,
} from "@fundline/shared";
import { FIELDS } from "../cards/fields.ts";
import type { AccountSymbol } from "./symbols.ts";

// What the DATA Act asks of an obligation, and OMB's lists of the values. The lists' columns have
// OMB's headings, so that they load as they are published.

export const ATTRIBUTES = ["object_class", "park", "defc", "funding_source"] as const;

export type Attribute = (typeof ATTRIBUTES)[number];

export const isAttribute = (field: string) => ATTRIBUTES.some((name) => name === field);

export type Attributes = { readonly [Name in Attribute]?: string };

export const DIRECT = "D";
export const REIMBURSABLE = "R";

/** It is in no list, and is allowed all the same. */
export const UNKNOWN_CLASS = "000";

export function attributesIn(source: Attributes): Attributes {
  return Object.fromEntries(
    ATTRIBUTES.flatMap((name) => (source[name] ? [[name, source[name]]] : [])),
  );
}

export function attributeColumn(field: Attribute, name: string, about: string): TableColumn {
  const { pattern, expected } = FIELDS[field];
  return { name, about, appended: true, digits: 0, schema: matching(pattern, expected) };
}

const title = (name: string): TableColumn => ({
  name,
  about: "Its name",
  appended: true,
  optional: true,
  schema: prose(250),
});

const symbolPart = (name: string, about: string, digits: number): TableColumn => ({
  name,
  about,
  appended: true,
  digits,
  schema: matching(new RegExp(`^\\d{${digits}}$`), `${digits} digits`),
});

const objectClasses: TableDefinition = {
  name: "object-classes",
  title: "OMB's object classes",
  key: ["max_oc_code"],
  columns: [symbolPart("max_oc_code", "The object class", 3), title("max_object_class_name")],
};

const programActivities: TableDefinition = {
  name: "program-activities",
  title: "OMB's program activity reporting keys",
  key: ["park", "aid", "main_acct", "alloc_xfer_agency", "sub_acct"],
  columns: [
    { ...symbolPart("alloc_xfer_agency", "The allocation agency", 3), optional: true },
    symbolPart("aid", "The agency", 3),
    symbolPart("main_acct", "The main account", 4),
    { ...symbolPart("sub_acct", "The sub-account, unless it is for all", 3), optional: true },
    attributeColumn("park", "park", "The key"),
    title("park_name"),
  ],
};

const disasterCodes: TableDefinition = {
  name: "defc",
  title: "OMB's disaster and emergency fund codes",
  key: ["defc_code"],
  columns: [attributeColumn("defc", "defc_code", "The code"), title("defc_title")],
};

export const LIST_OF = {
  object_class: objectClasses,
  park: programActivities,
  defc: disasterCodes,
} as const;

export type Listed = keyof typeof LIST_OF;

export const LISTED = Object.keys(LIST_OF) as Listed[];

/** A list is empty until it has been loaded. */
export type Lists = Readonly<Record<Listed, ReadonlySet<string>>>;

type Account = Pick<AccountSymbol, "allocation" | "agency" | "main" | "sub">;

const activityKey = (park: string, { allocation, agency, main, sub }: Account) =>
  `${park} ${allocation} ${agency} ${main} ${sub}`;

export function indexLists(rows: TableRows): Lists {
  const keys = ({ name }: TableDefinition, key: (row: TableRow) => string | undefined) =>
    new Set(rows[name]?.map((row) => key(row) ?? ""));
  return {
    object_class: keys(objectClasses, (row) => row.max_oc_code),
    defc: keys(disasterCodes, (row) => row.defc_code),
    park: keys(
      programActivities,
      ({ park = "", alloc_xfer_agency = "", aid = "", main_acct = "", sub_acct = "" }) =>
        activityKey(park, {
          allocation: alloc_xfer_agency,
          agency: aid,
          main: main_acct,
          sub: sub_acct,
        }),
    ),
  };
}

/** Whether a list that has been loaded lacks the value. A PARK is listed for an account. */
export function isUnlisted(lists: Lists, name: Listed, value: string, account: Account): boolean {
  const list = lists[name];
  if (list.size === 0) return false;
  if (name === "defc") return !list.has(value);
  if (name === "park")
    return ![account, { ...account, sub: "" }].some((each) => list.has(activityKey(value, each)));
  const major = value.slice(0, 3);
  return major !== UNKNOWN_CLASS && !list.has(major);
}
