import { Decimal } from "decimal.js";
import type { Cents } from "../../money.ts";
import { type Reading, spreadsheetFault, unwrap } from "./reading.ts";
import { otherUnitIn } from "./unit.ts";

const MOST_DIGITS = 30;
const LONGEST_TEXT = 100;

/** Digits in groups of three or not at all, then a fraction, then an exponent. */
const NUMBER = {
  point: /^(\d*|[1-9]\d{0,2}(?:(?:,\d{3})+|(?: \d{3})+))(?:\.(\d*))?(?:(e)([+-]?\d{1,3}))?$/i,
  comma: /^(\d*|[1-9]\d{0,2}(?:(?:\.\d{3})+|(?: \d{3})+))(?:,(\d*))?(?:(e)([+-]?\d{1,3}))?$/i,
};

const DOLLAR_SIGN = /US ?\$|USD|\$/i;

/** Dollars as people write them. `-5`, `(5.00)` and `5-` are negative. */
export function readAmount(
  text: string,
  { decimalComma = false }: { decimalComma?: boolean } = {},
): Reading<Cents> {
  if (/^\d{1,15}$/.test(text)) return { value: BigInt(text) * 100n };
  if (!decimalComma && /^\d{1,15}\.\d\d$/.test(text))
    return { value: BigInt(text.replace(".", "")) };
  if (text.length > LONGEST_TEXT)
    return { problem: `it is too long to be an amount, at more than ${LONGEST_TEXT} characters` };

  const cell = unwrap(text);
  const { negative, figure } = takeApart(cell);
  const parts = NUMBER[decimalComma ? "comma" : "point"].exec(figure);
  const [, whole = "", fraction = "", letter, exponent = "0"] = parts ?? [];
  if (whole + fraction === "") return { problem: whyNoAmount(cell, figure, decimalComma) };

  // A spreadsheet saves what it shows, so its 1.23E+06 may have been 1,234,567.89.
  if (letter === "E" && exponent.startsWith("+") && fraction.length < Number(exponent)) {
    return {
      problem: "it is in scientific notation, which may have lost digits; write it out in full",
    };
  }
  const exact = new Decimal(`0${whole.replace(/\D/g, "")}.${fraction}0e${Number(exponent) + 2}`);
  const cents = exact.round();
  if (!exact.isInteger() && !isResidue(exact, cents))
    return { problem: "it has a fraction of a cent" };
  if (cents.e >= MOST_DIGITS)
    return { problem: `it is too large to be an amount, at more than ${MOST_DIGITS} digits` };
  const value = BigInt(cents.toFixed());
  return { value: negative ? -value : value };
}

/**
 * Binary arithmetic leaves a trace far down a long figure, as in 19.989999999999998: a few parts in
 * 10^15 of the figure itself, or of the larger ones that it is the difference of.
 */
function isResidue(exact: Decimal, cents: Decimal): boolean {
  const allowed = Decimal.min(Decimal.max(exact.times("4e-15"), "1e-6"), "0.01");
  return exact.sd() >= 14 && exact.sd() <= 24 && exact.minus(cents).abs().lte(allowed);
}

/** The decimal mark that an amount must have been written for. `1,234` suits either. */
export function decimalMarkOf(text: string): "point" | "comma" | "either" | undefined {
  if (text.length > LONGEST_TEXT || !/[.,]/.test(text)) return undefined;
  const { figure } = takeApart(unwrap(text));
  if (!/\d/.test(figure)) return undefined;
  const point = NUMBER.point.test(figure);
  const comma = NUMBER.comma.test(figure);
  if (point) return comma ? "either" : "point";
  return comma ? "comma" : undefined;
}

function takeApart(cell: string): { negative: boolean; figure: string } {
  const signed = cell
    .replace(DOLLAR_SIGN, " ")
    .replace(/[\u2212\u2013]/g, "-")
    .trim();
  // The accounting format shows zero as a dollar sign and a dash.
  if (signed === "-" && DOLLAR_SIGN.test(cell)) return { negative: false, figure: "0" };
  const minus = /^\((.*)\)$|^-(.*)$|^(.*)-$/.exec(signed);
  const figure = minus ? (minus[1] ?? minus[2] ?? minus[3] ?? "") : signed.replace(/^\+/, "");
  return { negative: minus !== null, figure: figure.trim() };
}

function whyNoAmount(cell: string, figure: string, decimalComma: boolean): string {
  if (cell === "") return "it is blank";
  if (/(?!\$)\p{Sc}/u.test(cell)) return "it is not in dollars";
  const unit = cell.startsWith("=") ? undefined : otherUnitIn(`in ${cell.replace(/[\d.,]+/, " ")}`);
  if (unit) return `it is in ${unit}`;
  if (/\d/.test(figure) && NUMBER[decimalComma ? "point" : "comma"].test(figure)) {
    return decimalComma
      ? "it has a decimal point in a file of decimal commas"
      : "it has a decimal comma, or a thousands mark out of place; write it like 1,234.50";
  }
  return spreadsheetFault(cell) ?? "it is not an amount in dollars and cents";
}
