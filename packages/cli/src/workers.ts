import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { editService } from "@fundline/edit";
import { intakeService } from "@fundline/intake";
import {
  isInfrastructureFault,
  residentWorkers,
  type Running,
  type Runtime,
  selectOne,
  type Service,
  type Stage,
  STAGES,
  startWorker,
  wake,
} from "@fundline/platform";
import { reportsService } from "@fundline/reports";
import { updateService } from "@fundline/update";
import { watchPatience } from "./patience.ts";
import { SHARED_SERVICES, startSecondThread } from "./second-thread.ts";
import { startProgress } from "./terminal.ts";

export const SERVICES: Readonly<Record<Stage, Service>> = {
  intake: intakeService,
  edit: editService,
  update: updateService,
  reports: reportsService,
};

/** A whole cycle, or one submission. */
export type AwaitedWork = { readonly cycleId: number } | { readonly submissionId: number };

/**
 * Work is large if it has about 130,000 cards, or keeps the writer busy this long. Less would be
 * done before a second thread had started.
 */
const LARGE = { bytes: 8_000_000n, writingMs: 5000 };

interface WorkLeft {
  readonly bytes: bigint;
  readonly received: number;
  readonly ready: number;
  readonly records: number;
  readonly edited: number;
  readonly posted: number;
  readonly outputs: number;
}

function workLeft({ db }: Runtime, awaited: AwaitedWork): Promise<WorkLeft> {
  return selectOne(
    db,
    `with own as (select id, state, file_id from pipeline.submission where ${"cycleId" in awaited ? "cycle_id" : "id"} = $1),
     tasks as (select id, state from pipeline.task where submission_id in (select id from own))
     select (select coalesce(sum(size), 0) from pipeline.file where id in (select file_id from own)) as bytes,
            (select count(*) from own where state = 'received')::integer as received,
            ((select count(*) from own where state = 'ready') + (
              select count(*) from pipeline.run where steps_left <> '{}' and ${"cycleId" in awaited} and cycle_id = $1))::integer as ready,
            coalesce(sum(records), 0)::integer as records,
            coalesce(sum(records) filter (where state <> 'split'), 0)::integer as edited,
            coalesce(sum(records) filter (where state = 'posted'), 0)::integer as posted,
            ((select count(*) from tasks where state = 'waiting') + (
              select count(*) from pipeline.output
              where task_id in (select id from tasks) and delivered_at is null and problem is null))::integer as outputs
     from pipeline.chunk where submission_id in (select id from own)`,
    Object.values(awaited),
  );
}

function describe({ received, ready, records, edited, posted }: WorkLeft): string {
  const share = (done: number) =>
    `${done.toLocaleString("en-US")} of ${records.toLocaleString("en-US")} lines`;
  if (received > 0) return "Reading";
  if (ready === 0) return "Writing to the outbox";
  if (edited < records) return `Editing: ${share(edited)}`;
  return posted < records ? `Posting: ${share(posted)}` : "Updating the books";
}

type StandIns = Map<Stage | "second thread", Running>;

/** Starts a worker for each service that has none. */
async function standIn(runtime: Runtime, standIns: StandIns): Promise<void> {
  const resident = new Set((await residentWorkers(runtime.db)).map(({ stage }) => stage));
  for (const stage of STAGES) {
    if (!resident.has(stage) && !standIns.has(stage))
      standIns.set(stage, await startWorker(runtime, SERVICES[stage], { resident: false }));
  }
}

/** Has the stand-ins whose work divides share it with a second thread. */
async function share(runtime: Runtime, standIns: StandIns): Promise<void> {
  const own = SHARED_SERVICES.filter(({ stage }) => standIns.has(stage));
  // A pooler may have no sessions to spare for it.
  const hasRoom = availableParallelism() > 1 && !runtime.postgres.pooled;
  if (!hasRoom || own.length === 0 || standIns.has("second thread")) return;
  standIns.set("second thread", startSecondThread(runtime));
  for (const service of own) {
    await standIns.get(service.stage)?.stop();
    standIns.delete(service.stage);
    standIns.set(service.stage, await startWorker(runtime, service, { resident: false }));
  }
}

/** Waits for submitted work and its outputs, standing in for any service that has no worker running. */
export async function seeThrough(runtime: Runtime, awaited: AwaitedWork): Promise<void> {
  const standIns: StandIns = new Map();
  const begun = performance.now();
  const progress = startProgress();
  const patience = watchPatience(runtime, progress);
  await wake(runtime, "intake", "update");
  try {
    for (;;) {
      try {
        const left = await workLeft(runtime, awaited);
        await standIn(runtime, standIns);
        const isLong = left.ready > 0 && performance.now() - begun > LARGE.writingMs;
        if (isLong || left.bytes >= LARGE.bytes) await share(runtime, standIns);
        if (left.received + left.ready + left.outputs === 0) return;
        progress.show(describe(left));
        await patience.heard(Object.values(left).join());
      } catch (error) {
        if (!isInfrastructureFault(error)) throw error;
        patience.unheard(error as Error);
      }
      // A look costs the workers time, so long work is looked at less often.
      await sleep(Math.min(10 + (performance.now() - begun) / 40, 400));
    }
  } finally {
    progress.end();
    await Promise.all([...standIns.values()].map((worker) => worker.stop()));
  }
}
