import { addDays, fiscalYearOf, lastDayOf } from "@fundline/shared";
import { CHICAGO, PROGRAMS, yearlyFund } from "../agency.ts";
import type { Desk, Intent, Task, Tasks } from "./desk.ts";

const run = (...words: string[]): Intent => ({ verb: "run", words, rows: [] });

/** At times it is only a trial, or a part is left out. */
function carelessly({ dice }: Desk, routine: string, ...parts: string[]): Intent {
  return dice.percent(92) ? run(routine) : run(routine, dice.one("trial", ...parts));
}

const closeMonth = (desk: Desk) => carelessly(desk, "month-end", "recurring", "adjustments");
const closeYear = (desk: Desk) => carelessly(desk, "year-end", "purge", "drop", "merge");

/** A close that is due, though the office often does other things first. */
export const closeWhatIsDue: Task = (desk) => {
  const { dice, daybook, today } = desk;
  const monthEnd = lastDayOf(daybook.openMonth);
  if (daybook.owesYearEnd && dice.percent(35)) return closeYear(desk);
  if (today > monthEnd) return dice.percent(65) ? closeMonth(desk) : undefined;
  return dice.percent(5) && addDays(today, 6) >= monthEnd ? closeMonth(desk) : undefined;
};

const changeTable: Task = ({ dice, today, programs }) => {
  const { station: _, ...withoutStation } = CHICAGO;
  const program = { ...PROGRAMS[dice.any(programs) ?? ""], recurring: dice.one("yes", "no") };
  const load = (table: string, row: Intent["rows"][number]): Intent => ({
    verb: "load",
    words: [table],
    rows: [row],
  });
  return dice.one<Intent>(
    load("appropriations", yearlyFund(fiscalYearOf(today))),
    load("appropriations", yearlyFund(fiscalYearOf(today) + 1)),
    load("regions", dice.one(CHICAGO, CHICAGO, withoutStation)),
    load("programs", program),
    {
      verb: "unload",
      words: ["accounts"],
      rows: [{ account: dice.one("201000", "103000", "127500", "420100") }],
    },
  );
};

export const ROUTINES: Tasks = {
  daily: [16, (desk) => carelessly(desk, "daily", "cycle", "payments", "vouchers")],
  outOfTurn: [1, ({ dice }) => run(dice.one("twice-daily", "month-end", "year-end"))],
  changeTable: [2, changeTable],
};
