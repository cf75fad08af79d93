import { ccrs } from "@fundline/ccrs";
import { CAUSES, openChanges, untakenNow } from "@fundline/intake";
import { isStuck, pipelineStatus, select, STAGES } from "@fundline/platform";
import { overdueRoutines, undeliveredPaymentSeconds } from "@fundline/reports";
import { Counter, Gauge, Registry } from "prom-client";
import { type App, type Console, page } from "./app.ts";

/** A weekly run's tally only repeats its files', or in a trial foretells them. */
const TALLIES = `(
  select system, tally from pipeline.submission
  where tally is not null and (file_id is not null or system <> '${ccrs.name}')) tallies`;

export function metricsRoute(app: App, { runtime, dateIsHeld }: Console): void {
  const { db, settings, systems } = runtime;

  /** Every figure is read from Postgres, so each console gives the same ones and a restart resets none. */
  app.get("/metrics", page("see-agency", {}), async (_request, reply) => {
    const registry = new Registry();
    const named = (name: string, help: string, ...labelNames: string[]) => ({
      name: `fundline_${name}`,
      help,
      labelNames,
      registers: [registry],
    });
    const { waiting, workers, oldestWaitingSeconds, setAside, undelivered } =
      await pipelineStatus(db);
    const depth = new Gauge(
      named("queue_depth", "Files and tasks that wait for each service", "stage"),
    );
    const running = new Gauge(named("workers", "Workers that have been heard from", "stage"));
    for (const stage of STAGES) {
      depth.set({ stage }, waiting[stage]);
      running.set({ stage }, workers[stage]);
    }
    new Gauge(named("oldest_waiting_seconds", "The age of the oldest unfinished work")).set(
      oldestWaitingSeconds ?? 0,
    );
    new Gauge(named("set_aside", "Work that kept failing")).set(setAside.length);
    new Gauge(named("undelivered_files", "Files not yet in the outbox")).set(undelivered);

    new Gauge(named("stuck", "1 if work has waited too long with nothing moving")).set(
      Number(await isStuck(db, settings.stuckSeconds)),
    );
    new Gauge(
      named(
        "undelivered_payment_file_seconds",
        "The age of the oldest payment file not in the outbox",
      ),
    ).set(await undeliveredPaymentSeconds(db));
    const overdue = new Gauge(
      named(
        "routine_overdue_seconds",
        "How long a scheduled run has been due and unfinished",
        "routine",
      ),
    );
    for (const [routine, seconds] of await overdueRoutines(runtime, new Date()))
      overdue.set({ routine }, dateIsHeld ? 0 : seconds);

    const untaken = await untakenNow(runtime);
    const lying = new Gauge(
      named("inbox_untaken", "What lies in the inbox and is not being taken", "cause"),
    );
    const oldest = new Gauge(
      named("inbox_oldest_seconds", "The age of the oldest of that", "cause"),
    );
    const failing = new Gauge(
      named("inbox_failing", "1 if some of that fails the health check", "cause"),
    );
    for (const cause of CAUSES) {
      const own = untaken.filter((each) => each.cause === cause);
      lying.set(
        { cause },
        own.reduce((total, { count }) => total + count, 0),
      );
      oldest.set({ cause }, Math.max(0, ...own.map(({ seconds }) => seconds ?? 0)));
      failing.set({ cause }, Number(own.some((each) => each.failing)));
    }
    new Gauge(
      named("changed_files", "Files that changed after they were taken, and need a person"),
    ).set((await openChanges(db, systems)).length);

    const postings = new Counter(named("postings_total", "Transactions posted", "system"));
    const sql = `select system, sum((tally->>'posted')::float) as total from ${TALLIES} group by 1`;
    for (const { system, total } of await select<{ system: string; total: number }>(db, sql))
      postings.inc({ system }, total);
    const refusals = new Counter(
      named("refusals_total", "Fatal messages given to new input", "system", "code"),
    );
    const byCode = `select system, key as code, sum(value::float) as total from ${TALLIES}, json_each_text(tally->'refusals') group by 1, 2`;
    for (const { total, ...labels } of await select<{
      system: string;
      code: string;
      total: number;
    }>(db, byCode))
      refusals.inc(labels, total);
    return reply.type(registry.contentType).send(await registry.metrics());
  });
}
