import { UnreadableInput } from "../unreadable-input.ts";
import { decimalMarkOf } from "../values/amount.ts";
import { BECAME_A_DATE, damageTo, MAY_BE_ROUNDED } from "../values/code.ts";
import { dateOrderOf } from "../values/date.ts";
import { quoted } from "./grid.ts";
import type { Row } from "./spec.ts";

interface Columns {
  readonly separator: string | undefined;
  readonly dates: readonly string[];
  readonly amounts: readonly string[];
  readonly codes: readonly string[];
}

interface Example {
  readonly line: number;
  readonly column: string;
  readonly text: string;
}

/** The first cell that was written in each manner. */
interface Examples {
  point?: Example;
  comma?: Example;
  eitherMark?: Example;
  monthFirst?: Example;
  dottedEitherOrder?: Example;
  pointOrThousands?: Example;
  threeDecimals?: Example;
  strayComma?: Example;
}

/** Reads the whole table to learn how it writes dates, amounts and codes, which one cell cannot tell. */
export async function surveyConventions(
  pages: AsyncIterable<Row[]>,
  { separator, dates, amounts, codes }: Columns,
): Promise<{ decimalComma: boolean }> {
  const pointsOnly = separator === undefined || separator === ",";
  // A workbook says of each cell whether it is text.
  const untyped = separator === undefined ? [] : codes;
  const seen: Examples = {};
  const rounded = new Map<string, number>();
  const exact = new Set<string>();
  for await (const page of pages) {
    for (const { line, cells } of page) {
      for (const column of dates) noteDate(seen, { line, column, text: cells[column] ?? "" });
      for (const column of untyped) {
        const damage = damageTo(cells[column] ?? "");
        if (damage === "date") throw damagedCode(BECAME_A_DATE, line, column);
        if (damage === "rounding" && !rounded.has(column)) rounded.set(column, line);
        if (damage === "spared") exact.add(column);
      }
      for (const column of amounts) {
        const example = { line, column, text: cells[column] ?? "" };
        if (pointsOnly) noteAmountWithPoint(seen, example);
        else noteAmount(seen, example, separator);
      }
    }
  }
  for (const [column, line] of rounded)
    if (!exact.has(column)) throw damagedCode(MAY_BE_ROUNDED, line, column);
  // A database writes three decimals throughout a CSV file. In a workbook they can only be typed text.
  const isDoubted = separator === undefined ? !seen.threeDecimals : seen.strayComma;
  const doubt = seen.point || seen.comma ? undefined : seen.eitherMark;
  const unclear = doubt ?? (isDoubted ? seen.pointOrThousands : undefined);
  if (unclear) {
    throw refusal(
      unclear,
      "may have a decimal mark or a thousands mark, and no other amount shows which. Write it with its cents, such as 1234.00.",
    );
  }
  if (seen.comma && seen.dottedEitherOrder && !seen.monthFirst) {
    throw refusal(
      seen.dottedEitherOrder,
      "may be day first, as is usual beside decimal commas. Write the dates as YYYY-MM-DD.",
    );
  }
  return { decimalComma: seen.comma !== undefined };
}

function noteDate(seen: Examples, example: Example): void {
  const order = dateOrderOf(example.text);
  if (order === "day-first") {
    throw refusal(
      example,
      "has the day first, so the file's other dates cannot be trusted either. Write them all month first, or as YYYY-MM-DD.",
    );
  }
  if (order === "month-first") seen.monthFirst ??= example;
  if (order === "either" && /^\d+\./.test(example.text)) seen.dottedEitherOrder ??= example;
}

/** Where only a decimal point is read, `25.000` may still have been meant as 25,000. */
function noteAmountWithPoint(seen: Examples, example: Example): void {
  const { text } = example;
  if (text.includes(",") && decimalMarkOf(text) === "comma") seen.strayComma ??= example;
  if (!/\.\d\d0\D*$/.test(text)) return;
  seen[decimalMarkOf(text) === "either" ? "pointOrThousands" : "threeDecimals"] ??= example;
}

function noteAmount(seen: Examples, example: Example, separator: string | undefined): void {
  const mark = decimalMarkOf(example.text);
  if (mark === undefined) return;
  if (mark === "either") {
    // American spreadsheets save with tabs too, and 1,234 is their ordinary way to show dollars.
    if (separator !== "\t" || example.text.includes(".")) seen.eitherMark ??= example;
    return;
  }
  seen[mark] ??= example;
  const otherMark = mark === "point" ? "comma" : "point";
  const other = seen[otherMark];
  if (other) {
    throw refusal(
      example,
      `is written for a decimal ${mark}, but ${quoted(other.text)} on line ${other.line} for a decimal ${otherMark}. Write all amounts one way.`,
    );
  }
}

/** The code is not quoted, since it may be a bank account. */
function damagedCode(cause: string, line: number, column: string): UnreadableInput {
  return new UnreadableInput(`${cause}. If it is right as it stands, put ' before it.`, {
    line,
    column,
  });
}

function refusal({ line, column, text }: Example, cause: string): UnreadableInput {
  return new UnreadableInput(`${quoted(text)} ${cause}`, { line, column });
}
