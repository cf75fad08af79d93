import {
  findOutbox,
  loadTables,
  lockTurns,
  type Queryable,
  repeat,
  ROUTINES,
  type Running,
  type Runtime,
  type Storage,
  submitRun,
  transaction,
  wake,
  within,
} from "@fundline/platform";
import type { TableRow } from "@fundline/shared";
import { clockWarning } from "./clock-behind.ts";
import { disposeOfOldReports } from "./retention.ts";
import { routinesTable, timesIn } from "./routines-table.ts";
import { keepBookmark, readOutlooks } from "./schedules.ts";

export const SCHEDULES_QUEUE = "schedules";

/** How soon a changed table, an emptied Redis or a missed tick is noticed. */
const REVIEW_MS = 30_000;

export async function readRoutines(
  db: Queryable,
  { systems }: Pick<Storage, "systems">,
): Promise<readonly TableRow[]> {
  const table = routinesTable(systems);
  const rows = (await loadTables(db, [table]))[table.name] ?? [];
  return ROUTINES.flatMap((routine) => rows.filter((row) => row.routine === routine));
}

/** Starts every run that has come due and not been made, oldest first. A tick only prompts this. */
export async function submitDueRuns(runtime: Runtime, now: Date): Promise<void> {
  const { db, settings, systems, log } = runtime;
  await transaction(db, async (tx) => {
    await lockTurns(tx);
    const outlooks = await readOutlooks(tx, settings, now);
    const due = outlooks.flatMap((outlook) => (outlook.ready ? outlook.due : []));
    for (const { routine, day, period, orders } of due.toSorted((a, b) =>
      a.at.localeCompare(b.at),
    )) {
      const sender = { processingDate: day, submittedBy: "master control" };
      const cycle = await submitRun(tx, systems, sender, orders, period);
      log.info({ routine, period, cycle }, "started a scheduled run");
    }
    for (const { routine, bookmark } of outlooks) await keepBookmark(tx, routine, bookmark);
  });
  await wake(runtime, "update");
}

/** Keeps one BullMQ job scheduler for each time of day in the routines table, and no others. */
async function syncSchedulers(runtime: Runtime): Promise<void> {
  const queue = runtime.queues.queue(SCHEDULES_QUEUE);
  const tz = runtime.settings.timeZone;
  const rows = (await readRoutines(runtime.db, runtime)).filter(
    ({ scheduled }) => scheduled === "yes",
  );
  const wanted = new Map(
    rows.flatMap((row) =>
      timesIn(row).map((time, at) => [
        `${row.routine}-${at + 1}`,
        `${Number(time.slice(3))} ${Number(time.slice(0, 2))} * * 1-5`,
      ]),
    ),
  );
  for (const { key, pattern, tz: zone } of await queue.getJobSchedulers()) {
    if (!wanted.has(key)) await queue.removeJobScheduler(key);
    else if (wanted.get(key) === pattern && zone === tz) wanted.delete(key);
  }
  for (const [key, pattern] of wanted) await queue.upsertJobScheduler(key, { pattern, tz });
}

export async function startMasterControl(runtime: Runtime): Promise<Running> {
  const { db, settings, log } = runtime;
  let warned = false;
  async function tick(): Promise<void> {
    await findOutbox(db, settings, "resident");
    const warning = await clockWarning(db, settings);
    if (warning && !warned) log.warn(warning);
    warned = warning !== undefined;
    await submitDueRuns(runtime, new Date());
  }
  const worker = await runtime.queues.work(SCHEDULES_QUEUE, tick, 1);
  const review = repeat(runtime, "master control", REVIEW_MS, async () => {
    await tick();
    await disposeOfOldReports(runtime, new Date());
    await within(REVIEW_MS / 6, syncSchedulers(runtime));
  });
  return {
    async stop() {
      await review.stop();
      await worker.close();
    },
  };
}
