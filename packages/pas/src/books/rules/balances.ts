import type { Cents } from "@fundline/shared";

/** The records that money passes down through, from the top. */
export const LEVELS = ["fund", "allotment", "program", "region", "area", "project"] as const;

export type Level = (typeof LEVELS)[number];

const FUNDING_BALANCES = [
  "authorized",
  "realized",
  "apportioned",
  "allotted",
  "assigned",
  "subassigned",
] as const;

export const STAGES = ["prevalidated", "reserved", "obligated", "contracted", "disbursed"] as const;

export type Stage = (typeof STAGES)[number];

export const STAGE_TACS: Readonly<Record<Stage, string>> = {
  prevalidated: "101",
  reserved: "126",
  obligated: "153",
  contracted: "176",
  disbursed: "301",
};

/** The funding chain, whose balances have columns of their own. */
export const CHAIN = [...FUNDING_BALANCES, ...STAGES] as const;

/** The level at which each balance is recorded. Every record above that one holds its total. */
const HOME = {
  authorized: "fund",
  realized: "fund",
  apportioned: "fund",
  allotted: "program",
  assigned: "region",
  subassigned: "area",
  prevalidated: "project",
  reserved: "project",
  obligated: "project",
  contracted: "project",
  disbursed: "project",

  resolution: "fund",
  transferred: "fund",
  anticipated: "fund",
  reimbursed: "fund",
  unfunded: "fund",
  cancelled: "fund",
  difference: "fund",

  program_limit: "program",
  state_limit: "program",
  region_limit: "region",
  area_limit: "area",
  program_spending: "program",
  program_holdback: "program",
  region_spending: "region",
  region_holdback: "region",
  area_spending: "area",

  holdback: "project",
  fees: "project",
  adjusted_upward: "project",
  units: "project",
  billed: "project",
  collected: "project",
  letter_authorized: "project",
  letter_drawn: "project",
  billed_late: "project",
  late_bills: "project",
} as const satisfies Record<string, Level>;

/** A name with a colon is one of many, such as `state_limit:IL`, and has no totals above it. */
export type BalanceName =
  | keyof typeof HOME
  | `${"difference" | "state_limit" | "letter_authorized" | "letter_drawn"}:${string}`;

/** A record's balances, or the changes that a transaction makes to them. Absent is zero. */
export type Balances = { [Name in BalanceName]?: Cents };

interface Depths {
  readonly top: number;
  readonly bottom: number;
}

const DEPTHS = new Map<string, Depths>(
  Object.entries(HOME).map(([name, level]) => [name, { top: 0, bottom: LEVELS.indexOf(level) }]),
);

/** The depths in `LEVELS` of the records that carry a balance. */
export function depthsKeeping(name: BalanceName): Depths {
  const depths = DEPTHS.get(name);
  if (depths) return depths;
  const home = DEPTHS.get(name.slice(0, name.indexOf(":")))?.bottom ?? -1;
  return { top: home, bottom: home };
}

export function namesIn(balances: Balances): BalanceName[] {
  return Object.keys(balances) as BalanceName[];
}
