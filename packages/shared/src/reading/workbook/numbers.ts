import { Decimal } from "decimal.js";
import { addDays, type Day } from "../../calendar.ts";

/** What a cell's format makes of its number. A count is the digits of a format such as `000`. */
export type NumberFormat = "plain" | "date" | "percent" | number;

/** All that a spreadsheet keeps of what was typed. Further digits are binary noise. */
const SIGNIFICANT_DIGITS = 15;
const LAST_SERIAL = 2_957_003;
const HALF_A_SECOND = 0.5 / 86_400;

/** The formats that a workbook names by number alone (ECMA-376 part 1, 18.8.30). */
export function builtInFormat(id: number): NumberFormat {
  if (id === 9 || id === 10) return "percent";
  const between = (first: number, last: number) => id >= first && id <= last;
  return between(14, 17) || id === 22 || between(27, 31) || between(50, 58) ? "date" : "plain";
}

export function customFormat(code: string): NumberFormat {
  const symbols = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
  if (/^00+$/.test(code)) return symbols.length;
  if (/[dy]|mmm/i.test(symbols)) return "date";
  return symbols.includes("%") ? "percent" : "plain";
}

export function numberText(stored: string, format: NumberFormat, epoch: Day): string {
  const number = Number(stored);
  if (stored.trim() === "" || !Number.isFinite(number)) return stored;
  if (format === "date" && number >= 1 && number <= LAST_SERIAL) {
    return addDays(epoch, Math.floor(number + HALF_A_SECOND));
  }
  const whole = /^\d{1,15}$/.test(stored);
  if (whole && format !== "percent") {
    return typeof format === "number" ? stored.padStart(format, "0") : stored;
  }
  const rounded = new Decimal(number).toSignificantDigits(SIGNIFICANT_DIGITS);
  return format === "percent" ? `${rounded.times(100).toFixed()}%` : rounded.toFixed();
}
