import type { Format } from "../input/cards.ts";

export interface StandardTac {
  readonly tac: string;
  readonly title: string;
  readonly format: Format;
  /** The behaviour in `rules/registry.ts` that it has. */
  readonly rule: string;
  readonly suffixes?: string;
  readonly required?: string;
  readonly optional?: string;
  readonly sender?: "headquarters" | "own-region" | "system";
  readonly postings?: string;
  /** Whether a row of the users' own may have its number, as one could before it was standard. */
  readonly yields?: boolean;
  /** What the handbook fixes: that this TAC means this, or only that there is such a number. */
  readonly handbook?: "meaning" | "number";
}

const FUND = "program amount date";
const ALLOTMENT = `${FUND} allotment`;
const REGION = `${ALLOTMENT} region`;
const AREA = `${REGION} area`;
const PROJECT = `${AREA} project`;
const PROJECT_ALONE = "program date allotment region area project";
const USUAL = "year document category_a category_b";
const DESCRIBED = `${USUAL} federal project_name`;

const funding = {
  format: "2",
  suffixes: "R",
  required: FUND,
  optional: USUAL,
  sender: "headquarters",
} as const;
const project = { format: "7", suffixes: "R", required: PROJECT, optional: DESCRIBED } as const;
const stage = {
  ...project,
  suffixes: "R N NX F FX RF C D CB DB CF DF",
  handbook: "meaning",
} as const;
const payment = {
  ...project,
  required: `${PROJECT} document`,
  optional: `${DESCRIBED} schedule amount_2`,
  postings: "480100/490200 610000/101000 310710/570010",
} as const;
const letter = { format: "14", required: `${FUND} region area project letter_of_credit` } as const;
const receivable = {
  format: "8",
  suffixes: "R",
  required: PROJECT,
  optional: USUAL,
  postings: "131000/610000",
} as const;
const closeout = {
  format: "7",
  required: PROJECT_ALONE,
  optional: "year document amount",
  handbook: "meaning",
} as const;

const schedule = { format: "schedule", required: "schedule date" } as const;
const confirmation = {
  ...schedule,
  required: "schedule date reported",
  optional: "count amount",
} as const;
const bySystem = { format: "system", sender: "system" } as const;

/** Money that comes back from an earlier year passes through the apportionment on its way to the allotment. */
const BACK_TO_ALLOTMENT = "445000/451000 451000/461000";
const RECOVERY = `recovery 487100/445000 ${BACK_TO_ALLOTMENT}`;
const collection = {
  ...receivable,
  optional: `${USUAL} schedule`,
  postings: `101000/131000 570010/310710; this-year 490200/461000; prior-year 497200/445000 ${BACK_TO_ALLOTMENT}`,
} as const;

