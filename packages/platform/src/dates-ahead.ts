import { counted, type Day, daysBetween, type Month, monthOf } from "@fundline/shared";

// A processing date is typed by a person, and what is written under it cannot be taken back.

const MOST_DAYS_AHEAD = 90;

export interface Clock {
  readonly today: Day;
  /** Training books may run ahead of it. */
  readonly training: boolean;
}

/** Undefined unless the date has yet to come. */
export function dateWarning(date: Day, { today }: Clock): string | undefined {
  return date > today
    ? `the processing date ${date} is ${counted(daysBetween(today, date), "day")} after today, ${today}`
    : undefined;
}

/** Why nothing may be written under this processing date. */
export function dateRefusal(date: Day, clock: Clock): string | undefined {
  return !clock.training && daysBetween(clock.today, date) > MOST_DAYS_AHEAD
    ? `${dateWarning(date, clock)}, and only training books (FUNDLINE_TRAINING) may be more than ${MOST_DAYS_AHEAD} days ahead`
    : undefined;
}

/** Why this month may not be closed for good, whatever the processing date. */
export function unbegunMonthRefusal(month: Month, { today, training }: Clock): string | undefined {
  return !training && month > monthOf(today)
    ? `${month} has not begun: today is ${today}, and only training books (FUNDLINE_TRAINING) may close a month to come`
    : undefined;
}
