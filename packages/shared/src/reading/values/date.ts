import { addDays, type Day, dayOf, dayOfShortYear, daysBetween } from "../../calendar.ts";
import { type Reading, spreadsheetFault, unwrap } from "./reading.ts";

const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );

const LONGEST_TEXT = 80;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const CLOCK = String.raw`(?:[01]?\d|2[0-3])(?::[0-5]\d(?::[0-5]\d(?:[.,:]\d+)?)?|(?:\.[0-5]\d){2}(?:\.\d+)?|(?= ?[ap]\.?m))(?: ?[ap]\.?m\.?)?`;
const OFFSET = String.raw`[+-]\d\d?(?::?\d\d)?`;
const AMERICAN_ZONE = String.raw`(?:[ecmpah]|ak|ch)[sd]?t|utc|gmt`;
const ZONE_NAME = String.raw`${AMERICAN_ZONE}|z|[a-z]{2,4}t|msk|[a-z]+(?:/[a-z_-]+)+|(?:[a-z]+ ){1,4}time|eastern|central|mountain|pacific`;
const ZONE = String.raw`(?: ?(?:${ZONE_NAME}))?(?: ?${OFFSET})?(?: ?[(\[](?:${ZONE_NAME})[)\]]| (?:${ZONE_NAME}))?`;
const TIME = new RegExp(String.raw`(?:(?:t|,? (?:at )?)${CLOCK}${ZONE}| (?:${AMERICAN_ZONE}))$`);

/** Unix and Java put the time before the year: `Wed Oct 01 09:30:00 EDT 2025`. */
const TIME_BEFORE_YEAR = new RegExp(String.raw`(?<=^[a-z]+ \d\d?) ${CLOCK}${ZONE}(?= \d{4}$)`);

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

/** The first and last days of spreadsheets, databases and languages, as any time zone shows them. */
const NO_DATE =
  /^(?:(?:1899|1900|9999)-|(?:1000|1601|1753|1800|1901|1904|1960|4501)-01-01|(?:1600|1752|2999|4712)-12-31|1901-12-1[34]|1904-01-02|1858-11-17|2079-06-06)/;

/** The same, where the calendar has no such day or it is no date at all. */
const NO_DAY =
  /^(?:[-/. 0]*0|0?1[-/]0?0[-/](?:19)?00|0?0[-/]jan[-/](?:19)?00|1900-01-00|0001-?01-?01|0?1\/0?1\/0001|0?0:00(?::00)?|12:00(?::00)? am|null|nat|none|\\n|-?infinity)$/;

/** Day 0 of Unix, east and west of Greenwich. */
const UNIX_EPOCH: readonly Day[] = ["1970-01-01", "1969-12-31"];

/** Whether a cell holds what a program writes where there is no date. `also` are days that count as such. */
export function meansNoDate(text: string, today: Day, also = UNIX_EPOCH): boolean {
  if (/^20[0-6]\d-|\/20[0-6]\d$/.test(text)) return false;
  const { value } = readDate(text, today);
  return value ? NO_DATE.test(value) || also.includes(value) : NO_DAY.test(datePart(text));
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
    ? cell.replace(/\s+/g, " ").replace(WEEKDAY, "").replace(TIME_BEFORE_YEAR, "").replace(TIME, "")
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
