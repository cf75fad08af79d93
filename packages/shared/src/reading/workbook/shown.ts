import { Decimal } from "decimal.js";
import { addDays, type Day } from "../../calendar.ts";
import type { Shown, Use } from "../table/grid.ts";
import { BECAME_A_DATE, MAY_BE_ROUNDED, RETYPE } from "../values/code.ts";
import { SERIAL_EPOCH } from "../values/date.ts";
import type { Reading } from "../values/reading.ts";
import { NOT_DOLLARS, NOT_UNITS, saysDollarsAtMost } from "../values/unit.ts";
import { filledIn, isPlaceholder, type NumberFormat, type Section, sectionFor } from "./formats.ts";

// What a person saw in a cell, where that is more than the value that is stored.

export interface Content {
  readonly text: string;
  readonly shown?: Shown;
}

/** All that a spreadsheet keeps of what was typed. Further digits are binary noise. */
const SIGNIFICANT_DIGITS = 15;
const LAST_SERIAL = { of1900: 2_958_465, of1904: 2_957_003 };
const HALF_A_SECOND = 0.5 / 86_400;

export function numberContent(
  stored: string,
  format: NumberFormat | undefined,
  epoch: Day,
): Content {
  const whole = /^\d{1,15}$/.test(stored);
  if (whole && !format) return { text: stored };
  const number = Number(stored);
  if (stored.trim() === "" || !Number.isFinite(number)) return { text: stored };
  const section = format && sectionFor(format, number);
  const serial = Math.floor(number + HALF_A_SECOND);
  const last = LAST_SERIAL[epoch === SERIAL_EPOCH ? "of1900" : "of1904"];
  if (section?.kind === "date" && number >= 1 && serial <= last)
    return dateContent(addDays(epoch, serial));

  const figure = whole
    ? stored
    : new Decimal(number).toSignificantDigits(SIGNIFICANT_DIGITS).toFixed();
  if (section?.kind === "percent") return { text: `${new Decimal(figure).times(100).toFixed()}%` };
  const zeros = /^00+$/.test(section?.symbols ?? "") && section?.label.trim() === "";
  const text =
    zeros && /^\d+$/.test(figure) ? figure.padStart(section.symbols.length, "0") : figure;
  return {
    text,
    shown(use) {
      if (use === "amount") return asAmount(figure, section);
      if (use === "text") return { value: text };
      return Math.abs(number) >= 10 ** SIGNIFICANT_DIGITS
        ? { problem: MAY_BE_ROUNDED }
        : asCode(figure, section, use);
    },
  };
}

export function dateContent(day: string): Content {
  return {
    text: day,
    shown: (use) =>
      use === "code" || use === "numeral" ? { problem: BECAME_A_DATE } : { value: day },
  };
}

/** A format may put a prefix or a unit beside text too. */
export function textContent(text: string, format: NumberFormat | undefined): Content {
  const section = format?.findLast(({ kind }) => kind === "text");
  if (!section || section.label.trim() === "") return { text };
  return {
    text,
    shown(use) {
      if (use === "amount") return asAmount(text, section);
      return { value: use === "text" ? text : spelt(filledIn(section, text), use) };
    },
  };
}

/** A program can write a formula and leave it to be worked out. It must pass for neither 0 nor a blank. */
export function uncalculatedContent(formula: string): Content {
  return { text: `=${formula}`, shown: UNCALCULATED };
}

const UNCALCULATED: Shown = (use) =>
  use === "text"
    ? {
        problem:
          "it is a formula with no saved result. Open the workbook, let it calculate, and save it",
      }
    : undefined;

const HIDDEN = "its format hides its value. Clear the cell, or give it a format that shows it";

/** The letters that stand for one, two and three divisions by a thousand. */
const MULTIPLES = [/\b(?:k|thousands?)\b/i, /\b(?:m[mn]?|millions?)\b/i, /\b(?:bn?|billions?)\b/i];

function asAmount(figure: string, section: Section | undefined): Reading<string> {
  if (!section || figure === "0") return { value: figure };
  const { kind, label, thousands, pieces } = section;
  if (kind === "time" || kind === "date")
    return { problem: "it is formatted as a date or a time. Format it as dollars" };
  if (!pieces.some(isPlaceholder)) return { problem: HIDDEN };
  // 25,000 that is shown as $25K says what is stored.
  const multiple = MULTIPLES[thousands - 1];
  const rest = multiple ? label.replace(multiple, "") : label;
  const scaled = (thousands > 0 && rest === label) || MULTIPLES.some((name) => name.test(rest));
  if (!scaled && saysDollarsAtMost(rest)) return { value: figure };
  const unit = scaled || /\d/.test(rest) ? NOT_UNITS : `${NOT_DOLLARS}, or another unit`;
  return {
    problem: `its format shows it in ${unit}. Give the amount in dollars, formatted as such`,
  };
}

function asCode(figure: string, section: Section | undefined, use: Use): Reading<string> {
  if (!section) return { value: figure };
  const { kind, symbols, label, pieces } = section;
  const [whole = "", fraction = ""] = figure.split(".");
  if (kind === "date" || kind === "time") return { problem: BECAME_A_DATE };
  if (kind === "scientific" && /0$|\./.test(figure))
    return { problem: `it is shown in scientific notation, which loses digits. ${RETYPE}` };
  if (!pieces.some(isPlaceholder)) return figure === "0" ? { value: "" } : { problem: HIDDEN };
  if (symbols.includes("*"))
    return { problem: `its format fills the column's width with zeros. ${RETYPE}` };
  const [, places = "", decimals = ""] = /^([^.e]*)(?:\.([0#?]*))?/.exec(symbols) ?? [];
  if (fraction.length > decimals.length && (symbols !== "#" || label.trim() !== ""))
    return { problem: `its format rounds it, so it is not what it shows. ${RETYPE}` };

  // A format for quantities, put on a whole sheet, adds nothing to a code but zeros.
  const isQuantity = kind !== "figures" || /[,.]/.test(symbols) || /\p{Sc}|USD/u.test(label);
  if (!isQuantity && /^\d+$/.test(figure)) return { value: spelt(filledIn(section, figure), use) };
  const padded = whole.padStart(places.replace(/^[^0]*|[^0#?]/g, "").length, "0");
  const shownDecimals = fraction && fraction.padEnd(decimals.lastIndexOf("0") + 1, "0");
  return { value: shownDecimals ? `${padded}.${shownDecimals}` : padded };
}

/** What only parts a numeral's digits for the eye is no part of it. */
function spelt(shown: string, use: Use): string {
  return use === "numeral" ? shown.replace(/[-./() ]/g, "") : shown.trim();
}
