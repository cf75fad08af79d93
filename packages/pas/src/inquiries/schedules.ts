import { randomUUID } from "node:crypto";
import type { Queryable } from "@fundline/platform";
import {
  type Cells,
  type Cents,
  csvRows,
  type Day,
  monthOf,
  type NamedBytes,
  readWholeSheet,
  sum,
} from "@fundline/shared";
import { readOpenMonth } from "../books/store/books.ts";
import { BATCH_HEADER } from "../cards/layouts.ts";
import {
  CONFIRMATIONS,
  type Dates,
  reconcile,
  type Reconciled,
  stepsFor,
} from "../schedules/rules/reconciling.ts";
import { type Schedule, totalOf } from "../schedules/rules/schedules.ts";
import { readSchedules } from "../schedules/store/schedules.ts";
import { HEADQUARTERS } from "../tables/offices.ts";
import type { Clerk } from "./forms.ts";

export { FINDINGS, isDifference, type Reconciled } from "../schedules/rules/reconciling.ts";

export const SCHEDULE_STATES = ["open", "verified", "certified", "confirmed"] as const;

export interface ScheduleLine extends Omit<Schedule, "parts" | "cashless"> {
  readonly state: (typeof SCHEDULE_STATES)[number];
  readonly total: Cents;
}

/** A region has the schedules with its character second. */
async function schedulesOf(db: Queryable, office: string): Promise<Schedule[]> {
  const all = await readSchedules(db);
  return all.filter(({ number }) => office === HEADQUARTERS || number.charAt(1) === office);
}

const datesOf = async (db: Queryable, { today }: Clerk): Promise<Dates> => ({
  today,
  openMonth: (await readOpenMonth(db)) ?? monthOf(today),
});

/** Latest first. */
export async function listSchedules(db: Queryable, office: string): Promise<ScheduleLine[]> {
  const lines = (await schedulesOf(db, office)).map((schedule): ScheduleLine => {
    const { parts: _parts, cashless: _cashless, ...line } = schedule;
    const state =
      SCHEDULE_STATES.findLast((each) => each === "open" || line[`${each}On`]) ?? "open";
    return { ...line, state, total: totalOf(schedule) };
  });
  return lines.toSorted((a, b) => a.openedOn.localeCompare(b.openedOn)).toReversed();
}

/** One batch under its control totals. The note tells it from an earlier one with the same rows. */
async function asSheet(rows: readonly Cells[], { tables, office }: Clerk): Promise<string> {
  const total = sum(rows.map(({ amount = 0n }) => amount as Cents));
  const header = { tac: BATCH_HEADER, count: rows.length + 1, amount: total, note: randomUUID() };
  const all = [header, ...rows].map((row) => ({
    office: tables.offices.get(office)?.region,
    ...row,
  }));
  let text = "";
  for await (const piece of csvRows([...new Set(all.flatMap(Object.keys))], [all])) text += piece;
  return text;
}

/** The sheet that records a schedule's certification, if it is one that awaits that. */
export async function certification(db: Queryable, clerk: Clerk, number: string, certified: Day) {
  const schedule = (await schedulesOf(db, clerk.office)).findLast((own) => own.number === number);
  if (schedule?.kind !== "disbursement" || schedule.certifiedOn) return undefined;
  return asSheet(stepsFor(schedule, { certified }, await datesOf(db, clerk)), clerk);
}

export interface Reconciliation {
  readonly lines: readonly Reconciled[];
  readonly warnings: readonly string[];
  /** The transactions that confirm all that matched, if any did. */
  readonly sheet: string | undefined;
}

/** Holds a sheet of Treasury's confirmations against an office's schedules. It enters nothing. */
export async function reconciliation(
  db: Queryable,
  clerk: Clerk,
  file: NamedBytes,
): Promise<Reconciliation> {
  const warnings: string[] = [];
  const given = await readWholeSheet(file, CONFIRMATIONS, "a sheet of confirmations", (text) =>
    warnings.push(text),
  );
  const [schedules, dates] = [await schedulesOf(db, clerk.office), await datesOf(db, clerk)];
  const lines = reconcile(given, schedules, dates);
  const latest = new Map(schedules.map((schedule) => [schedule.number, schedule]));
  const rows = lines.flatMap(({ finding, schedule: number, date: reported }) => {
    const schedule = latest.get(number);
    if (finding !== "matched" || !schedule || !reported) return [];
    // Treasury pays only what was certified, so it was by then.
    const certified = schedule.openedOn < reported ? schedule.openedOn : reported;
    return stepsFor(schedule, { certified, reported }, dates);
  });
  return { lines, warnings, sheet: rows.length > 0 ? await asSheet(rows, clerk) : undefined };
}