// prettier-ignore
export const STANDARD_TACS = [
  { ...funding, tac: "010", title: "Appropriation authorized", rule: "authorize" },
  { ...funding, tac: "015", title: "Continuing resolution", rule: "continue-funding", postings: "411900/445000 109000/310100" },
  { ...funding, tac: "020", title: "Appropriation realized", rule: "realize", optional: `${USUAL} amount_2`, postings: "411900/445000 101000/310100; warrant 101000/109000" },
  { ...funding, tac: "024", title: "Reimbursements anticipated", rule: "anticipate", postings: "421000/445000" },
  { ...funding, tac: "025", title: "Reimbursements realized", rule: "reimburse", postings: "425200/421000 101000/520000" },
  { ...funding, tac: "030", title: "Apportionment", rule: "apportion", postings: "445000/451000" },
  { ...funding, tac: "032", title: "Unfunded part of the apportionment", rule: "withhold", postings: "451000/459000" },
  { ...funding, tac: "035", title: "Authorized, realized and apportioned", rule: "establish", required: `${FUND} amount_2 amount_3` },
  { ...funding, tac: "040", title: "Allotment", rule: "allot", required: ALLOTMENT, postings: "451000/461000" },
  { ...funding, tac: "050", title: "Transfer between appropriations", rule: "transfer", required: `${FUND} to_program`, optional: `${USUAL} to_year`, postings: "out 445000/417000 310300/101000; in 417000/445000 101000/310200" },

  { ...funding, tac: "060", title: "Program limitation", rule: "limit-program", required: ALLOTMENT },
  { ...funding, tac: "061", title: "State limitation", rule: "limit-state", required: `${ALLOTMENT} state` },
  { ...funding, tac: "062", title: "Regional limitation", rule: "limit-region", required: REGION },
  { ...funding, tac: "064", title: "Area limitation", rule: "limit-area", required: AREA },
  { ...funding, tac: "070", title: "Program spending limitation", rule: "limit-program-spending", required: ALLOTMENT },
  { ...funding, tac: "071", title: "Program spending holdback", rule: "hold-back-program", required: ALLOTMENT },
  { ...funding, tac: "072", title: "Regional spending limitation", rule: "limit-region-spending", required: REGION },
  { ...funding, tac: "073", title: "Regional spending holdback", rule: "hold-back-region", required: REGION },
  { ...funding, tac: "074", title: "Area spending limitation", rule: "limit-area-spending", required: AREA },

  { ...funding, tac: "080", title: "Assignment", rule: "assign", required: REGION, handbook: "meaning" },
  { ...funding, tac: "082", title: "Subassignment", rule: "subassign", required: AREA, sender: "own-region", handbook: "meaning" },

  { ...project, tac: "101", title: "Prevalidation", rule: "prevalidate", handbook: "meaning" },
  { ...stage, tac: "126", title: "Reservation", rule: "reserve", postings: `commitment 461000/470000; obligation 461000/480100; ${RECOVERY}` },
  { ...stage, tac: "153", title: "Obligation", rule: "obligate", postings: `obligation 470000/480100; ${RECOVERY}` },
  { ...stage, tac: "176", title: "Contract", rule: "contract" },
  { ...project, tac: "178", title: "Upward adjustment of an expired fund", rule: "adjust-upward", required: `${PROJECT} document`, optional: "year", sender: "headquarters", postings: "465000/488100" },
  { ...project, tac: "180", title: "Project holdback", rule: "hold-back", optional: "year document" },
  { format: "project", tac: "190", title: "Project name, categories and metro code", rule: "describe", required: PROJECT_ALONE, optional: DESCRIBED, handbook: "number" },
  { format: "project", tac: "195", title: "Housing units", rule: "count-units", suffixes: "R", required: `${PROJECT_ALONE} units`, optional: "year document" },
  { ...letter, tac: "276", title: "Letter of credit authorized", rule: "authorize-letter", suffixes: "R F", optional: USUAL, handbook: "number" },

  { ...payment, tac: "301", title: "Disbursement", rule: "disburse", handbook: "meaning" },
  { ...payment, tac: "302", title: "Final disbursement", rule: "disburse-finally" },
  { format: "group", tac: "310", title: "Control for a group of disbursements", rule: "control-group", required: "program project count date", optional: "amount" },
  { ...payment, tac: "311", title: "Disbursement in a group", rule: "disburse-in-group", optional: `${DESCRIBED} schedule` },
  { ...payment, tac: "320", title: "Check returned or cancelled", rule: "return-check", required: `${PROJECT} document schedule`, optional: "year", postings: "490200/480100 101000/610000 570010/310710" },
  { format: "charge", tac: "330", title: "Charge moved to another project", rule: "move-charge", required: `${PROJECT} document to_project`, optional: "year to_program to_year", yields: true },
  { ...letter, tac: "376", title: "Letter of credit drawdown", rule: "draw", suffixes: "R", required: `${letter.required} document`, optional: `${USUAL} schedule`, postings: payment.postings },

  { ...receivable, tac: "401", title: "Receivable billed", rule: "bill" },
  { ...receivable, tac: "403", title: "Receivable adjusted", rule: "adjust-bill" },
  { ...collection, tac: "411", title: "Collection", rule: "collect" },
  { ...collection, tac: "412", title: "Final collection", rule: "collect-finally" },

  { ...schedule, tac: "476", title: "Schedule control total", rule: "verify-schedule", optional: "count amount certified reported", handbook: "number" },
  { ...schedule, tac: "480", title: "Schedule certified", rule: "certify-schedule", required: "schedule date certified", optional: "reported" },
  { ...confirmation, tac: "486", title: "Payments confirmed by Treasury", rule: "confirm-payments", handbook: "number" },
  { ...confirmation, tac: "488", title: "Deposit confirmed by Treasury", rule: "confirm-deposits" },
  { ...funding, tac: "490", title: "Difference with Treasury", rule: "note-difference", required: `${FUND} document`, optional: "year", postings: "385000/385100" },
  { ...bySystem, tac: "496", title: "Unconfirmed disbursement", rule: "unconfirmed-disbursement", postings: "101000/201000", handbook: "meaning" },
  { ...bySystem, tac: "498", title: "Unconfirmed deposit", rule: "unconfirmed-deposit", postings: "deposit 103000/101000; returned-check 127500/101000", handbook: "meaning" },

  { format: "ledger", tac: "599", title: "Direct ledger entry", rule: "enter-directly", required: `${FUND} account debit_credit account_2 debit_credit_2 amount_2`, optional: "year region document", sender: "headquarters", handbook: "number" },

  { format: "address", tac: "701", title: "Add a name and address", rule: "add-address" },
  { format: "address", tac: "702", title: "Change a name and address", rule: "change-address" },
  { format: "address", tac: "703", title: "Delete a name and address", rule: "delete-address" },
  { format: "correction", tac: "801", title: "Change a waiting transaction", rule: "change-waiting", required: "target_batch target_line field", optional: "value" },
  { format: "correction", tac: "802", title: "Delete a waiting transaction", rule: "delete-waiting", required: "target_batch target_line" },
  { format: "41", tac: "841", title: "Special report request", rule: "request-report", required: "report distribution", optional: "as_of appropriation year allotment program region area project" },

  { ...closeout, tac: "901", title: "Closeout", rule: "close-out", suffixes: "R" },
  { ...closeout, tac: "902", title: "Reinstatement", rule: "reinstate" },
  { ...bySystem, tac: "990", title: "Closing entry", rule: "close-accounts" },
  { ...bySystem, tac: "991", title: "Project purged", rule: "purge" },
  { ...bySystem, tac: "992", title: "Merged into the M account", rule: "merge" },
] as const satisfies readonly StandardTac[];

type Standard = (typeof STANDARD_TACS)[number];

export type RuleName<Of extends Format = Format> = Extract<Standard, { format: Of }>["rule"];
