import { setTimeout as sleep } from "node:timers/promises";
import { Worker, type IQueueBackend, type Job, type JobProgress } from "bullmq";
import type { Logger } from "pino";
import type { Backend } from "./backend.ts";
import { within } from "./deadline.ts";
import type { ReportFault } from "./faults.ts";

const retryDelay = 250;
const closingTime = 1000;

/**
 * BullMQ pauses only after a refused connection, and would spin on a missing unix socket. This
 * overrides one of its internals, which is why package.json pins its exact version.
 */
class PatientWorker extends Worker<unknown, void, string, IQueueBackend, JobProgress, unknown> {
  protected override async moveToActive(token: string, name?: string) {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      await sleep(retryDelay);
      throw error;
    }
  }
}

export async function startWorker(options: {
  backend: Backend;
  stage: string;
  handle: (data: unknown) => Promise<void>;
  concurrency: number;
  log: Logger;
  report: ReportFault;
}): Promise<{ close(): Promise<void> }> {
  const { backend, stage, handle, concurrency, log, report } = options;
  const inHand = new Set<Promise<void>>();
  let closed: Promise<void> | undefined;
  let abandoned = false;

  async function run(job: Job<unknown, void>): Promise<void> {
    if (abandoned) return;
    const handling = handle(job.data);
    inHand.add(handling);
    await handling.finally(() => inHand.delete(handling));
  }

  const settings = { ...backend.consumer, concurrency, runRetryDelay: retryDelay };
  const worker = new PatientWorker(stage, run, settings, backend.factory);
  worker.on("error", report);
  worker.on("failed", (job, err) => log.warn({ err, stage, job: job?.id }, "A job failed"));

  /** The jobs in hand take as long as they need; a backend that is down is not waited for. */
  async function close(): Promise<void> {
    const closing = worker.close();
    do {
      await Promise.allSettled(inHand);
      await within(closingTime, closing).catch(() => {});
    } while (inHand.size > 0);
    abandoned = true;
    await within(closingTime, worker.getBackend().close()).catch(report);
  }

  try {
    await within(10_000, worker.waitUntilReady());
  } catch (error) {
    await close();
    throw error;
  }
  return { close: () => (closed ??= close()) };
}
