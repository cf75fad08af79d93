import {
  type CommandResult,
  reportSet,
  type RoutineCommand,
  type System,
  type Writing,
} from "@fundline/platform";
import { addDays, addTallies, counted, emptyTally, monthOf, shiftMonth } from "@fundline/shared";
import { REPORTS, type Task } from "../reports/tasks.ts";
import { hasCases, type Holding } from "../store/master.ts";
import { stagedFiles } from "../store/staged.ts";
import { runUpdate } from "./run.ts";

export const ROUTINES: System["routines"] = {
  weekly: { steps: ["update", "report"], parts: ["cases"] },
  "month-end": { steps: ["report"], parts: [] },
};

const MONTHLY = REPORTS.filter(({ frequency }) => frequency === "monthly").map(({ id }) => id);

/** Files that someone is waiting for make a run of their own. */
export async function endCycle(writing: Writing): Promise<CommandResult> {
  const files = await stagedFiles(writing.tx, writing.submission.cycleId);
  if (files.length === 0) return {};
  const { run, fileTallies } = await runUpdate(writing, files, true);
  return { fileTallies, tasks: [{ type: "listings", run, formats: ["text"] } satisfies Task] };
}

/** An agency that keeps no cases is sent no listings or reports of them. */
export async function runRoutine(
  writing: Writing,
  command: RoutineCommand,
): Promise<CommandResult> {
  if (command.step === "update")
    return command.omit.includes("cases") ? {} : weeklyRun(writing, command);
  if (command.routine === "weekly") return { tasks: reportSet(command, REPORTS, []) };

  // Unless it is named, the month is the last that has ended, today included.
  const month =
    command.month ?? shiftMonth(monthOf(addDays(writing.submission.processingDate, 1)), -1);
  const usual = (await hasCases(writing.tx)) ? MONTHLY : [];
  return { tasks: reportSet(command, REPORTS, usual).map((set): Task => ({ ...set, month })) };
}

/** CCRS 2-5: all that the regions have sent is batched and processed weekly. */
async function weeklyRun(
  writing: Writing,
  { final, formats, omit }: RoutineCommand,
): Promise<CommandResult> {
  const files = await stagedFiles(writing.tx);
  if (files.length === 0 && !(await hasCases(writing.tx))) return {};
  const { run, fileTallies, before, after } = await runUpdate(writing, files, final);
  const tally = [...fileTallies.values()].reduce(addTallies, emptyTally());
  const cases = (holdings: readonly Holding[]) =>
    counted(
      holdings.reduce((total, { records }) => total + records, 0),
      "case",
    );
  const note = `Case run ${run}: ${counted(files.length, "file")}; ${cases(before)} before and ${cases(after)} after`;
  return {
    tally,
    fileTallies: final ? fileTallies : undefined,
    result: { notes: [note] },
    tasks: omit.includes("reports") ? [] : [{ type: "listings", run, formats } satisfies Task],
  };
}
