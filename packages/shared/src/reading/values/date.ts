import { addDays, type Day, dayOf, dayOfShortYear, daysBetween } from "../../calendar.ts";
import { type Reading, spreadsheetFault, unwrap } from "./reading.ts";

const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );

const LONGEST_TEXT = 80;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const TIME =
  /(?:t|,? )(?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:[.,]\d+)?)?(?: ?[ap]m)?(?: ?(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?))?$/;

const SLASHED = /^(?<month>\d\d?)([-/. ])(?<day>\d\d?)\2(?<year>\d\d|\d{4})$/;

const FORMS = [
  /^(?<year>\d{4})([-/. ])(?<month>\d\d?|[a-z]+)\2(?<day>\d\d?)$/,
  SLASHED,
  /^(?<month>[a-z]+)\.?[-/ ]?(?<day>\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(?<year>\d\d|\d{4})$/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?<month>[a-z]+)\.?,?[-/ ]?(?<year>\d\d|\d{4})$/,
  /^(?<year>(?:19|20)\d\d)(?<month>\d\d)(?<day>\d\d)$/,
  /^(?<month>\d\d?)(?<day>\d\d)(?<year>(?:19|20)\d\d)$/,
  /^(?<month>\d\d?)(?<day>\d\d)(?<year>\d\d)$/,
];

/** Day 0 of a spreadsheet's serial numbers, for every date since March 1900. */
export const SERIAL_EPOCH: Day = "1899-12-30";

/** A serial number for a day this close to today is never taken for MDDYY. */
const LIKELY_SERIAL_DAYS = 5 * 366;

/** A date as people write it, month first. A time of day and its zone are dropped. */
export function readDate(text: string, today: Day): Reading<Day> {
  const cell = datePart(text);
  const parts = FORMS.find((form) => form.test(cell))?.exec(cell)?.groups;
  if (!parts) return { problem: whyNoDate(cell) };
  const { year = "", month = "", day = "" } = parts;
  const value =
    year.length === 2
      ? dayOfShortYear(Number(year), monthNumber(month), Number(day), today)
      : dayOf(Number(year), monthNumber(month), Number(day));

  const doubt = /^\d{5}$/.test(cell) && doubtOfSerial(Number(cell), value, today);
  if (doubt) return { problem: doubt };
  if (value) return { value };
  return dateOrderOf(cell) === "day-first"
    ? { problem: "it has the day first; write it month first, or as YYYY-MM-DD" }
    : { problem: "the calendar has no such date" };
}

/** The orders in which a date such as `03/04/2025` could be read. */
export function dateOrderOf(text: string): "month-first" | "day-first" | "either" | undefined {
  if (!/^\W*\d\d?\D|^\D/.test(text)) return undefined;
  const parts = SLASHED.exec(datePart(text))?.groups;
  if (!parts) return undefined;
  const [first, second] = [Number(parts.month), Number(parts.day)];
  const year = Number(parts.year?.padStart(4, "20"));
  const monthFirst = dayOf(year, first, second);
  const dayFirst = dayOf(year, second, first);
  if (monthFirst === dayFirst) return undefined;
  if (monthFirst) return dayFirst ? "either" : "month-first";
  return "day-first";
}

function datePart(text: string): string {
  const cell = unwrap(text.slice(0, LONGEST_TEXT)).toLowerCase();
  return /[\s:]/.test(cell)
    ? cell.replace(/\s+/g, " ").replace(WEEKDAY, "").replace(TIME, "")
    : cell;
}

function monthNumber(month: string): number {
  if (/^\d/.test(month)) return Number(month);
  return month.length < 3 ? 0 : MONTHS.findIndex((name) => name.startsWith(month)) + 1;
}

/** Five digits are MMDDYY without its leading zero, or a date that lost its format. */
function doubtOfSerial(serial: number, asWritten: Day | undefined, today: Day): string | undefined {
  const asSerial = addDays(SERIAL_EPOCH, serial);
  const distance = (day: Day) => Math.abs(daysBetween(today, day));
  const likely = distance(asSerial) <= LIKELY_SERIAL_DAYS;
  const fix = "format the column as dates, or write it as YYYY-MM-DD";
  if (!asWritten) {
    return `it is no date as MMDDYY, and may be a spreadsheet's serial number for ${asSerial}; ${fix}`;
  }
  return likely || distance(asSerial) < distance(asWritten)
    ? `it may be ${asWritten} or a spreadsheet's serial number for ${asSerial}; ${fix}`
    : undefined;
}

function whyNoDate(cell: string): string {
  if (cell === "") return "it is blank";
  return spreadsheetFault(cell) ?? "it is not a date; write it as MM/DD/YYYY or YYYY-MM-DD";
}
