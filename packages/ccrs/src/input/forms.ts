import { unwrap } from "@fundline/shared";
import { FIELD_NAMES, type FieldName } from "./fields.ts";

export interface Form {
  readonly number: string;
  readonly title: string;
  /** Its letter in a listing's product information code (CCRS 2-6a). The 948's is ours. */
  readonly letter: string;
  readonly authorities: readonly string[];
  readonly fields: readonly FieldName[];
}

export const AUTHORITIES: ReadonlyMap<string, string> = new Map([
  ["1", "Title VIII"],
  ["2", "Executive Order 11063"],
  ["3", "Title VI"],
  ["4", "Section 109"],
  ["5", "EEO contract clause"],
  ["6", "Section 3"],
  ["7", "Affirmative marketing"],
]);

const ALLEGATION: FieldName[] = [
  "complainant",
  "complainant_address",
  "complainant_phone",
  "basis",
  "issue",
];

const allBut = (...absent: FieldName[]) => FIELD_NAMES.filter((name) => !absent.includes(name));

const COMPLAINT_OR_REVIEW = allBut("compensation", "referred", "agency");

export const TITLE_VIII_COMPLAINTS = "930.1A";
export const TITLE_VIII_REVIEWS = "930.1B";
export const AGENCY_REPORTS = "948";

/** CCRS 2-1. */
export const FORMS: readonly Form[] = [
  {
    number: TITLE_VIII_COMPLAINTS,
    title: "Title VIII and Executive Order 11063 complaints",
    letter: "A",
    authorities: ["1", "2"],
    fields: allBut("activity"),
  },
  {
    number: TITLE_VIII_REVIEWS,
    title: "Title VIII and affirmative marketing compliance reviews",
    letter: "B",
    authorities: ["1", "7"],
    fields: allBut("activity", "compensation", "referred", "agency", ...ALLEGATION),
  },
  {
    number: "930.2",
    title: "Title VI and Section 109 complaints and compliance reviews",
    letter: "C",
    authorities: ["3", "4"],
    fields: COMPLAINT_OR_REVIEW,
  },
  {
    number: "930.3",
    title: "Equal employment opportunity contract clause",
    letter: "D",
    authorities: ["5"],
    fields: COMPLAINT_OR_REVIEW,
  },
  {
    number: "930.4",
    title: "Section 3 complaints and compliance reviews",
    letter: "E",
    authorities: ["6"],
    fields: COMPLAINT_OR_REVIEW,
  },
  {
    number: AGENCY_REPORTS,
    title: "State and local referral agency reports",
    letter: "F",
    authorities: ["1"],
    fields: allBut("activity", "program", "referred", ...ALLEGATION),
  },
];

export const FORM_NUMBERS = FORMS.map(({ number }) => number);

const BY_NUMBER = new Map(FORMS.map((form) => [form.number, form]));

/** A form's number as people write it, or as a spreadsheet does: `HUD-930.1a`, `930,20`, `948.0`. */
export function readForm(text: string): Form | undefined {
  const exact = BY_NUMBER.get(text);
  if (exact) return exact;
  const plain = unwrap(text)
    .toUpperCase()
    .replace(/\s/g, "")
    .replace(/^(FORM)?(HUD-?)?/, "")
    .replace(/^930[,-]/, "930.");
  return BY_NUMBER.get(/^\d+[.,]\d+$/.test(plain) ? plain.replace(/[.,]?0+$/, "") : plain);
}
