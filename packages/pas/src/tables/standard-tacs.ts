import type { Catalogue } from "@fundline/shared";
import type { Code } from "../cards/findings.ts";
import type { Format } from "../cards/layouts.ts";

export interface StandardTac {
  readonly tac: string;
  readonly title: string;
  readonly format: Format;
  /** The behaviour that it has, among its subject's rules and actions. */
  readonly rule: string;
  readonly suffixes?: string;
  readonly required?: string;
  readonly optional?: string;
  readonly sender?: "headquarters" | "own-region" | "system";
  readonly postings?: string;
  /** The fields that no card has room for, and that a spreadsheet row may give. */
  readonly inRows?: string;
  /** The plain words that a row may have for it, each with the suffix that it implies. */
  readonly words?: Readonly<Record<string, string>>;
  /** Whether a row of the users' own may have its number, as one could before it was standard. */
  readonly yields?: boolean;
  /** What the handbook fixes: that this TAC means this, or only that there is such a number. */
  readonly handbook?: "meaning" | "number";
}

/** The name of every rule, as a key. Each subject adds its own where it is declared. */
export interface RuleNames {}

export type RuleName = keyof RuleNames;

/** What the subjects bring to the reference tables. */
export interface Standards {
  /** The TAC table as it is before anyone changes it. */
  readonly tacs: readonly StandardTac[];
  readonly messages: Catalogue<Code>;
}

// What the subjects' rows have in common.

export const FUND = "program amount date";
export const ALLOTMENT = `${FUND} allotment`;
export const REGION = `${ALLOTMENT} region`;
export const AREA = `${REGION} area`;
export const PROJECT = `${AREA} project`;
export const PROJECT_ALONE = "program date allotment region area project";
export const USUAL_FIELDS = "year document category_a category_b";
export const DESCRIBED = `${USUAL_FIELDS} federal project_name`;

export const FUNDING_CARD = {
  format: "2",
  suffixes: "R",
  required: FUND,
  optional: USUAL_FIELDS,
  sender: "headquarters",
} as const;
export const PROJECT_CARD = {
  format: "7",
  suffixes: "R",
  required: PROJECT,
  optional: DESCRIBED,
} as const;
export const PAYMENT_CARD = {
  ...PROJECT_CARD,
  required: `${PROJECT} document`,
  optional: `${DESCRIBED} schedule amount_2`,
  postings: "480100/490200 610000/101000 310710/570010",
} as const;
export const BY_SYSTEM = { format: "system", sender: "system" } as const;
/** Money that comes back from an earlier year passes through the apportionment on its way to the allotment. */
export const BACK_TO_ALLOTMENT = "445000/451000 451000/461000";
