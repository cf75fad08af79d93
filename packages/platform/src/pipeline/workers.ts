import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { type Queryable, select } from "../database.ts";
import type { Stage } from "../queues/index.ts";
import type { RecurringFault } from "../recurring-faults.ts";
import type { Runtime } from "../runtime.ts";
import { freeTurnLock } from "./claims.ts";
import { STAGES, wake } from "./jobs.ts";

const SWEEP_MS = 1000;
const ALIVE_SECONDS = 15;

export interface Service {
  readonly stage: Stage;
  readonly concurrency: number;
  /** Must do nothing for a job whose work is already done, and stop early once `stopping`. */
  handle(runtime: Runtime, job: unknown, stopping: AbortSignal): Promise<void>;
}

export interface Running {
  stop(): Promise<void>;
}

/**
 * Starts a worker and its sweeper. A resident one also announces itself, so that a command knows
 * that it need not start its own.
 */
export async function startWorker(
  runtime: Runtime,
  service: Service,
  { resident }: { resident: boolean },
): Promise<Running> {
  const { queues, faults } = runtime;
  const { stage } = service;
  const log = runtime.log.child({ stage });
  const stopping = new AbortController();

  const handle = async (job: unknown) => {
    const startedAt = performance.now();
    try {
      await service.handle({ ...runtime, log }, job, stopping.signal);
    } catch (error) {
      faults.met(stage, error, performance.now() - startedAt);
      log.warn({ job, err: error }, "a job failed and will be tried again");
      throw error;
    }
  };
  const worker = await queues.work(stage, handle, service.concurrency);
  const sweeper = repeat({ log, faults }, `${stage} sweep`, SWEEP_MS, async () => {
    if (stage === "update") await freeTurnLock(runtime);
    if ((await queues.waiting(stage)) === 0) await wake(runtime, stage);
  });
  const presence = resident ? announcing(runtime, stage) : undefined;

  return {
    async stop() {
      stopping.abort();
      await sweeper.stop();
      await worker.close();
      await presence?.stop();
    },
  };
}

/** Says every so often that a service is running on this host. */
export function announcing(runtime: Runtime, service: string, url?: string): Running {
  const { db } = runtime;
  const id = randomUUID();
  const heartbeat = repeat(runtime, "heartbeat", SWEEP_MS, async () => {
    await db.query(
      "insert into pipeline.worker (id, stage, host, url) values ($1, $2, $3, $4) on conflict (id) do update set seen_at = now()",
      [id, service, hostname(), url],
    );
  });
  return {
    async stop() {
      await heartbeat.stop();
      await db
        .query("delete from pipeline.worker where id = $1 or seen_at < now() - interval '1 day'", [
          id,
        ])
        .catch(() => {});
    },
  };
}

/** Whether submitted work waits on what meets this fault. It does not on the inbox or the timetable. */
export function holdsUpWork({ what }: RecurringFault): boolean {
  return what === "queues" || STAGES.some((stage) => what === stage || what === `${stage} sweep`);
}

export function residentWorkers(
  db: Queryable,
): Promise<{ stage: string; host: string; url: string | null }[]> {
  // One that died while the clock was fast was last seen at a time still to come.
  return select(
    db,
    "select stage, host, url from pipeline.worker where abs(extract(epoch from now() - seen_at)) < $1",
    [ALIVE_SECONDS],
  );
}

/** Runs `step` now and after each pause until stopped. A run of like failures is logged once, and tallied. */
export function repeat(
  { log, faults }: Pick<Runtime, "log" | "faults">,
  name: string,
  pauseMs: number,
  step: () => Promise<void>,
): Running {
  const stopping = new AbortController();
  const finished = (async () => {
    let lastFailure: string | undefined;
    while (!stopping.signal.aborted) {
      const startedAt = performance.now();
      try {
        await step();
        faults.cleared(name);
        lastFailure = undefined;
      } catch (error) {
        faults.met(name, error, performance.now() - startedAt + pauseMs);
        if (String(error) !== lastFailure)
          log.warn({ err: error }, `${name} failed and will be tried again`);
        lastFailure = String(error);
      }
      await sleep(pauseMs, undefined, { signal: stopping.signal }).catch(() => {});
    }
  })();
  return {
    stop() {
      stopping.abort();
      return finished;
    },
  };
}
