import { dayOf } from "../../calendar.ts";
import { type Reading, spreadsheetFault, unwrap } from "./reading.ts";

export const RETYPE = "Format the column as text, and type the code again";
export const MAY_BE_ROUNDED = `a spreadsheet keeps only 15 digits of a number, so this code may have been rounded. ${RETYPE}`;
export const BECAME_A_DATE = `a spreadsheet seems to have turned this code into a date or a time. ${RETYPE}`;

const MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";

/** How a spreadsheet saves what it took for a date: `3-12` as `12-Mar`. */
const SAVED_DATE = new RegExp(
  String.raw`^(?:\d\d?-${MONTH}(?:-\d\d)?|${MONTH}-\d\d|\d{4}-\d\d-\d\d[ T]00:00:00)$`,
);

/** `3-4-25` is saved as `3/4/2025`, but only since the calendar has such a day. */
function isSlashedDate(text: string): boolean {
  const [, month, day, year] = /^(\d\d?)\/(\d\d?)\/((?:19|20)?\d\d)$/.exec(text) ?? [];
  return !!year && !!dayOf(Number(year.padStart(4, "20")), Number(month), Number(day));
}

/**
 * What a spreadsheet may have done to a code that was saved as plain text. A code that is `spared`
 * has digits past the fifteenth, and so shows that its column was not kept as numbers.
 */
export function damageTo(text: string): "date" | "rounding" | "spared" | undefined {
  if (text.length < 5) return undefined;
  if (SAVED_DATE.test(text) || isSlashedDate(text)) return "date";
  const [, further, point] = /^[1-9]\d{14}(\d+)([.,]00?)?$/.exec(text) ?? [];
  if (further === undefined) return undefined;
  return point || /^0+$/.test(further) ? "rounding" : "spared";
}

/** A code in capitals. One that is all digits gets back its leading zeros, up to `digits`. */
export function readCode(text: string, digits = 0): Reading<string> {
  const code = unwrap(text).toUpperCase();
  const number = /^(\d+)(?:[.,]00?)?$/.exec(code)?.[1];
  if (number !== undefined) return { value: number.padStart(digits, "0") };
  // 1E5 is a good batch number. A spreadsheet writes the exponent's sign, and Java a point.
  if (/^(?:\d+(?:[.,]\d+)?E\+\d+|\d[.,]\d+E(?:-\d\d|[7-9]|[12]\d))$/.test(code)) {
    return {
      problem:
        "a spreadsheet turned it into scientific notation, which loses digits; format the column as text and type it again",
    };
  }
  const problem = spreadsheetFault(code);
  return problem ? { problem } : { value: code };
}
