import type { Queue } from "bullmq";
import type { Logger } from "pino";
import type { Backend } from "./backend.ts";
import { patience, within } from "./deadline.ts";
import { faultReporter, type ReportFault } from "./faults.ts";

export type Stage = "intake" | "edit" | "update" | "reports";

/** A job only wakes a worker. What is left to do is recorded in Postgres, not here. */
export interface Queues {
  readonly backend: "postgres" | "redis";
  /** Rejects within a few seconds while the backend is down. A job is tried once. */
  add(stage: Stage, jobs: readonly object[]): Promise<void>;
  /** The jobs that no worker has taken yet. */
  waiting(stage: Stage): Promise<number>;
  /** Closing the worker waits for the jobs in hand. */
  work(
    stage: string,
    handle: (data: unknown) => Promise<void>,
    concurrency: number,
  ): Promise<{ close(): Promise<void> }>;
  /** The BullMQ queue itself, for job schedulers and dashboards. */
  queue(name: string): Queue;
  /** Closes any workers still open, then the connections. */
  close(): Promise<void>;
}

export interface QueueSettings {
  readonly databaseUrl: string;
  /** Whether that address is a pooler's. */
  readonly pooled?: boolean;
  readonly redisUrl: string | undefined;
  /** Keeps two sets of books on one Redis apart. */
  readonly namespace: string;
  readonly log: Logger;
  /** Hears of every fault, where the log gets only some. */
  readonly onFault?: ReportFault;
}

const defaultJobOptions = { attempts: 1, removeOnComplete: true, removeOnFail: 20 };

/** Opens BullMQ on Redis when there is one, and otherwise on Postgres. */
export async function openQueues(settings: QueueSettings): Promise<Queues> {
  const { databaseUrl, redisUrl, namespace, log, onFault } = settings;
  const { Queue } = await import("bullmq");
  const { startWorker } = await import("./worker.ts");
  let closed: Promise<void> | undefined;
  // Connections on their way out may be cut short, and that is no fault.
  const report = faultReporter(log, () => closed !== undefined, onFault);
  const backend: Backend = redisUrl
    ? await (await import("./redis.ts")).openRedis(redisUrl, namespace, log)
    : await (await import("./postgres.ts")).openPostgres(databaseUrl, report, settings.pooled);
  const queues = new Map<string, Queue>();
  const workers: ReturnType<Queues["work"]>[] = [];
  let open = true;

  function queue(name: string): Queue {
    if (!open) throw new Error("The queues are closed");
    const known = queues.get(name);
    if (known) return known;
    const options = { ...backend.producer, defaultJobOptions };
    // BullMQ's plain Queue type names the Redis backend; the methods are the same on both.
    const made = new Queue(name, options, backend.factory) as unknown as Queue;
    queues.set(name, made.on("error", report));
    // A queue that fails to get ready never tries again, so the next caller gets a new one.
    made.waitUntilReady().catch(() => {
      queues.delete(name);
      made.close().catch(report);
    });
    return made;
  }

  async function close(): Promise<void> {
    await Promise.allSettled(workers.map(async (worker) => (await worker).close()));
    open = false;
    const closing = [...queues.values()].map((each) => each.close());
    await within(patience, Promise.allSettled(closing).then(backend.close)).catch(report);
  }

  return {
    backend: backend.name,
    async add(stage, jobs) {
      if (jobs.length === 0) return;
      await within(patience, queue(stage).addBulk(jobs.map((data) => ({ name: stage, data }))));
    },
    waiting: async (stage) => within(patience, queue(stage).getWaitingCount()),
    work(stage, handle, concurrency) {
      if (closed) return Promise.reject(new Error("The queues are closed"));
      const worker = startWorker({ backend, stage, handle, concurrency, log, report });
      workers.push(worker);
      return worker;
    },
    queue,
    close: () => (closed ??= close()),
  };
}
