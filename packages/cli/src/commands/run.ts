import { noticeChanges } from "@fundline/intake";
import {
  findSubmissions,
  isClose,
  type Routine,
  type RoutineResult,
  runHistory,
  type RunOrders,
  type Runtime,
  type Sender,
  snapshot,
  submitOnce,
  submitRun,
} from "@fundline/platform";
import {
  clockWarning,
  faultInOrders,
  ordersIn,
  type PlannedRun,
  readOutlooks,
  readRoutines,
} from "@fundline/reports";
import { counted, REPORT_FORMATS, UserError } from "@fundline/shared";
import { printCycle } from "../cycle-results.ts";
import { ACCEPTED, type ExitStatus, FAILED, REFUSED } from "../exit-status.ts";
import { readMonth, withRuntime, writingSender } from "../home.ts";
import { complain, print, printJson } from "../terminal.ts";
import { seeThrough } from "../workers.ts";
import type { CycleOptions } from "./process.ts";
import { readingBooks } from "./reading-books.ts";

const RUNS_SHOWN = 20;

export interface RunOptions extends CycleOptions {
  readonly final?: boolean;
  readonly trial?: boolean;
  readonly month?: string;
  readonly omit?: string;
  readonly reports?: string;
  readonly formats?: string;
}

export function run(routine: Routine, options: RunOptions): Promise<ExitStatus> {
  const sender = writingSender(options, { trial: !isFinal(routine, options) });
  return withRuntime((runtime) => runRoutine(runtime, sender, routine, options));
}

function isFinal(routine: Routine, { final, trial }: RunOptions): boolean {
  return isClose(routine) ? final === true : !trial;
}

/** The routines table says what a run includes, but a close by hand is final only with `--final`. */
async function ordersFor(
  runtime: Runtime,
  routine: Routine,
  options: RunOptions,
): Promise<RunOrders> {
  const { month, omit, reports, formats } = options;
  const row = (await readRoutines(runtime.db, runtime)).find(
    (candidate) => candidate.routine === routine,
  );
  const given = Object.entries({ omit, reports, formats: formats?.toLowerCase() }).filter(
    ([, cell]) => cell !== undefined,
  );
  const orders = {
    ...ordersIn({ ...row, ...Object.fromEntries(given), routine }),
    final: isFinal(routine, options),
    month: readMonth(month),
  };
  const format = orders.formats.find((name) => !REPORT_FORMATS.includes(name));
  const fault = format
    ? `there is no format "${format}"; there are ${REPORT_FORMATS.join(", ")}`
    : faultInOrders(runtime.systems, orders);
  if (fault) throw new UserError(fault);
  return orders;
}

/** Runs a routine, and returns when its outputs are in the outbox. */
export async function submitRoutine(
  runtime: Runtime,
  sender: Sender,
  routine: Routine,
  options: RunOptions,
) {
  const orders = await ordersFor(runtime, routine, options);
  // No intake worker need be running, and nothing is to be paid from a file that has changed.
  await noticeChanges(runtime);
  const cycleId = await submitOnce(runtime, (tx) => submitRun(tx, runtime.systems, sender, orders));
  await seeThrough(runtime, { cycleId });
  return { orders, cycleId };
}

export async function runRoutine(
  runtime: Runtime,
  sender: Sender,
  routine: Routine,
  options: RunOptions,
): Promise<ExitStatus> {
  const { orders, cycleId } = await submitRoutine(runtime, sender, routine, options);

  const steps = await findSubmissions(runtime.db, "s.cycle_id = $1", [cycleId]);
  const results = steps.flatMap(({ result }) => (result ? [result as RoutineResult] : []));
  const refusals = results.flatMap(({ refusal }) => refusal ?? []);
  for (const refusal of refusals) complain(`the ${routine} routine was refused: ${refusal}`);
  for (const warning of results.flatMap(({ warnings = [] }) => warnings))
    complain(`warning: ${warning}`);
  if (!options.json && refusals.length === 0 && steps.every(({ state }) => state === "done")) {
    const heading = orders.final
      ? `The ${routine} routine ran on ${sender.processingDate}.`
      : `Trial of the ${routine} routine on ${sender.processingDate}. Nothing was changed; a final run would do this:`;
    await print(heading, ...results.flatMap(({ notes }) => notes.map((note) => `  ${note}`)));
  }
  if ((await printCycle(runtime, cycleId, options.json)) === FAILED) return FAILED;
  return refusals.length > 0 ? REFUSED : ACCEPTED;
}

const line = (routine: Routine, text: string) => `  ${routine.padEnd(13)}${text}`;

const spelt = ({ at, orders }: PlannedRun) => `${at}${orders.final ? "" : ", as a trial"}`;

export function runs({ json }: CycleOptions): Promise<ExitStatus> {
  return readingBooks<ExitStatus>(async ({ db, settings }) => {
    const history = await runHistory(db, RUNS_SHOWN);
    const clock = await clockWarning(db, settings);
    if (clock) complain(`warning: ${clock}.`);
    if (json) return printJson(history).then(() => ACCEPTED);

    const outlooks = await snapshot(db, (tx) => readOutlooks(tx, settings));
    const coming = outlooks.map(({ routine, next }) =>
      line(routine, next ? spelt(next) : "not scheduled"),
    );
    const missed = outlooks.flatMap(({ routine, due: [first, ...more] }) =>
      first ? line(routine, `${counted(more.length + 1, "run")}, from ${spelt(first)}`) : [],
    );
    const past = history.flatMap(
      ({ run: number, routine, period, final, processingDate, submittedBy, state, results }) => [
        `  ${number}. ${routine}${period ? ` for ${period}` : ""}, ${final ? "final" : "trial"}, on ${processingDate} by ${submittedBy}: ${state}`,
        ...results
          .flatMap(({ refusal, notes, warnings = [] }) => [
            ...(refusal ? [refusal] : notes),
            ...warnings,
          ])
          .map((note) => `       ${note}`),
      ],
    );
    await print(
      `Next runs under \`serve\` (${settings.timeZone})`,
      ...coming,
      ...(outlooks.some(({ started }) => started)
        ? []
        : ["  `serve` has never run here, and owes nothing from before it first does."]),
      ...(missed.length > 0 ? ["Overdue, and made first", ...missed] : []),
      "Latest runs",
      ...(past.length > 0 ? past : ["  none"]),
    );
    return ACCEPTED;
  });
}
