import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import {
  createLog,
  openRuntime,
  pipelineStatus,
  type Queryable,
  readSettings,
  runHistory,
  selectOne,
} from "@fundline/platform";
import { startRedis } from "../../fixtures/dist/index.js";
import { startCollector } from "./collector.ts";
import { startCrew } from "./crew.ts";
import { diceFor } from "./dice.ts";
import { FAILED, type Operator, startOperator } from "./operator.ts";
import { readResults } from "./results.ts";
import { saboteur } from "./saboteur.ts";
import type { Script, Step } from "./script.ts";
import { startPostgres } from "./servers.ts";
import { checkStatus, giveAll } from "./undisturbed.ts";

export interface Plan {
  readonly seed: number;
  readonly faults: number;
  readonly queues: "postgres" | "redis";
}

/** Well below the deaths for which healthy work is set aside, since only two faults in five can be one. */
const MOST_FAULTS_A_STEP = 20;

const LEASE_SECONDS = "1";
const SPARE_STEPS = 2;
const PATIENCE_MS = 120_000;

/** Runs the script on separate worker processes and servers, while faults strike them. */
export async function runDisturbed(folder: string, script: Script, plan: Plan) {
  const home = join(folder, "disturbed");
  const undo: (() => Promise<void>)[] = [];
  try {
    const postgres = await startPostgres(join(folder, "postgres"));
    undo.push(postgres.stop);
    const redis =
      plan.queues === "redis" ? await startRedis({ password: randomUUID() }) : undefined;
    if (redis) undo.push(redis.stop);
    const settings = {
      FUNDLINE_HOME: home,
      FUNDLINE_LEASE_SECONDS: LEASE_SECONDS,
      DATABASE_URL: postgres.url,
      REDIS_URL: redis?.url ?? "",
    };
    const runtime = await openRuntime(readSettings(settings), createLog("silent"), []);
    undo.push(runtime.close);
    const operator = startOperator(settings, join(folder, "disturbed.log"));
    undo.push(operator.leave);
    // The tables come first, since one of them switches the timetable off.
    await giveAll(operator, script.tables);
    const crew = await startCrew(settings, folder);
    undo.push(crew.dismiss);

    const collector = startCollector(home);
    const dice = diceFor(plan.seed, "faults");
    const { strikes, during, thawAll } = saboteur({ runtime, postgres, redis, dice }, crew);
    for (const [at, step] of script.work.entries()) {
      // What is still owed near the end is made up at every chance.
      const eager = at >= script.work.length - SPARE_STEPS;
      const share = eager ? 1 : (at + 1) / (script.work.length - 1);
      const total = Math.min(Math.round(plan.faults * share), strikes.length + MOST_FAULTS_A_STEP);
      await during(carryOut(operator, runtime.db, step), total, eager);
    }
    thawAll();
    await untilIdle(runtime.db);
    const results = await readResults(operator, home, collector.finish());
    return { results, strikes, crashes: crew.crashes };
  } finally {
    for (const stop of undo.toReversed()) await stop();
  }
}

/** A command can meet an outage as it starts or as it prints. It is given again only if it submitted nothing. */
async function carryOut(operator: Operator, db: Queryable, step: Step): Promise<void> {
  const count = "select count(*) from pipeline.ticket";
  const submitted = async () => (await until(() => selectOne<{ count: bigint }>(db, count))).count;
  const before = await submitted();
  for (let tries = 0; tries <= MOST_FAULTS_A_STEP; tries++) {
    const { status } = await operator.give(step);
    if (status !== FAILED) return checkStatus(step, status);
    if ((await submitted()) > before) return untilIdle(db);
  }
  checkStatus(step, FAILED);
}

async function untilIdle(db: Queryable): Promise<void> {
  const [setAside] = await until(async () => {
    const status = await pipelineStatus(db);
    const [run] = await runHistory(db, 1);
    if (status.oldestWaitingSeconds !== null || status.undelivered > 0 || run?.state === "running")
      throw new Error(`the work did not finish: ${JSON.stringify(status)}`);
    return status.setAside;
  });
  if (setAside) throw new Error(`${setAside.what} was set aside, since ${setAside.problem}`);
}

async function until<T>(succeeds: () => Promise<T>): Promise<T> {
  for (const giveUpAt = Date.now() + PATIENCE_MS; ; await sleep(50)) {
    try {
      return await succeeds();
    } catch (error) {
      if (Date.now() > giveUpAt) throw error;
    }
  }
}
