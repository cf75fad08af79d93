import type { Cents, Day, Month } from "@fundline/shared";
import type { Attributes } from "../../tables/attributes.ts";
import { type BalanceName, type Balances, depthsKeeping, type Level, LEVELS } from "./balances.ts";

/** Where money sits. The parts below its own level are blank. */
export interface Place {
  readonly fund: string;
  readonly allotment: string;
  readonly program: string;
  readonly region: string;
  readonly area: string;
  readonly project: string;
}

/** What a record holds besides amounts. Like them, these change only through the journal. */
export interface Facts extends Attributes {
  /** The fiscal year of a project's first entry at its point of obligation. */
  readonly obligatedIn?: number;
  readonly project_name?: string;
  readonly category_a?: string;
  readonly category_b?: string;
  /** The federal/metro code. */
  readonly federal?: string;
  /** What identifies it as a federal award, and its period of performance. */
  readonly fain?: string;
  readonly listing?: string;
  readonly starts?: Day;
  readonly ends?: Day;
  /** The dates of its latest receivable. */
  readonly billedOn?: Day;
  readonly dueOn?: Day;
  /** The month in which a C or D suffix last ended its grant. */
  readonly cancelledIn?: Month;
  /** The date of its closeout document. Here and below, null undoes an earlier fact. */
  readonly closedOn?: Day | null;
  /** The fiscal year at whose end it was purged. */
  readonly purgedIn?: number | null;
  /** The M account that now holds what this fund or project had. */
  readonly mergedInto?: string;
  /** Of a fund: the last fiscal year in which it was given an appropriation. */
  readonly appropriatedIn?: number;
  /** Of a fund: the fiscal year whose September cancelled it. */
  readonly cancelledAfter?: number;
}

/** A fund, allotment, program, region, area or project, with its balances. */
export interface ControlRecord {
  readonly key: string;
  /** Its position in `LEVELS`. */
  readonly depth: number;
  readonly place: Place;
  readonly parent: ControlRecord | undefined;
  /** The funding records just below it. Projects are not listed: only a few are ever loaded. */
  children: readonly ControlRecord[];
  balances: Balances;
  facts: Facts;
  /** False until something posts to it. */
  exists: boolean;
}

const NO_CHILDREN: readonly ControlRecord[] = [];

export type Records = Map<string, ControlRecord>;

export function depthOf({ allotment, program, region, area, project }: Place): number {
  if (project) return 5;
  if (!allotment) return 0;
  return area ? 4 : region ? 3 : program ? 2 : 1;
}

/** The place of the record above `place` at a given depth. */
export function placeAt(place: Place, depth: number): Place {
  return {
    fund: place.fund,
    allotment: depth >= 1 ? place.allotment : "",
    program: depth >= 2 ? place.program : "",
    region: depth >= 3 ? place.region : "",
    area: depth >= 4 ? place.area : "",
    project: depth >= 5 ? place.project : "",
  };
}

/** A project is known by its program, fund and number, wherever it sits. */
export function recordKey({ fund, allotment, program, region, area, project }: Place): string {
  if (project) return `${project}|${program}|${fund}`;
  return allotment ? `${fund}|${allotment}|${program}|${region}|${area}` : fund;
}

/** The record at a place. If there is none, an empty one that is not yet in `records`. */
export function recordAt(records: Records, place: Place): ControlRecord {
  return records.get(recordKey(place)) ?? emptyRecord(records, place);
}

/** A new record under the one above `place`. Once posted to, it replaces any other with its key. */
export function emptyRecord(records: Records, place: Place): ControlRecord {
  const key = recordKey(place);
  const depth = depthOf(place);
  const parent = depth > 0 ? recordAt(records, placeAt(place, depth - 1)) : undefined;
  return {
    key,
    depth,
    place: placeAt(place, depth),
    parent,
    children: NO_CHILDREN,
    balances: {},
    facts: {},
    exists: false,
  };
}

/** The record itself or the one above it at that level. */
export function above(record: ControlRecord, level: Level): ControlRecord {
  let found = record;
  while (found.parent && LEVELS[found.depth] !== level) found = found.parent;
  return found;
}

/** The record and all those above it. */
export function lineage(record: ControlRecord): ControlRecord[] {
  return record.parent ? [record, ...lineage(record.parent)] : [record];
}

export function balance(record: ControlRecord, name: BalanceName): Cents {
  return record.balances[name] ?? 0n;
}

/** The funding records at a lower level that are under this one. */
export function below(record: ControlRecord, level: Exclude<Level, "project">): ControlRecord[] {
  return LEVELS[record.depth] === level
    ? [record]
    : record.children.flatMap((child) => below(child, level));
}

export function admit(records: Records, record: ControlRecord): void {
  record.exists = true;
  records.set(record.key, record);
  if (record.parent && !record.place.project)
    record.parent.children = [...record.parent.children, record];
}

/** Adds a movement to a record and to the totals above it, and enters any of them that are new. */
export function move(
  records: Records,
  record: ControlRecord,
  movement: Balances,
  facts?: Facts,
): void {
  if (facts) record.facts = { ...record.facts, ...facts };
  for (let at: ControlRecord | undefined = record; at && !at.exists; at = at.parent)
    admit(records, at);
  for (const key in movement) {
    const name = key as BalanceName;
    const change = movement[name] ?? 0n;
    const { top, bottom } = depthsKeeping(name);
    for (let at: ControlRecord | undefined = record; at && at.depth >= top; at = at.parent) {
      if (at.depth <= bottom) at.balances[name] = (at.balances[name] ?? 0n) + change;
    }
  }
}

export function describePlace({ fund, allotment, program, region, area, project }: Place): string {
  const office = area ? `area ${region}-${area}` : region && `region ${region}`;
  const parts = [
    `fund ${fund}`,
    allotment && `allotment ${allotment}`,
    allotment && program && `program ${program}`,
    office,
    project && `project ${project}`,
  ];
  return parts.filter(Boolean).join(", ");
}
