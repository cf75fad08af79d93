/** A calendar date, `YYYY-MM-DD`. It has no time zone, and text order is date order. */
export type Day = string;

/** A calendar month, `YYYY-MM`. */
export type Month = string;

const MILLISECONDS_A_DAY = 86_400_000;

const twoDigits = (value: number) => (value < 10 ? `0${value}` : `${value}`);

function daysIn(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** The date with these parts, if the calendar has it. */
export function dayOf(year: number, month: number, day: number): Day | undefined {
  const exists =
    year >= 1000 &&
    year <= 9999 &&
    month >= 1 &&
    month <= 12 &&
    day >= 1 &&
    day <= daysIn(year, month);
  return exists ? `${year}-${twoDigits(month)}-${twoDigits(day)}` : undefined;
}

export function isDay(text: string): boolean {
  // Most days are in every month, and need no arithmetic.
  if (/^[1-9]\d{3}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])$/.test(text)) return true;
  const parts = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text);
  return parts !== null && dayOf(Number(parts[1]), Number(parts[2]), Number(parts[3])) === text;
}

export function isMonth(text: string): boolean {
  return isDay(firstDayOf(text));
}

/** A two-digit year falls in the century that puts the date at most ten years after `today`. */
export function dayOfShortYear(
  year: number,
  month: number,
  day: number,
  today: Day,
): Day | undefined {
  const lastYear = yearOf(today) + 10;
  const latest = lastYear - ((lastYear - year) % 100);
  const tooLate = latest === lastYear && `${twoDigits(month)}-${twoDigits(day)}` > today.slice(5);
  return dayOf(tooLate ? latest - 100 : latest, month, day);
}

export function yearOf(date: Day | Month): number {
  return Number(date.slice(0, 4));
}

export function monthOf(day: Day): Month {
  return day.slice(0, 7);
}

/** The federal fiscal year, which begins on 1 October and is named for the year it ends in. */
export function fiscalYearOf(date: Day | Month): number {
  return yearOf(date) + (date[5] === "1" ? 1 : 0);
}

export function firstMonthOf(fiscalYear: number): Month {
  return `${fiscalYear - 1}-10`;
}

export function lastMonthOf(fiscalYear: number): Month {
  return `${fiscalYear}-09`;
}

export function firstDayOf(month: Month): Day {
  return `${month}-01`;
}

export function lastDayOf(month: Month): Day {
  return `${month}-${daysIn(yearOf(month), Number(month.slice(5, 7)))}`;
}

export function shiftMonth(month: Month, months: number): Month {
  const index = yearOf(month) * 12 + Number(month.slice(5, 7)) - 1 + months;
  return `${Math.floor(index / 12)}-${twoDigits((index % 12) + 1)}`;
}

/** The same day of another month, or that month's last day where it is shorter. */
export function addMonths(day: Day, months: number): Day {
  const month = shiftMonth(monthOf(day), months);
  const sameDay = `${month}${day.slice(7)}`;
  return sameDay < lastDayOf(month) ? sameDay : lastDayOf(month);
}

export function addDays(day: Day, days: number): Day {
  return new Date(Date.parse(day) + days * MILLISECONDS_A_DAY).toISOString().slice(0, 10);
}

export function daysBetween(from: Day, to: Day): number {
  return (Date.parse(to) - Date.parse(from)) / MILLISECONDS_A_DAY;
}

/** The date that a wall calendar in `timeZone` shows at `instant`. */
export function dayAt(instant: Date, timeZone: string): Day {
  const parts = new Intl.DateTimeFormat("en-US", {
    timeZone,
    year: "numeric",
    month: "2-digit",
    day: "2-digit",
  }).formatToParts(instant);
  const part = (type: string) => parts.find((candidate) => candidate.type === type)?.value;
  return `${part("year")}-${part("month")}-${part("day")}`;
}
