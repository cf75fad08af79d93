import type { Cents } from "@fundline/shared";

/** The records that money passes down through, from the top. */
export const LEVELS = ["fund", "allotment", "program", "region", "area", "project"] as const;

export type Level = (typeof LEVELS)[number];

export const FUNDING_BALANCES = [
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
} as const satisfies Record<string, Level>;

export type BalanceName = keyof typeof HOME;

/** A record's balances, or the changes that a transaction makes to them. Absent is zero. */
export type Balances = { [Name in BalanceName]?: Cents };

const DEPTHS = new Map<string, number>(
  Object.entries(HOME).map(([name, level]) => [name, LEVELS.indexOf(level)]),
);

/** Whether a record at this depth in `LEVELS` carries the balance. */
export function isKeptAt(name: BalanceName, depth: number): boolean {
  return depth <= (DEPTHS.get(name) ?? -1);
}

export function namesIn(balances: Balances): BalanceName[] {
  return Object.keys(balances) as BalanceName[];
}
