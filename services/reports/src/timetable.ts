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
import { timesIn, WEEKDAYS } from "./routines-table.ts";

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

export function isBusinessDay(day: Day): boolean {
  return weekdayOf(day) < 5 && !holidaysIn(yearOf(day)).includes(day);
}

function businessDayFrom(day: Day): Day {
  return isBusinessDay(day) ? day : businessDayFrom(addDays(day, 1));
}

function nthBusinessDay(month: Month, n: number): Day {
  return businessDayFrom(n === 1 ? firstDayOf(month) : addDays(nthBusinessDay(month, n - 1), 1));
}

function periodDue(row: TableRow, day: Day): Pick<Slot, "period" | "month"> | undefined {
  if (row.routine === "weekly") {
    // A weekly run that falls on a holiday is made on the next business day.
    const chosen = addDays(day, -((weekdayOf(day) - WEEKDAYS.indexOf(row.on ?? "") + 7) % 7));
    return businessDayFrom(chosen) === day
      ? { period: `week of ${addDays(chosen, -weekdayOf(chosen))}` }
      : undefined;
  }
  if (row.routine !== "month-end" && row.routine !== "year-end") return { period: day };
  const month = shiftMonth(monthOf(day), -1);
  if (nthBusinessDay(monthOf(day), Number(row.on)) !== day) return undefined;
  if (row.routine === "month-end") return { period: month, month };
  return month.endsWith("-09") ? { period: `fiscal ${fiscalYearOf(month)}`, month } : undefined;
}

/** A routine's slots from one day to another, in order. */
export function* slotsOf(row: TableRow, first: Day, last: Day): Iterable<Slot> {
  const times = timesIn(row);
  for (let day = first; day <= last; day = addDays(day, 1)) {
    const due = isBusinessDay(day) && periodDue(row, day);
    if (!due) continue;
    for (const [at, time] of times.entries()) {
      const period =
        times.length > 1 ? `${due.period} ${at === 0 ? "first" : "second"}` : due.period;
      yield {
        routine: row.routine as Routine,
        day,
        at: `${day} ${time}`,
        period,
        month: due.month,
      };
    }
  }
}

export function nextSlot(row: TableRow, now: Minute): Slot | undefined {
  const today = now.slice(0, 10);
  for (const slot of row.scheduled === "yes" ? slotsOf(row, today, addDays(today, 400)) : [])
    if (slot.at > now) return slot;
  return undefined;
}
