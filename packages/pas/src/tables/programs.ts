import {
  type Cents,
  dollarAmount,
  matching,
  oneOf,
  prose,
  readAmount,
  someOf,
  type TableDefinition,
  type TableRow,
  yesOrNo,
} from "@fundline/shared";
import { FIELDS } from "../cards/fields.ts";
import { appropriationColumn } from "./appropriations.ts";
import { type Attribute, attributeColumn, type Attributes, attributesIn } from "./attributes.ts";

/** The balance that each stage of a program's table stands for. */
const STAGE_BALANCES = {
  reservation: "reserved",
  obligation: "obligated",
  contract: "contracted",
} as const;

type StageName = keyof typeof STAGE_BALANCES;

export type ProgramStage = (typeof STAGE_BALANCES)[StageName];

const STAGE_NAMES = Object.keys(STAGE_BALANCES);

const CONTROL_LEVELS = [
  "subassignment",
  "assignment",
  "program",
  "allotment",
  "apportionment",
] as const;
const LIMITATIONS = ["program", "region", "area", "state"] as const;
export const DESCRIPTIONS = ["project_name", "category_a", "category_b", "federal"] as const;

export type ControlLevel = (typeof CONTROL_LEVELS)[number];
export type Limitation = (typeof LIMITATIONS)[number];
export type Description = (typeof DESCRIPTIONS)[number];

const USUAL_DAYS_TO_PAY = 30;

export interface Program {
  readonly code: string;
  readonly name: string;
  readonly appropriation: string;
  /** The stage whose total uses up the subassignment. */
  readonly consumption: ProgramStage;
  /** The stage at which the ledger records an obligation. */
  readonly obligationPoint: ProgramStage;
  /** The stage that disbursements draw on. */
  readonly lastStage: ProgramStage;
  /** The level whose funds its projects draw on. */
  readonly control: ControlLevel;
  readonly limitations: ReadonlySet<Limitation>;
  /** The most that it may reserve, all years together. */
  readonly limit: Cents | undefined;
  readonly warningPercent: bigint | undefined;
  /** What a project must have before anything is reserved for it. */
  readonly requires: readonly Description[];
  readonly housingNumbers: boolean;
  readonly countsUnits: boolean;
  readonly usesLetters: boolean;
  readonly recurring: boolean;
  readonly paidElsewhere: boolean;
  readonly daysToPay: number;
  readonly listing: string | undefined;
  /** Those of its awards, unless one gives its own. Undefined if it has none. */
  readonly attributes: Attributes | undefined;
  /** How Treasury is to pay its payees, unless one says otherwise. */
  readonly terms: Partial<Record<"payment_type" | "entry_class" | "offset", string>>;
}

const forAwards = (name: Attribute, what: string) => ({
  ...attributeColumn(name, name, `For its awards, unless one gives its own: ${what}`),
  optional: true,
});

