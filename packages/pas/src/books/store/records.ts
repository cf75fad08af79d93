import { insertRows, type Queryable, select } from "@fundline/platform";
import type { Cents } from "@fundline/shared";
import { CHAIN } from "../rules/balances.ts";
import {
  admit,
  type ControlRecord,
  type Facts,
  type Place,
  recordAt,
  type Records,
} from "../rules/records.ts";
import { otherBalances, readOtherBalances } from "./journal-line.ts";

export type RecordRow = Place &
  Partial<Record<(typeof CHAIN)[number], Cents>> & {
    readonly other: Record<string, string> | null;
    readonly facts: Facts | null;
  };

/** A blank sorts first, so each record comes after the one above it. */
const FUNDING_ORDER = "fund, allotment, program, region, area";

/** Adds stored rows to `records`. Those above them must be there already, or come first. */
export function adopt(records: Records, rows: readonly RecordRow[]): void {
  for (const row of rows) {
    const record = recordAt(records, row);
    for (const name of CHAIN) if (row[name] !== undefined) record.balances[name] = row[name];
    if (row.other) Object.assign(record.balances, readOtherBalances(row.other));
    record.facts = row.facts ?? {};
    if (!record.exists) admit(records, record);
  }
}

/** Every funding record of these funds, or of all. */
export function readFunding(db: Queryable, funds?: readonly string[]): Promise<RecordRow[]> {
  return select(
    db,
    `select *, '' as project from pas.funding where $1::text[] is null or fund = any($1) order by ${FUNDING_ORDER}`,
    [funds],
  );
}

/** The projects with these numbers in these funds. */
export function readProjects(
  db: Queryable,
  funds: readonly string[],
  numbers: readonly string[],
): Promise<RecordRow[]> {
  return select(
    db,
    `select p.* from json_array_elements_text($2) wanted,
       lateral (select * from pas.project where project = wanted and fund = any($1) offset 0) p`,
    [funds, JSON.stringify(numbers)],
  );
}

const storedFacts = (facts: Facts) => (Object.keys(facts).length > 0 ? facts : null);

function fundingRow({ place: { project: _none, ...place }, balances, facts }: ControlRecord) {
  return {
    ...place,
    ...Object.fromEntries(CHAIN.map((name) => [name, balances[name] ?? 0n])),
    other: otherBalances(balances),
    facts: storedFacts(facts),
  };
}

/** Spelt out, because a commit may write a hundred thousand of these. */
function projectRow({ place, balances, facts }: ControlRecord) {
  return {
    project: place.project,
    program: place.program,
    fund: place.fund,
    allotment: place.allotment,
    region: place.region,
    area: place.area,
    prevalidated: String(balances.prevalidated ?? 0n),
    reserved: String(balances.reserved ?? 0n),
    obligated: String(balances.obligated ?? 0n),
    contracted: String(balances.contracted ?? 0n),
    disbursed: String(balances.disbursed ?? 0n),
    other: otherBalances(balances),
    facts: storedFacts(facts),
  };
}

export async function writeRecords(tx: Queryable, changed: Iterable<ControlRecord>): Promise<void> {
  const funding: object[] = [];
  const projects: object[] = [];
  for (const record of changed) {
    if (record.place.project) projects.push(projectRow(record));
    else funding.push(fundingRow(record));
  }
  await insertRows(tx, "pas.funding", funding, FUNDING_ORDER.split(", "));
  await insertRows(tx, "pas.project", projects, ["project", "program", "fund"]);
}
