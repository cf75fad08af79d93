import {
  chosenReports,
  type CommandResult,
  isClose,
  readClock,
  type RoutineCommand,
  type RoutineResult,
  runFolder,
  type System,
  unbegunMonthRefusal,
  type Writing,
} from "@fundline/platform";
import { counted, lastMonthOf, type Month, type Tally } from "@fundline/shared";
import { readOpenMonth, type Update } from "../books/store/books.ts";
import { storeBalances } from "../books/store/closed-balances.ts";
import { readClosedOn } from "../books/store/periods.ts";
import { readTables } from "../books/store/tables.ts";
import {
  whyChartCannotClose,
  whyMonthStaysOpen,
  whyYearStaysOpen,
} from "../closes/rules/refusals.ts";
import { closingPeriod, yearToClose } from "../closes/rules/year-end.ts";
import { closeMonth } from "../closes/store/month-end.ts";
import { closeYear } from "../closes/store/year-end.ts";
import { dueReports, REPORTS } from "../outbox/catalogue.ts";
import type { Task } from "../outbox/tasks.ts";
import { schedulePayments } from "../payments/store/schedule-payments.ts";
import { registersDue } from "../registers/reports/cycle-registers.ts";
import type { Frequency } from "../reports/definition.ts";
import { RULEBOOK } from "../subjects.ts";
import { retryRecycleFile } from "./end-cycle.ts";
import { postGenerated } from "./post-file.ts";
import { onTrial } from "./trial.ts";

/** Chapter 5's routines, and the parts of each that master control may leave out. */
export const ROUTINES: System["routines"] = {
  "twice-daily": { steps: ["update"], parts: ["cycle"] },
  daily: { steps: ["update"], parts: ["cycle", "payments"] },
  weekly: { steps: ["update"], parts: [] },
  "month-end": { steps: ["update"], parts: ["recurring", "adjustments"] },
  "year-end": { steps: ["update"], parts: ["purge", "drop", "merge"] },
};

interface Performed {
  readonly result: RoutineResult;
  readonly tally?: Tally;
  /** The disbursing stations that have a payment file to send. */
  readonly stations?: readonly string[];
}

export async function runRoutine(writing: Update, command: RoutineCommand): Promise<CommandResult> {
  const { routine, final } = command;
  const openMonth = await readOpenMonth(writing.tx);
  if (!openMonth && routine === "weekly") return {};
  // An agency that keeps only cases still runs the month-end routine, for their reports.
  if (!openMonth && routine === "month-end")
    return { result: { notes: ["PAS has processed nothing yet, and has no month to close."] } };
  const refusal = isClose(routine) && (await closeRefusal(writing, openMonth, command));
  if (refusal) return { result: { refusal, notes: [] } };

  const work = () => perform(writing, openMonth ?? "", command);
  const { result, tally, stations = [] } = final ? await work() : await onTrial(writing, work);
  // A trial's reports add its entries to the last close's balances, so it has none to write down.
  if (final && isClose(routine)) await storeBalances(writing);
  const tasks: Task[] = [
    ...(final
      ? stations.map((station): Task => ({ type: "payment-file", station, run: command.run }))
      : []),
    ...(final && routine !== "weekly"
      ? await registersDue(writing.tx, RULEBOOK, writing.submission)
      : []),
    ...reportTasks(command, openMonth, stations.length > 0),
  ];
  return { result, tally: final ? tally : undefined, tasks };
}

/** A trial may be made at any time of the month. */
async function closeRefusal(
  { tx, submission, settings }: Writing,
  openMonth: Month | undefined,
  command: RoutineCommand,
): Promise<string | undefined> {
  if (!openMonth) return "the books have not been opened: PAS has processed nothing yet";
  const { routine, final, month } = command;
  const closedOn = await readClosedOn(tx);
  const outOfTurn =
    routine === "year-end"
      ? whyYearStaysOpen(closedOn, openMonth, month)
      : final || (month ?? openMonth) < openMonth
        ? whyMonthStaysOpen(closedOn, openMonth, submission.processingDate, month)
        : undefined;
  const lastClosed = routine === "year-end" ? lastMonthOf(yearToClose(openMonth)) : openMonth;
  const unbegun = final ? unbegunMonthRefusal(lastClosed, readClock(settings)) : undefined;
  return outOfTurn ?? unbegun ?? whyChartCannotClose(await readTables(tx, RULEBOOK));
}

async function perform(
  writing: Update,
  openMonth: Month,
  command: RoutineCommand,
): Promise<Performed> {
  const { routine, omit } = command;
  const tables = await readTables(writing.tx, RULEBOOK);
  if (routine === "weekly") return { result: { notes: [] } };
  if (routine === "month-end")
    return {
      result: await closeMonth(writing, tables, command, (batch) =>
        postGenerated(writing, tables, batch),
      ),
    };
  if (routine === "year-end")
    return { result: await closeYear(writing, tables, openMonth, command) };

  const tally = omit.includes("cycle") ? undefined : await retryRecycleFile(writing);
  const retried = tally ? [`${counted(tally.posted, "waiting transaction")} posted.`] : [];
  if (routine === "twice-daily" || omit.includes("payments"))
    return { result: { notes: retried }, tally };
  const { notes, warnings, stations } = await schedulePayments(writing, tables);
  return { result: { notes: [...retried, ...notes], warnings }, tally, stations };
}

function reportTasks(command: RoutineCommand, openMonth: Month | undefined, paid: boolean): Task[] {
  const { routine, final, formats } = command;
  const folder = runFolder(command);
  const known = REPORTS.map(({ id }) => id);
  const set = (frequencies: Frequency[], period?: Month, name = folder): Task[] => {
    const ids = chosenReports(command, dueReports(frequencies), known);
    return ids.length > 0
      ? [{ type: "reports", ids, formats, folder: name, period, trial: !final }]
      : [];
  };

  if (routine === "daily") return set(paid ? ["daily", "with payments"] : ["daily"]);
  if (routine === "twice-daily" || routine === "weekly")
    return set(routine === "weekly" ? ["weekly"] : []);
  const month = openMonth ?? "";
  if (routine === "month-end") {
    const ending: Frequency[] = /-(03|09)$/.test(month)
      ? ["quarterly", "half-yearly"]
      : /-(06|12)$/.test(month)
        ? ["quarterly"]
        : [];
    return set(["monthly", ...ending], month);
  }
  const year = yearToClose(month);
  return [
    ...set(["yearly"], lastMonthOf(year), `${folder}-before-closing`),
    ...set(["yearly", "after closing"], closingPeriod(year), `${folder}-after-closing`),
  ];
}
