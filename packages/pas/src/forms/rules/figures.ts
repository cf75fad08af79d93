import type { Cents } from "@fundline/shared";
import { type BalanceName, LEVELS, namesIn, STAGES } from "../../books/rules/balances.ts";
import {
  above,
  balance,
  type ControlRecord,
  lineage,
  type Place,
  recordAt,
} from "../../books/rules/records.ts";
import { debtOf } from "../../closes/rules/receipts.ts";
import { inHand, roomIn } from "../../funding/rules/control-levels.ts";
import { expiredBalance } from "../../funding/rules/obligations.ts";
import { undrawn } from "../../letters-of-credit/rules/letters-of-credit.ts";
import { outstanding } from "../../receivables/rules/receivables.ts";
import { phaseOf } from "../../tables/appropriations.ts";
import type { Program } from "../../tables/programs.ts";
import { symbolOf } from "../../tables/tables.ts";
import type { Desk } from "./form.ts";
import { leftToPay } from "./grant.ts";
import { isHeadquarters } from "./sources.ts";

/** A balance as it stands and, after a trial that posts, as it would. */
export interface Figure {
  readonly of: string;
  readonly name: string;
  readonly before: Cents;
  readonly after?: Cents;
}

/** `idle` is a figure that says nothing as it stands, such as a debt of zero. */
type Reading = readonly [of: string, name: string, amount: Cents, idle?: boolean];

const titled = (word: string) => word.charAt(0).toUpperCase() + word.slice(1).replace(/[_:]/g, " ");

function titleOf({ place, depth }: ControlRecord, { books }: Desk): string {
  const { fund, allotment, program, region, area, project } = place;
  const symbol = symbolOf(books.tables, fund);
  return [
    `Fund ${symbol}`,
    `Allotment ${allotment}`,
    `Program ${program}, allotment ${allotment}`,
    `Region ${region}, allotment ${allotment}`,
    `Area ${region}-${area}, allotment ${allotment}`,
    `Grant ${project}, ${program} ${symbol}`,
  ][depth] as string;
}

const POOLS = {
  subassignment: "area",
  assignment: "region",
  program: "program",
  allotment: "allotment",
  apportionment: "fund",
} as const;

/** What is left for grants at a place. A region sees nothing above its own assignment. */
function availableTo(record: ControlRecord, program: Program, desk: Desk): Reading[] {
  const { tables, openMonth } = desk.books;
  const { control, consumption } = program;
  const phase = phaseOf(tables.funds.get(record.place.fund), openMonth);
  const pool = above(record, phase === "expired" ? "fund" : POOLS[control]);
  if (phase === "closed" || (!isHeadquarters(desk) && !pool.place.region)) return [];
  const of = titleOf(pool, desk);
  if (phase === "expired") return [[of, "Expired and unobligated", expiredBalance(pool, tables)]];
  const room =
    control === "subassignment"
      ? balance(pool, "subassigned") - balance(pool, consumption)
      : roomIn(control, "consumed", record, tables);
  return [[of, "Available to award", room]];
}

/** The same, for the words of a question. */
export function availableAt(place: Place, program: Program, desk: Desk): Cents | undefined {
  return availableTo(recordAt(desk.books.records, place), program, desk)[0]?.[2];
}

function ofGrant(project: ControlRecord, program: Program, desk: Desk): Reading[] {
  const of = titleOf(project, desk);
  const last = balance(project, program.lastStage);
  const owed = outstanding(project) + outstanding(debtOf(desk.books, project));
  return [
    ...STAGES.slice(0, STAGES.indexOf(program.lastStage)).map((stage): Reading => {
      const amount = balance(project, stage);
      return [of, titled(stage), amount, amount === last];
    }),
    [of, titled(program.lastStage), last],
    [of, "Disbursed", balance(project, "disbursed")],
    [of, "Left to pay", leftToPay(project, program)],
    [of, "Undrawn on letters", undrawn(project), undrawn(project) === 0n],
    [of, "Owed back", owed, owed === 0n],
  ];
}

const CHAIN: Readonly<Record<number, readonly [held: BalanceName, handed?: BalanceName]>> = {
  0: ["apportioned", "allotted"],
  2: ["allotted", "assigned"],
  3: ["assigned", "subassigned"],
  4: ["subassigned"],
};

function ofFunding(record: ControlRecord, program: Program, desk: Desk): Reading[] {
  const [held, handed] = CHAIN[record.depth] ?? [];
  if (!held || (!isHeadquarters(desk) && !record.place.region)) return [];
  const of = titleOf(record, desk);
  const isPool = LEVELS[record.depth] === POOLS[program.control];
  const limits = namesIn(record.balances).filter(
    (name) => LIMITS[name.split(":")[0] ?? ""] === record.depth,
  );
  const readings: (Reading | false | undefined)[] = [
    record.depth === 0 && [of, "Received", inHand(record.balances)],
    [of, titled(held), balance(record, held)],
    !isPool && handed && [of, `Not yet ${handed}`, balance(record, held) - balance(record, handed)],
    ...(isPool ? availableTo(record, program, desk) : []),
    ...limits.map((name): Reading => [of, titled(name), balance(record, name)]),
  ];
  return readings.filter((reading) => !!reading);
}

/** The depth at which each limitation is set. */
const LIMITS: Readonly<Record<string, number>> = {
  program_limit: 2,
  state_limit: 2,
  region_limit: 3,
  area_limit: 4,
};

export type Readings = ReadonlyMap<string, Reading>;

/** Of each grant and what it draws on, or of each funding record and those above it. */
export function readBalances(places: readonly Place[], desk: Desk): Readings {
  const { records, tables } = desk.books;
  const readings = places.flatMap((place): Reading[] => {
    const [record, program] = [recordAt(records, place), tables.programs.get(place.program)];
    // A grant's number is all that finds it, and another region may have used that.
    if (!program || record.place.region !== place.region) return [];
    return place.project
      ? [...ofGrant(record, program, desk), ...availableTo(record, program, desk)]
      : lineage(record)
          .toReversed()
          .flatMap((each) => ofFunding(each, program, desk));
  });
  return new Map(readings.map((reading) => [`${reading[0]}|${reading[1]}`, reading]));
}

export function compare(before: Readings, after?: Readings): Figure[] {
  return [...(after ?? before)].flatMap(([key, [of, name, amount, idle]]) => {
    const [, , was = 0n, wasIdle] = before.get(key) ?? [];
    return idle && wasIdle ? [] : { of, name, before: was, after: after && amount };
  });
}
