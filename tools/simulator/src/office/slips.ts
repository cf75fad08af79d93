import { addDays, plainAmount } from "@fundline/shared";
import { cents } from "../oracle/posted.ts";
import type { Cells } from "../script.ts";
import { type Desk, type Intent, someSchedule } from "./desk.ts";
import { someNumber } from "./grants.ts";

/** What a field might be typed as. */
const MISTYPED: Readonly<Record<string, (desk: Desk, cell: string) => string>> = {
  document: ({ dice }, cell) =>
    dice.one(
      cell.replace(/\d$/, `${dice.below(10)}`),
      cell.replace(/\d+/, "00$&"),
      cell.replace(/(?<!\d)0+(?=\d)/, ""),
    ),
  amount: ({ dice }, cell) =>
    plainAmount(dice.one(cents(cell) * 10n, cents(cell) / 10n, cents(cell) + 9_00n)),
  project: someNumber,
  date: ({ dice }, cell) => addDays(cell, dice.one(3, 10, 31, 365, -31, -365)),
  year: ({ dice }) => dice.one("X", "M", "5", "6", "7", "8"),
  region: ({ dice }) => dice.one("05", "06"),
  schedule: (desk) => someSchedule(desk, desk.dice.one("H", "5", "6"), desk.dice.percent(20)),
  tac: (_, cell) => (cell.endsWith("R") ? cell.slice(0, -1) : `${cell.slice(0, 3)}R`),
};

const FIELDS = ["document", "document", "amount", ...Object.keys(MISTYPED)];

function mistype(desk: Desk, row: Cells): Cells {
  const field = desk.dice.any(FIELDS.filter((name) => name in row)) ?? "tac";
  return { ...row, [field]: MISTYPED[field]?.(desk, row[field] ?? "") ?? "" };
}

/** The same batch with one slip in it: a field mistyped, a row lost, doubled or out of place, or the wrong office. */
export function withSlip(desk: Desk, intent: Intent): Intent {
  const { dice } = desk;
  const { rows } = intent;
  const at = dice.percent(50) ? rows.length - 1 : dice.below(rows.length);
  const row = rows[at] ?? {};
  if (dice.percent(75)) return { ...intent, rows: rows.with(at, mistype(desk, row)) };
  if (dice.percent(35)) return { ...intent, words: [dice.one("H", "5", "6")] };
  const others = rows.toSpliced(at, 1);
  return {
    ...intent,
    rows: dice.one([...rows, row], [row, ...others], others.length > 0 ? others : rows),
  };
}