export const programs: TableDefinition = {
  name: "programs",
  title: "Program Name Table (PRN)",
  key: ["program"],
  columns: [
    {
      name: "program",
      about: "The program code. A card has room for three characters",
      digits: 3,
      code: "114",
      schema: matching(FIELDS.program.pattern, "up to 12 letters, digits, dashes or underscores"),
    },
    { name: "name", about: "Its name", schema: prose(120) },
    appropriationColumn,
    {
      name: "consumption",
      about:
        "The stage whose total uses up the subassignment: `reservation`, `obligation` or `contract`",
      code: "024",
      schema: oneOf(STAGE_NAMES),
    },
    {
      name: "obligation_point",
      about: "The stage at which the ledger records an obligation: `reservation` or `obligation`",
      code: "024",
      schema: oneOf(["reservation", "obligation"]),
    },
    {
      name: "last_stage",
      about: "The stage that disbursements draw on: `reservation`, `obligation` or `contract`",
      code: "024",
      schema: oneOf(STAGE_NAMES),
    },
    {
      name: "control",
      about:
        "The level that its projects draw on, if not the `subassignment`: `assignment`, `program` (its own allotment), `allotment` (shared with like programs) or `apportionment`",
      optional: true,
      code: "024",
      schema: oneOf(CONTROL_LEVELS).transform((level) => (level === "subassignment" ? "" : level)),
    },
    {
      name: "limitations",
      about:
        "The limitations that it must have before it reserves: any of `program`, `region`, `area`, `state`",
      optional: true,
      code: "024",
      schema: someOf(LIMITATIONS),
    },
    {
      name: "program_limit",
      about: "The most that it may reserve, all years together, in dollars",
      optional: true,
      amount: true,
      schema: dollarAmount,
    },
    {
      name: "warning_percent",
      about: "Warn when an area's use of its subassignment reaches this percentage",
      optional: true,
      schema: matching(/^([1-9]\d?|100)%?$/, "1 to 100").transform((cell) => cell.replace("%", "")),
    },
    {
      name: "requires",
      about:
        "What a project must have before a reservation: any of `project_name`, `category_a`, `category_b`, `federal`",
      optional: true,
      schema: someOf(DESCRIPTIONS),
    },
    {
      name: "housing_numbers",
      about: "`yes` if its project numbers follow the pattern in Appendix 23",
      optional: true,
      schema: yesOrNo,
    },
    {
      name: "units",
      about: "`yes` if its projects count housing units",
      optional: true,
      schema: yesOrNo,
    },
    {
      name: "letters_of_credit",
      about: "`yes` if its grantees draw on letters of credit",
      optional: true,
      schema: yesOrNo,
    },
    {
      name: "recurring",
      about: "`yes` if September's close is to repeat its contracts for the next year",
      optional: true,
      schema: yesOrNo,
    },
    {
      name: "paid_elsewhere",
      about:
        "`yes` if its disbursements are not recorded in PAS, as Elderly Housing's were not, so that DFCA leaves it out",
      optional: true,
      schema: yesOrNo,
    },
    {
      name: "days_to_pay",
      about: `Days from a bill to its due date, if not ${USUAL_DAYS_TO_PAY}`,
      optional: true,
      schema: matching(/^\d{1,3}$/, "0 to 999"),
    },
    {
      name: "listing",
      appended: true,
      about: "The assistance listing of its awards, unless one gives its own",
      optional: true,
      digits: 0,
      schema: matching(FIELDS.listing.pattern, FIELDS.listing.expected),
    },
    {
      name: "payment_type",
      appended: true,
      about: "The payment type in Treasury's file, if not `vendor`: `miscellaneous` or `refund`",
      optional: true,
      schema: oneOf(["vendor", "miscellaneous", "refund"]),
    },
    {
      name: "entry_class",
      appended: true,
      about: "The ACH entry class: `CCD`, for organizations, unless it is `PPD`, for people",
      optional: true,
      digits: 0,
      schema: matching(/^(CCD|PPD)$/, "CCD or PPD"),
    },
    {
      name: "offset",
      appended: true,
      about: "`no` if Treasury may not take a payee's debts from its payments",
      optional: true,
      schema: yesOrNo,
    },
    forAwards("object_class", "the object class, such as 410"),
    forAwards("park", "the program activity reporting key"),
    forAwards("defc", "the disaster and emergency fund code"),
    forAwards("funding_source", "`R` if they are reimbursable, and not direct (`D`)"),
  ],
  contradiction(row) {
    const rank = (column: string) => STAGE_NAMES.indexOf(row[column] ?? "");
    const late = ["consumption", "obligation_point"].find(
      (column) => rank(column) > rank("last_stage"),
    );
    return (
      late && `${late} comes after last_stage, so money could be paid without ever reaching it`
    );
  },
};

export function toProgram(row: TableRow): Program {
  const stage = (column: string) => STAGE_BALANCES[row[column] as StageName];
  const attributes = attributesIn(row);
  return {
    code: row.program ?? "",
    name: row.name ?? "",
    appropriation: row.appropriation ?? "",
    consumption: stage("consumption"),
    obligationPoint: stage("obligation_point"),
    lastStage: stage("last_stage"),
    control: (row.control ?? "subassignment") as ControlLevel,
    limitations: new Set(row.limitations?.split(" ") as Limitation[] | undefined),
    limit: row.program_limit === undefined ? undefined : readAmount(row.program_limit).value,
    warningPercent: row.warning_percent === undefined ? undefined : BigInt(row.warning_percent),
    requires: (row.requires?.split(" ") ?? []) as Description[],
    housingNumbers: row.housing_numbers === "yes",
    countsUnits: row.units === "yes",
    usesLetters: row.letters_of_credit === "yes",
    recurring: row.recurring === "yes",
    paidElsewhere: row.paid_elsewhere === "yes",
    daysToPay: Number(row.days_to_pay ?? USUAL_DAYS_TO_PAY),
    listing: row.listing,
    attributes: Object.keys(attributes).length > 0 ? attributes : undefined,
    terms: { payment_type: row.payment_type, entry_class: row.entry_class, offset: row.offset },
  };
}
