import type { Cents, Day } from "@fundline/shared";
import type { Code } from "./findings.ts";

export interface FieldRule {
  readonly kind: "code" | "prose" | "amount" | "count" | "date";
  /** A spreadsheet drops a code's leading zeros; they are restored to this many digits. */
  readonly digits?: number;
  readonly pattern?: RegExp;
  readonly expected: string;
  /** Why a value is no good, whatever its pattern says. */
  readonly doubt?: (value: string) => string | undefined;
  /** The message for a bad value. Appendix 23 has no number for some, which get INVALID. */
  readonly invalid: Code;
}

const code = (pattern: RegExp, expected: string, invalid: Code = "INVALID", digits?: number) =>
  ({ kind: "code", pattern, expected, invalid, digits }) as const;

const amount = (invalid: Code) =>
  ({ kind: "amount", expected: "an amount greater than zero", invalid }) as const;

const prose = (invalid: Code, longest = 120) =>
  ({
    kind: "prose",
    pattern: new RegExp(`^(?=.*[\\p{L}\\p{N}])[^\\p{Cc}\\uFFFD]{1,${longest}}$`, "u"),
    expected: `one line of at most ${longest} characters, with a letter or digit`,
    invalid,
  }) as const;

const WHOLE_NUMBER = {
  kind: "count",
  expected: "a whole number above zero",
  invalid: "INVALID",
} as const;
const DATE = { kind: "date", expected: "a date, month first", invalid: "INVALID" } as const;
const PROJECT = code(
  /^[0-9A-Z][0-9A-Z ._/-]{0,29}$/,
  "at most 30 letters, digits, blanks or . _ / -",
  "115",
);
const PROGRAM = /^[0-9A-Z][0-9A-Z_-]{0,11}$/;
const YEAR = /^([\dXM]|(19|2\d)\d\d)$/;
const SYMBOL = code(/^[\dXM ./\u2010-\u2015-]{6,40}$/, "a Treasury account symbol", "235");
const ACCOUNT = code(/^\d{6}$/, "six digits");
const DEBIT_OR_CREDIT = code(/^[12]$/, "1 for a debit or 2 for a credit");

