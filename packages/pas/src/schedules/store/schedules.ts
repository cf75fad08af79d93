import { insertRows, type Queryable, select, type Writing } from "@fundline/platform";
import type { Books } from "../../books/rules/contract.ts";
import type { Schedule } from "../rules/schedules.ts";

/** Loads the latest schedule with each number. */
export async function loadSchedules(
  db: Queryable,
  books: Books,
  numbers: readonly string[],
): Promise<void> {
  if (numbers.length === 0) return;
  const rows = await select<{ record: Schedule }>(
    db,
    `select record from unnest($1::text[]) wanted, lateral (
       select record from pas.schedule where number = wanted order by fiscal_year desc, id desc limit 1) latest`,
    [numbers],
  );
  for (const { record } of rows) books.schedules.set(record.number, record);
}

/** A subquery of every schedule as it last stood in `versions`, a table or subquery of pas.schedule's rows. */
export function latestVersions(versions: string): string {
  return `(select distinct on (fiscal_year, number) * from ${versions} s order by fiscal_year, number, id desc)`;
}

export const UNCONFIRMED = "(record->>'confirmedOn' is null)";

/** The latest versions that meet a condition. */
export async function readSchedules(
  db: Queryable,
  versions = "pas.schedule",
  condition = "true",
): Promise<Schedule[]> {
  const sql = `select record from ${latestVersions(versions)} s where ${condition} order by fiscal_year, number`;
  return (await select<{ record: Schedule }>(db, sql)).map(({ record }) => record);
}

export function writeSchedules({ tx, submission: { turn } }: Writing, books: Books): Promise<void> {
  const rows = [...books.changes.schedules.values()].map((record) => ({
    turn,
    number: record.number,
    fiscal_year: record.fiscalYear,
    record,
  }));
  return insertRows(tx, "pas.schedule", rows);
}
