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
  select,
  selectOne,
} from "@fundline/platform";
import { startRedis } from "../../fixtures/dist/index.js";
import { startAdministrator } from "./administrator.ts";
import { startCollector } from "./collector.ts";
import { startCrew } from "./crew.ts";
import { type Dice, diceFor } from "./dice.ts";
import { FAULT_NAMES } from "./faults.ts";
import { FAILED, type Operator, startOperator } from "./operator.ts";
import { sendWithPause, SETTLE_SECONDS } from "./paused-sender.ts";
import { readResults, withLastBalances } from "./results.ts";
import { saboteur } from "./saboteur.ts";
import { NEW_YEAR, type Script, type Step } from "./script.ts";
import { startPostgres } from "./servers.ts";
import { releasesFor } from "./treasury.ts";
import { checkStatus, giveAll } from "./undisturbed.ts";

export interface Plan {
  readonly seed: number;
  readonly faults: number;
  readonly restores: boolean;
  readonly queues: "postgres" | "redis";
}

/** Well below the deaths for which healthy work is set aside, since only three faults in seven can be one. */
const MOST_FAULTS_A_STEP = 20;

const LEASE_SECONDS = "1";
const FAULTS_FOR_THE_INBOX = 3;
const SPARE_STEPS = 2;
const PATIENCE_MS = 120_000;

/** Runs the script on separate worker processes and servers, while faults strike them. */
export async function runDisturbed(folder: string, script: Script, plan: Plan) {
  const home = join(folder, "disturbed");
  const undo: (() => Promise<void>)[] = [];
  try {
    const postgres = await startPostgres(join(folder, "postgres"));
    undo.push(postgres.stop);
    await postgres.turnHostile();
    const redis =
      plan.queues === "redis" ? await startRedis({ password: randomUUID() }) : undefined;
    if (redis) undo.push(redis.stop);
    const settings = {
      FUNDLINE_HOME: home,
      FUNDLINE_LEASE_SECONDS: LEASE_SECONDS,
      FUNDLINE_SETTLE_SECONDS: `${SETTLE_SECONDS}`,
      DATABASE_URL: postgres.url,
      REDIS_URL: redis?.url ?? "",
    };
    const runtime = await openRuntime(readSettings(settings), createLog("silent"), []);
    undo.push(runtime.close);
    const hire = () => startOperator(settings, join(folder, "disturbed.log"));
    let operator = hire();
    undo.push(() => operator.leave());
    // The tables come first, since one of them switches the timetable off.
    await giveAll(operator, script.tables);
    const crew = await startCrew(settings, folder);
    undo.push(crew.dismiss);
    const administrator = startAdministrator(settings, folder, runtime.db);
    undo.push(administrator.leave);
    await administrator.backUp();
    const collector = startCollector(home);
    undo.push(collector.stop);

    const dice = diceFor(plan.seed, "faults");
    const scene = {
      runtime,
      postgres,
      redis,
      dice,
      administrator,
      dismissOperator: () => operator.leave(),
    };
    const kinds = FAULT_NAMES.filter((kind) => plan.restores || kind !== "restore");
    const { strikes, during, thawAll } = saboteur(scene, crew, kinds);
    for (let at = 0; at < script.work.length; at++) {
      // What is still owed near the end is made up at every chance.
      const eager = at >= script.work.length - SPARE_STEPS;
      const share = eager ? 1 : (at + 1) / (script.work.length - 1);
      const total = Math.min(Math.round(plan.faults * share), strikes.length + MOST_FAULTS_A_STEP);
      const step = script.work[at] ?? [];
      if ((await during(carryOut(operator, runtime.db, step), total, eager)) === "done") continue;
      // The restored books finish what they had been given, and the rest is given again.
      operator = hire();
      await untilIdle(runtime.db);
      at = Number(await submitted(runtime.db)) - script.tables.length - 1;
    }
    thawAll();
    await untilIdle(runtime.db);

    const { output } = await operator.give(["export", "payments"]);
    const sent = collector.soFar().map(([, text]) => text);
    const { held, releases } = releasesFor(output, sent, NEW_YEAR);
    if (releases.length > 0)
      await giveAll(operator, [...releases, ["run", "daily", "--date", NEW_YEAR]]);
    const results = await readResults(operator, home, collector.soFar());

    // A restore would lose files that no sender gives again.
    const last = saboteur(
      scene,
      crew,
      kinds.filter((kind) => kind !== "restore"),
    );
    const sending = sendAll(runtime.db, home, script.drops, diceFor(plan.seed, "senders"));
    await last.during(sending, Math.min(plan.faults, FAULTS_FOR_THE_INBOX), true);
    last.thawAll();
    await untilIdle(runtime.db);
    return {
      results: await withLastBalances(operator, results),
      strikes,
      inboxStrikes: last.strikes.length,
      crashes: crew.crashes,
      held,
      released: releases.length,
    };
  } finally {
    for (const stop of undo.toReversed()) await stop();
  }
}

/** How many commands the books have taken. */
async function submitted(db: Queryable): Promise<bigint> {
  const sql = "select count(*) from pipeline.ticket";
  return (await until(() => selectOne<{ count: bigint }>(db, sql))).count;
}

async function sendAll(db: Queryable, home: string, files: readonly string[], dice: Dice) {
  const digests = await Promise.all(files.map((file, nth) => sendWithPause(home, file, nth, dice)));
  await until(async () => {
    const sql = "select distinct sha256 from pipeline.file where sha256 = any($1)";
    if ((await select(db, sql, [digests])).length < files.length)
      throw new Error("a file whose sender paused was not taken whole");
  });
  await untilIdle(db);
}

/** A command can meet an outage as it starts or as it prints. It is given again only if it submitted nothing. */
async function carryOut(operator: Operator, db: Queryable, step: Step): Promise<void> {
  const before = await submitted(db);
  for (let tries = 0; tries <= MOST_FAULTS_A_STEP; tries++) {
    const { status } = await operator.give(step);
    if (status !== FAILED) return checkStatus(step, status);
    if ((await submitted(db)) > before) return untilIdle(db);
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