/** `XXXX1234`, `****1234`, `x1234`, `...1234`, `ending in 1234`, or a word such as `REDACTED`. */
const MASK = /[*•●·#]|\.\.|XXX|^XX|XX$|^X-?\d{2,4}$|ENDING|LAST|^\D+$/;

/** Every field of a card or a spreadsheet row, with its edit from Appendix 23, part 1. */
export const FIELDS = {
  program: code(PROGRAM, "a program code", "073", 3),
  year: code(YEAR, "a fiscal year or its last digit, X or M", "235"),
  fund: SYMBOL,
  allotment: code(/^[0-9A-Z]$/, "one letter or digit", "096"),
  region: code(/^\d\d$/, "a region's two digits", "025", 2),
  area: code(/^[0-9A-Z]{2}$/, "an area's two digits", "119", 2),
  document: code(/^[0-9A-Z][0-9A-Z ./-]{0,29}$/, "at most 30 letters, digits, blanks or . / -"),
  project: PROJECT,
  category_a: code(/^[0-9A-Z]{1,2}$/, "two letters or digits", "035", 2),
  category_b: code(/^[0-9A-Z]$/, "one letter or digit", "031"),
  amount: amount("097"),
  amount_2: amount("097"),
  amount_3: amount("102"),
  date: DATE,
  certified: DATE,
  reported: DATE,
  federal: code(/^[12]$/, "1 or 2"),
  schedule: code(
    /^[PL][0-9A-Z][0-9A-HJ-N](?!000)\d{3}$/,
    "P or L, an office, a digit or A-H or J-N, and 001 to 999",
    "106",
  ),
  count: WHOLE_NUMBER,
  units: WHOLE_NUMBER,
  project_name: prose("131"),
  fain: code(/^[!-~][ -~]{0,29}$/, "at most 30 letters, digits or marks"),
  listing: code(/^\d\d\.[\dA-Z]{3}$/, "an assistance listing number, such as 14.231"),
  object_class: code(/^\d{3,4}$/, "three or four digits with no dot, such as 410"),
  park: code(
    /^[0-9A-Z]{1,15}$/,
    "a program activity reporting key of at most 15 letters and digits",
  ),
  // In a table of codes, SUM would be read as the label of a totals row.
  defc: code(/^(?!SUM)[0-9A-Z]{1,3}$/, "a disaster and emergency fund code, such as Q"),
  funding_source: code(/^[DR]$/, "D for direct or R for reimbursable"),
  starts: DATE,
  ends: DATE,
  letter_of_credit: code(/^[0-9A-Z][0-9A-Z-]{0,8}$/, "at most nine letters, digits or dashes"),
  to_program: code(PROGRAM, "a program code", "018", 3),
  to_year: code(YEAR, "a fiscal year or its last digit, X or M", "018"),
  to_fund: SYMBOL,
  to_project: PROJECT,
  account: ACCOUNT,
  account_2: ACCOUNT,
  debit_credit: DEBIT_OR_CREDIT,
  debit_credit_2: DEBIT_OR_CREDIT,

  report: code(/^[0-9A-Z-]{1,8}$/, "a report's number or id", "220", 3),
  distribution: code(/^[ABC]$/, "A, B or C", "219"),
  as_of: { ...DATE, invalid: "218" },
  appropriation: code(/^[0-9A-Z][0-9A-Z.-]{3,11}$/, "a number such as 0162", "222", 4),

  target_batch: code(/^.{1,20}$/, "a batch number", "INVALID", 3),
  target_line: WHOLE_NUMBER,
  field: prose("138"),
  value: { kind: "prose", expected: "the new value", invalid: "138" },

  address_code: code(/^[PS]$/, "P for primary or S for secondary", "116"),
  line_code: code(/^[A-E]$/, "A to E", "117"),
  name: prose("131"),
  address: prose("124"),
  address_2: prose("127"),
  city: prose("120", 60),
  state: code(/^[A-Z]{2}$/, "a state's two letters", "121"),
  zip: code(/^\d{5}(-?\d{4})?$/, "five or nine digits", "122", 5),
  locality: code(/^\d{4}$/, "four digits", "120", 4),
  county: code(/^\d{3}$/, "three digits", "134", 3),
  smsa: code(/^\d{4}$/, "four digits", "134", 4),
  district: code(/^\d\d$/, "two digits", "127", 2),
  percent: code(/^0*([1-9]\d?|100)$/, "1 to 100", "127"),
  routing: code(/^\d{9}$/, "nine digits with a valid check digit", "128", 9),
  bank_account: {
    ...code(/^(?!0+$)[0-9A-Z][0-9A-Z-]{0,16}$/, "at most 17 letters, digits or dashes", "132"),
    doubt: (account: string) =>
      MASK.test(account) ? "it is masked or withheld; give the whole number" : undefined,
  },
  account_type: code(/^(C|S|CHECKING|SAVINGS)$/, "C for checking or S for savings", "128"),
  tin: code(/^(?!0{3})(\d{9}|\d\d-\d{7}|\d{3}-\d\d-\d{4})$/, "nine digits, with any leading zero"),
  tin_kind: code(/^([1-3]|SSN|EIN|ITIN)$/, "SSN, EIN or ITIN"),
  uei: code(
    /^[1-9A-HJ-NP-Z][\dA-HJ-NP-Z]{11}$/,
    "12 letters and digits, with no I or O, and no 0 first",
  ),
  payment_type: code(/^(VENDOR|MISCELLANEOUS|REFUND)$/, "Vendor, Miscellaneous or Refund"),
  entry_class: code(/^(CCD|PPD)$/, "CCD for an organization or PPD for a person"),
  offset: code(/^(Y|YES|N|NO)$/, "yes or no"),
  clear: code(/^[\dA-Z_]+([ ,;]+[\dA-Z_]+)*$/, "names of fields, with blanks between them"),
  officer: prose("129", 60),
  officer_title: prose("137", 60),
} as const satisfies Record<string, FieldRule>;

export type FieldName = keyof typeof FIELDS;

interface ValueOfKind {
  code: string;
  prose: string;
  amount: Cents;
  count: bigint;
  date: Day;
}

/** A transaction's readable fields. A blank one is absent. */
export type Values = { readonly [Name in FieldName]?: ValueOfKind[(typeof FIELDS)[Name]["kind"]] };

export function isFieldName(name: string): name is FieldName {
  return Object.hasOwn(FIELDS, name);
}

export function fieldsOfKind(kind: FieldRule["kind"]): FieldName[] {
  return (Object.keys(FIELDS) as FieldName[]).filter((name) => FIELDS[name].kind === kind);
}

/** The fields that are never shown whole, but to Treasury and on the Name and Address Report. */
const SECRET_FIELDS = ["bank_account", "tin"] as const;

export function isSecret(name: string): boolean {
  return SECRET_FIELDS.some((field) => field === name);
}
