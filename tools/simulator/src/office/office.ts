import { addDays, fiscalYearOf, monthOf } from "@fundline/shared";
import { ERAS, PROGRAMS, SOUND, symbolFor } from "../agency.ts";
import { seededDice } from "../dice.ts";
import type { Daybook } from "../oracle/daybook.ts";
import type { Cells, Step } from "../script.ts";
import type { Desk, Intent, Task } from "./desk.ts";
import { FUNDING } from "./funding.ts";
import { GRANTS } from "./grants.ts";
import { OLD_FUNDS } from "./old-funds.ts";
import { PAYMENTS } from "./payments.ts";
import { RECYCLE, tidy } from "./recycle.ts";
import { closeWhatIsDue, ROUTINES } from "./routines.ts";
import { withSlip } from "./slips.ts";
import { VOUCHERS } from "./vouchers.ts";

const TASKS = Object.values({
  ...FUNDING,
  ...GRANTS,
  ...PAYMENTS,
  ...OLD_FUNDS,
  ...RECYCLE,
  ...VOUCHERS,
  ...ROUTINES,
});

/** Beyond this many, the office clears out its recycle file. */
const MOST_WAITING = 10;

const UNDATED = /^(70|80|841)/;

/**
 * The steps of one life. Each is chosen once the daybook has the outcome of the one before. Every
 * seed has habits of its own: its programs, its pace, how often it slips, and the tasks that it favours.
 */
export function* carelessOffice(seed: number, daybook: Daybook): Iterable<Step> {
  const dice = seededDice(seed);
  const codes = Object.keys(PROGRAMS).filter((code) => code !== SOUND);
  const programs = Array.from({ length: 1 + dice.below(3) }, () => dice.any(codes) ?? "");
  const { firstDay, lastDay, bySymbol } = ERAS[seed % ERAS.length] ?? ERAS[0];
  daybook.openMonth = monthOf(firstDay);
  const desk: Desk = { dice, daybook, programs, today: firstDay, serial: 100 };
  const [slips, pace] = [dice.one(5, 15, 30), dice.one(12, 20, 30)];
  const habits = TASKS.flatMap(([weight, task]) =>
    Array<Task>(weight * dice.one(1, 1, 1, 2, 5)).fill(task),
  );
  const sent: Step[] = [];
  const drawer: Step[] = [];
  let batches = 0;

  function numbered({ words: [office = "", ...rest], ...intent }: Intent): Step {
    const number =
      office.charAt(0) + (batches++ % 36 ** 2).toString(36).toUpperCase().padStart(2, "0");
    return { ...intent, day: desk.today, words: [number, ...rest] };
  }

  /** At times a row names its fund by symbol, and not by its year's digit. */
  function spelt({ year = "", ...row }: Cells): Cells {
    const latest = fiscalYearOf(desk.today) + 1;
    if (bySymbol && /^\d$/.test(year) && dice.percent(30))
      return { ...row, fund: symbolFor(latest - ((latest - Number(year)) % 10)) };
    return year ? { ...row, year } : row;
  }

  function typed(intent: Intent): Step {
    if (intent.verb !== "send") return { ...intent, day: desk.today };
    if (intent.words.includes("sound")) return numbered(intent);
    const rows = intent.rows.map((row) =>
      UNDATED.test(row.tac ?? "") ? row : { ...spelt(row), date: desk.today },
    );
    const step = numbered(
      dice.percent(slips) ? withSlip(desk, { ...intent, rows }) : { ...intent, rows },
    );
    sent.push(step);
    return step;
  }

  function next(): Step | undefined {
    const earlier = dice.below(400) < slips ? dice.recent(sent) : undefined;
    if (earlier) return dice.percent(25) ? { ...earlier, day: desk.today } : numbered(earlier);
    const late = dice.percent(10) && drawer.shift();
    if (late) return { ...late, day: desk.today };
    const intent =
      closeWhatIsDue(desk) ??
      (daybook.waiting.length > MOST_WAITING ? tidy : dice.any(habits))?.(desk);
    const step = intent && typed(intent);
    if (!step || dice.below(400) >= slips) return step;
    drawer.push(step);
    return undefined;
  }

  if (bySymbol) {
    const years = [0, 1, 2].map((ahead) => fiscalYearOf(firstDay) + ahead);
    const rows = years.map((year) => ({ symbol: symbolFor(year), title: "Yearly grants" }));
    yield { day: firstDay, verb: "load", words: ["appropriations"], rows };
  }
  while (desk.today <= lastDay) {
    const step = next();
    if (!step) continue;
    yield step;
    if (dice.percent(pace)) desk.today = addDays(desk.today, 1 + dice.below(dice.one(3, 14, 30)));
  }
}
