import holidays from "@18f/us-federal-holidays";
import type { Routine } from "@fundline/platform";
import {
  addDays,
  type Day,
  firstDayOf,
  fiscalYearOf,
  type Month,
  monthOf,
  shiftMonth,
  type TableRow,
  yearOf,
} from "@fundline/shared";
import { LATEST_CLOSE, timesIn, WEEKDAYS } from "./routines-table.ts";

/**
 * A wall-clock minute, `YYYY-MM-DD HH:MM`. Schedules are kept in these rather than in instants, so a
 * time that the clocks skip is simply passed, and one that they repeat is the same minute.
 */
export type Minute = string;

export function minuteAt(instant: Date, timeZone: string): Minute {
  const format = new Intl.DateTimeFormat("sv-SE", {
    timeZone,
    dateStyle: "short",
    timeStyle: "short",
  });
  return format.format(instant);
}

/** One time at which a routine is due. */
export interface Slot {
  readonly routine: Routine;
  readonly day: Day;
  readonly at: Minute;
  /** Names the run, which happens once however often the slot is noticed or the time is changed. */
  readonly period: string;
  /** The month that a close is for. */
  readonly month?: Month;
}

/** Monday is 0. */
const weekdayOf = (day: Day) => (new Date(day).getUTCDay() + 6) % 7;

const holidaysByYear = new Map<number, readonly Day[]>();

function holidaysIn(year: number): readonly Day[] {
  // New Year's Day may be observed on 31 December.
  const days =
    holidaysByYear.get(year) ??
    [year, year + 1]
      .flatMap((each) => holidays.allForYear(each))
      .map(({ dateString }) => dateString);
  holidaysByYear.set(year, days);
  return days;
}

/** The days of the `closed-days` table. */
export type ClosedDays = ReadonlySet<Day>;

export function isBusinessDay(day: Day, closed: ClosedDays): boolean {
  return weekdayOf(day) < 5 && !closed.has(day) && !holidaysIn(yearOf(day)).includes(day);
}

/** Counting from `first`, which may itself be one. */
function nthBusinessDay(first: Day, n: number, closed: ClosedDays): Day {
  let day = addDays(first, -1);
  for (let found = 0; found < n;) {
    day = addDays(day, 1);
    if (isBusinessDay(day, closed)) found++;
  }
  return day;
}

type Occasion = Pick<Slot, "day" | "period" | "month">;

/** The earliest day from which a count of business days, up to a close's 15, can reach `day`. */
function countedFrom(day: Day, closed: ClosedDays): Day {
  let first = day;
  for (let found = 0; found < LATEST_CLOSE;) {
    first = addDays(first, -1);
    if (isBusinessDay(first, closed)) found++;
  }
  return first;
}

/** Each day on which a routine runs, in order and without end, beginning at or before `first`. */
function* occasionsOf(
  { routine, on = "" }: TableRow,
  first: Day,
  closed: ClosedDays,
): Iterable<Occasion> {
  for (let day = countedFrom(first, closed); ; day = addDays(day, 1)) {
    if (routine === "weekly") {
      // A weekly run that falls on a closed day is made on the next business day.
      if (WEEKDAYS[weekdayOf(day)] === on)
        yield {
          day: nthBusinessDay(day, 1, closed),
          period: `week of ${addDays(day, -weekdayOf(day))}`,
        };
    } else if (routine === "month-end" || routine === "year-end") {
      if (day !== firstDayOf(monthOf(day))) continue;
      const month = shiftMonth(monthOf(day), -1);
      if (routine === "year-end" && !month.endsWith("-09")) continue;
      const period = routine === "month-end" ? month : `fiscal ${fiscalYearOf(month)}`;
      yield { day: nthBusinessDay(day, Number(on), closed), period, month };
    } else if (isBusinessDay(day, closed)) yield { day, period: day };
  }
}

/** A routine's slots that are later than a minute, in order and without end. */
export function* slotsAfter(row: TableRow, after: Minute, closed: ClosedDays): Iterable<Slot> {
  const times = timesIn(row);
  for (const occasion of occasionsOf(row, after.slice(0, 10), closed)) {
    for (const [nth, time] of times.entries()) {
      const at = `${occasion.day} ${time}`;
      const period = occasion.period + (times.length === 1 ? "" : nth === 0 ? " first" : " second");
      if (at > after) yield { ...occasion, routine: row.routine as Routine, at, period };
    }
  }
}
