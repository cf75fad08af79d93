import { type Runtime, select, STAGES, wake } from "@fundline/platform";
import { Redis } from "ioredis";
import type { Child, ScratchRedis } from "../../fixtures/dist/index.js";
import type { Administrator } from "./administrator.ts";
import type { Dice } from "./dice.ts";
import type { Postgres } from "./servers.ts";

export interface Scene {
  readonly runtime: Runtime;
  readonly postgres: Postgres;
  readonly redis: ScratchRedis | undefined;
  readonly dice: Dice;
  readonly administrator: Administrator;
  readonly dismissOperator: () => Promise<void>;
}

/** It meets a worker that is held still in the middle of its work, and says for how many more milliseconds. */
type Fault = (scene: Scene, worker: Child) => Promise<number | void>;

export const FAULTS = {
  kill: (_, worker) => worker.kill(),

  /** Mostly for longer than the lease, so that it wakes to find its work taken. */
  freeze: async ({ runtime, dice }) => runtime.settings.leaseSeconds * (500 + dice.below(4000)),

  "restart Postgres": ({ postgres }) => postgres.restart("SIGINT"),

  "crash Postgres": ({ postgres }) => postgres.restart("SIGQUIT"),

  async "empty the queues"({ runtime, redis }) {
    if (redis) return empty(redis);
    for (const stage of STAGES) await runtime.queues.queue(stage).obliterate({ force: true });
  },

  /** The jobs that are due or in hand, and the latest that are finished. */
  async "deliver twice"({ runtime }) {
    await wake(runtime, ...STAGES, ...STAGES);
    for (const [stage, jobs] of [
      ["intake", "id as submission from pipeline.submission where file_id is not null"],
      ["edit", "submission_id as submission, n as chunk from pipeline.chunk"],
      ["update", "system from pipeline.position"],
      ["reports", "id as task from pipeline.task"],
    ] as const)
      await runtime.queues.add(
        stage,
        await select(runtime.db, `select ${jobs} order by 1 desc limit 10`),
      );
  },

  /** To the latest backup, under the running workers. The command in hand is lost with the books. */
  async restore({ administrator, dismissOperator, dice }, worker) {
    await dismissOperator();
    // A restore waits for the worker's transaction.
    if (dice.oneIn(2)) await worker.kill();
    else worker.process.kill("SIGCONT");
    await administrator.restore(dice.oneIn(2));
  },
} satisfies Record<string, Fault>;

export type FaultName = keyof typeof FAULTS;

export const FAULT_NAMES = Object.keys(FAULTS) as FaultName[];

async function empty({ url }: ScratchRedis): Promise<void> {
  const client = new Redis(url);
  await client.flushall().finally(() => client.disconnect());
}
