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
  /** Whether the handbook gives this number this meaning. */
  readonly handbook?: true;
}

const FUND = "program amount date";
const AREA = `${FUND} allotment region area`;
const PROJECT = `${AREA} project`;

const funding = {
  format: "2",
  suffixes: "R",
  required: FUND,
  optional: "year document",
  sender: "headquarters",
} as const;
const project = {
  format: "7",
  suffixes: "R",
  required: PROJECT,
  optional: "year document",
} as const;
const stage = { ...project, suffixes: "R N NX F FX RF C D CB DB CF DF", handbook: true } as const;

const RECOVERY = "recovery 487100/445000 445000/451000 451000/461000";

export const STANDARD_TACS = [
  { ...funding, tac: "010", title: "Appropriation authorized", rule: "authorize" },
  {
    ...funding,
    tac: "020",
    title: "Appropriation realized",
    rule: "realize",
    postings: "411900/445000 101000/310100",
  },
  { ...funding, tac: "030", title: "Apportionment", rule: "apportion", postings: "445000/451000" },
  {
    ...funding,
    tac: "040",
    title: "Allotment",
    rule: "allot",
    required: `${FUND} allotment`,
    postings: "451000/461000",
  },
  {
    ...funding,
    tac: "080",
    title: "Assignment",
    rule: "assign",
    required: `${FUND} allotment region`,
    handbook: true,
  },
  {
    ...funding,
    tac: "082",
    title: "Subassignment",
    rule: "subassign",
    required: AREA,
    sender: "own-region",
    handbook: true,
  },

  { ...project, tac: "101", title: "Prevalidation", rule: "prevalidate", handbook: true },
  {
    ...stage,
    tac: "126",
    title: "Reservation",
    rule: "reserve",
    postings: `commitment 461000/470000; obligation 461000/480100; ${RECOVERY}`,
  },
  {
    ...stage,
    tac: "153",
    title: "Obligation",
    rule: "obligate",
    postings: `obligation 470000/480100; ${RECOVERY}`,
  },
  { ...stage, tac: "176", title: "Contract", rule: "contract" },
  {
    ...project,
    tac: "301",
    title: "Disbursement",
    rule: "disburse",
    required: `${PROJECT} document`,
    optional: "year schedule",
    postings: "480100/490200 610000/101000 310710/570010",
    handbook: true,
  },

  { tac: "701", title: "Add a name and address", format: "address", rule: "add-address" },
  { tac: "702", title: "Change a name and address", format: "address", rule: "change-address" },
  { tac: "703", title: "Delete a name and address", format: "address", rule: "delete-address" },
] as const satisfies readonly StandardTac[];

type Standard = (typeof STANDARD_TACS)[number];

export type RuleName<Of extends Format = Format> = Extract<Standard, { format: Of }>["rule"];
