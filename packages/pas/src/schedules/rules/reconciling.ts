import {
  type Cells,
  type Cents,
  type Day,
  dollars,
  firstDayOf,
  groupBy,
  magnitude,
  type Month,
  monthOf,
  type NonEmpty,
  readAmount,
  readDate,
  type Row,
  type SheetSpec,
  sum,
} from "@fundline/shared";
import { type Schedule, totalOf } from "./schedules.ts";

// Treasury's confirmations, held against the books' schedules. Only an exact match is proposed.

export const CONFIRMATIONS: SheetSpec = {
  columns: ["date", "schedule", "amount"],
  required: ["date", "schedule", "amount"],
  dates: ["date"],
  amounts: ["amount"],
  codes: ["schedule"],
  otherColumns: "ignore",
};

export const FINDINGS = [
  "matched",
  "confirmed-before",
  "later-month",
  "amount-differs",
  "date-differs",
  "not-in-books",
  "unreadable",
  "not-on-sheet",
] as const;

export interface Reconciled {
  readonly finding: (typeof FINDINGS)[number];
  readonly schedule: string;
  /** Its first line on Treasury's sheet, its date and its amount there. */
  readonly line?: number;
  readonly date?: Day;
  readonly treasury?: Cents;
  readonly books?: Cents;
  readonly says: string;
}

/** What somebody must look into. A schedule that Treasury has not reached yet is no fault. */
export const isDifference = ({ finding }: Reconciled) =>
  /differs$|^not-in-books$|^unreadable$/.test(finding);

interface Confirmation {
  readonly line: number;
  readonly schedule: string;
  readonly date: Day;
  readonly amount: Cents;
}

export interface Dates {
  readonly today: Day;
  readonly openMonth: Month;
}

function readRow(
  { line, cells }: Row,
  decimalComma: boolean,
  today: Day,
): Confirmation | Reconciled {
  // The payment file pads a number to fourteen characters.
  const schedule = (cells.schedule ?? "").toUpperCase().replace(/^0+(?=[A-Z])/, "");
  const date = readDate(cells.date ?? "", today);
  const amount = readAmount(cells.amount ?? "", { decimalComma });
  if (schedule && date.value && amount.value !== undefined)
    return { line, schedule, date: date.value, amount: amount.value };
  const [field, problem] = !schedule
    ? ["schedule"]
    : date.value
      ? ["amount", amount.problem]
      : ["date", date.problem];
  const says = `Its ${field} ${cells[field] ? `cannot be read: ${problem}` : "is blank"}.`;
  return { finding: "unreadable", schedule, line, says };
}

/** Treasury may report one schedule in parts, and may write an outlay with either sign. */
function judge(parts: NonEmpty<Confirmation>, own: readonly Schedule[], dates: Dates): Reconciled {
  const [{ schedule, line }] = parts;
  const date = parts.reduce((last, part) => (part.date > last ? part.date : last), "");
  const treasury = magnitude(sum(parts.map(({ amount }) => amount)));
  const isSame = (each: Schedule) =>
    each.confirmedOn === date && magnitude(totalOf(each)) === treasury;
  const meant = own.find(isSame) ?? own.at(-1);
  const books = meant && magnitude(totalOf(meant));
  const found = (finding: Reconciled["finding"], says: string) => ({
    finding,
    schedule,
    line,
    date,
    treasury,
    books,
    says,
  });

  if (!meant || books === undefined)
    return found("not-in-books", "The books have no such schedule.");
  if (books !== treasury) {
    const onLines =
      parts.length > 1 ? `, on lines ${parts.map((part) => part.line).join(", ")}` : "";
    const way = treasury > books ? "more" : "less";
    return found(
      "amount-differs",
      `Treasury has ${dollars(magnitude(treasury - books))} ${way} than the books${onLines}.`,
    );
  }
  if (meant.confirmedOn === date) return found("confirmed-before", "It is confirmed already.");
  if (meant.confirmedOn)
    return found("date-differs", `It was confirmed as of ${meant.confirmedOn}.`);
  if (date > dates.today) return found("date-differs", "Treasury's date has not come yet.");
  // A person's schedule may be entered after Treasury has paid it, but not a year after.
  if (date < meant.openedOn && (meant.method || own.length > 1))
    return found("date-differs", `The schedule was not made until ${meant.openedOn}.`);
  return monthOf(date) > dates.openMonth
    ? found("later-month", `It agrees, and can be confirmed once ${dates.openMonth} is closed.`)
    : found("matched", "It agrees.");
}

/** `schedules` are in order of fiscal year. */
export function reconcile(
  sheet: { readonly rows: readonly Row[]; readonly decimalComma: boolean },
  schedules: readonly Schedule[],
  dates: Dates,
): Reconciled[] {
  const read = sheet.rows.map((row) => readRow(row, sheet.decimalComma, dates.today));
  const theirs = groupBy(
    read.flatMap((row) => ("finding" in row ? [] : row)),
    ({ schedule }) => schedule,
  );
  const ours = groupBy(schedules, ({ number }) => number);
  const unreadable = read.flatMap((row) => ("finding" in row ? row : []));
  // The rest of a schedule's amount may be on the row that could not be read.
  const spoilt = new Set(unreadable.map(({ schedule }) => schedule));
  return [
    ...[...theirs.values()]
      .filter(([{ schedule }]) => !spoilt.has(schedule))
      .map((parts) => judge(parts, ours.get(parts[0].schedule) ?? [], dates)),
    ...unreadable,
    ...schedules
      .filter(
        ({ number, confirmedOn }) => !confirmedOn && !theirs.has(number) && !spoilt.has(number),
      )
      .map((each): Reconciled => ({
        finding: "not-on-sheet",
        schedule: each.number,
        books: magnitude(totalOf(each)),
        says: `It was made on ${each.openedOn}, and Treasury has not confirmed it.`,
      })),
  ];
}

/** The rows that take a schedule from where it stands to being certified or, with `reported`, confirmed. */
export function stepsFor(
  schedule: Schedule,
  { certified, reported }: { readonly certified: Day; readonly reported?: Day },
  { openMonth }: Dates,
): Cells[] {
  const [day, first] = [reported ?? certified, firstDayOf(openMonth)];
  const each = { schedule: schedule.number, date: day < first ? first : day };
  const amount = magnitude(totalOf(schedule));
  const pays = schedule.kind === "disbursement";
  return [
    ...(schedule.verifiedOn ? [] : [{ tac: "476", ...each, amount }]),
    ...(schedule.certifiedOn || !pays ? [] : [{ tac: "480", ...each, certified }]),
    ...(reported ? [{ tac: pays ? "486" : "488", ...each, amount, reported }] : []),
  ];
}
