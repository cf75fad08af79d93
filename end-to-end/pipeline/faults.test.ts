import { readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { lockTurns, MOST_ATTEMPTS, submitCycle, submitOnce } from "@fundline/platform";
import { expect, onTestFinished, test } from "vitest";
import { SERVICES } from "../../packages/cli/src/workers.ts";
import { newPipeline, SENDER } from "./notebook.fixture.ts";

const never = new AbortController().signal;
const environment = { FUNDLINE_LEASE_SECONDS: "0.3" };
const HANG_UP = "select pg_terminate_backend(pg_backend_pid())";

const cycles = async ({ db }) => (await db.query("select id from pipeline.cycle")).rows;

async function freezeWithTurnLock({ db }) {
  const frozen = await db.connect();
  onTestFinished(() => frozen.release(true));
  await frozen.query("begin");
  await lockTurns(frozen);
}

test("a command takes the turn lock from a frozen process", async () => {
  const { runtime } = await newPipeline({ environment });
  await freezeWithTurnLock(runtime);
  expect(await submitOnce(runtime, (tx) => submitCycle(tx, SENDER, []))).toBe(1);
});

test("a writer frees the turn lock for every other sender", async () => {
  const pipeline = await newPipeline({ environment });
  await freezeWithTurnLock(pipeline.runtime);
  await pipeline.start();
  await pipeline.submit({ a: "a1" });
  await pipeline.drain();
  expect(await pipeline.notes()).toEqual(["a1"]);
});

test("work that always outlasts the lease is allowed longer, and finishes", async () => {
  const pipeline = await newPipeline({ environment }, (step) => step === "update" && sleep(1000));
  await pipeline.start();
  await pipeline.submit({ a: "a1" });
  await pipeline.drain();
  expect(await pipeline.notes()).toEqual(["a1"]);
});

test("a file is borne with through more deaths of its worker than errors", async () => {
  const pipeline = await newPipeline({});
  await pipeline.submit({ a: "a1" });
  await pipeline.runtime.db.query(
    "insert into pipeline.attempt (claim, deaths, backend, started_at) values ('update 1', $1, 0, now())",
    [MOST_ATTEMPTS * 2],
  );
  await pipeline.start();
  await pipeline.drain();
  expect(await pipeline.notes()).toEqual(["a1"]);
});

test.for([
  ["before the commit", HANG_UP],
  ["just after the commit", "commit", HANG_UP],
])("a command whose connection drops %s is submitted once", async ([, ...statements]) => {
  const { runtime } = await newPipeline({});
  const cycle = await submitOnce(runtime, async (tx) => {
    const id = await submitCycle(tx, SENDER, []);
    for (const sql of statements.splice(0)) await tx.query(sql).catch(() => {});
    return id;
  });
  expect([cycle, await cycles(runtime)]).toEqual([1, [{ id: 1 }]]);
});

/** A payment file that is due, and a first delivery of it that loses its connection when `condition` holds. */
async function interruptedDelivery(condition) {
  const { runtime, agency } = await newPipeline({});
  await submitOnce(runtime, (tx) => submitCycle(tx, SENDER, []));
  await runtime.db.query(`
    insert into pipeline.task (submission_id, request, state) values (1, '{}', 'done');
    insert into pipeline.output (task_id, path, whole, sha256, permanent)
      values (1, 'treasury/day/pay.spr', 'pay', encode(sha256('pay'), 'hex'), true);
    create function hang_up() returns trigger language plpgsql as $$ begin perform pg_terminate_backend(pg_backend_pid()); return new; end $$;
    create trigger hang_up before update on pipeline.output for each row when (${condition}) execute function hang_up()`);
  const deliver = () => SERVICES.reports.handle(runtime, { task: 1 }, never);
  await expect(deliver()).rejects.toThrow();
  await runtime.db.query("drop trigger hang_up on pipeline.output");
  const due = async () =>
    (await runtime.db.query("select from pipeline.output where delivered_at is null")).rowCount;
  return { deliver, due, home: agency.home, treasury: join(agency.home, "outbox", "treasury") };
}

test("a payment file that was collected before its delivery was recorded does not come back", async () => {
  const { deliver, due, treasury } = await interruptedDelivery("new.delivered_at is not null");
  expect(readFileSync(join(treasury, "day", "pay.spr"), "utf8")).toBe("pay");
  rmSync(join(treasury, "day"), { recursive: true });
  await deliver();
  expect([readdirSync(treasury), await due()]).toEqual([[], 0]);
});

test("a payment file that was only half handed over is delivered, and nothing is left behind", async () => {
  const { deliver, treasury } = await interruptedDelivery("new.staged is not null");
  await deliver();
  expect(readdirSync(treasury, { recursive: true })).toEqual(["day", "day/pay.spr"]);
});

test("a payment file staged in an outbox that has gone is neither sent again nor taken for delivered", async () => {
  const { deliver, due, home } = await interruptedDelivery("new.delivered_at is not null");
  renameSync(join(home, "outbox"), join(home, "gone"));
  await deliver();
  expect([readdirSync(join(home, "outbox")), await due()]).toEqual([[".receipts"], 1]);
});
