import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { MOST_ATTEMPTS, pipelineStatus, resubmit, STAGES, transaction } from "@fundline/platform";
import { beforeEach, describe, expect, test } from "vitest";
import { SERVICES } from "../../packages/cli/src/workers.ts";
import { eventually, QUEUE_BACKENDS } from "../agency.fixture.ts";
import { gate, newPipeline, SENDER } from "./notebook.fixture.ts";

const never = new AbortController().signal;
const retry = ({ db }, id) => transaction(db, (tx) => resubmit(tx, SENDER, id));

describe.for(QUEUE_BACKENDS)("with the queues in $queues", ({ queues, available }) => {
  beforeEach(({ skip }) => skip(!available, "redis-server is not on PATH"));

  test("posts in order of arrival, though the later file is edited first", async () => {
    const slowEdit = gate();
    const pipeline = await newPipeline({ queues }, (step, file) =>
      step === "edit" && file === "a" ? slowEdit.pass() : undefined,
    );
    await pipeline.start();
    await pipeline.submit({ a: "a1", b: "b1 b2" });
    const { runtime } = pipeline;
    await eventually(async () => {
      const edited = await runtime.db.query("select from pipeline.chunk where state = 'edited'");
      expect(edited.rowCount).toBe(2);
    });
    await SERVICES.update.handle(runtime, { system: "notebook" }, never);
    const early = await pipeline.notes();
    slowEdit.open();
    await pipeline.drain();
    expect(early).toEqual([]);
    expect(await pipeline.notes()).toEqual(["a1", "b1", "b2"]);
  });

  test("keeps the second file waiting while the first fails once at every stage", async () => {
    const failed = new Set();
    const pipeline = await newPipeline({ queues }, (step, file) => {
      if (file.startsWith("b") || failed.has(step)) return;
      failed.add(step);
      throw new Error("once");
    });
    await pipeline.start();
    await pipeline.submit({ a: "a1 a2", b: "b1" });
    await pipeline.drain();
    expect([...failed]).toEqual(["intake", "edit", "update", "end", "reports"]);
    expect(await pipeline.notes()).toEqual(["a1", "a2", "b1"]);
  });

  test("does nothing for a finished job that is delivered again", async () => {
    const steps = [];
    const pipeline = await newPipeline({ queues }, (step) => steps.push(step));
    const services = await pipeline.start();
    await pipeline.submit({ a: "a1" });
    await pipeline.drain();
    const outbox = join(pipeline.agency.home, "outbox");
    rmSync(join(outbox, "cycle-1.txt"));

    const job = { submission: 1, chunk: 1, system: "notebook", task: 1 };
    const { runtime } = pipeline;
    for (const stage of STAGES) await runtime.queues.add(stage, [job, job]);
    for (const stage of STAGES)
      await eventually(async () => expect(await runtime.queues.waiting(stage)).toBe(0));
    await services.stop();
    expect(steps).toEqual(["intake", "edit", "update", "end", "reports"]);
    expect(readdirSync(outbox)).toEqual([]);
  });

  test("loses nothing when the queues are emptied in mid-cycle", async () => {
    const pipeline = await newPipeline({ queues });
    const { runtime, agency } = pipeline;
    await pipeline.start(["intake"]);
    await pipeline.submit({ a: "a1 a2" });
    await eventually(async () => expect(await runtime.queues.waiting("edit")).toBeGreaterThan(0));
    if (agency.redis) await agency.redis.restart();
    else for (const stage of STAGES) await runtime.queues.queue(stage).drain();
    await pipeline.start(["edit", "update", "reports"]);
    await pipeline.drain({ unaided: true });
    expect(await pipeline.notes()).toEqual(["a1", "a2"]);
  });

  test("takes over from a writer that stalls in mid-commit, which then can post nothing", async () => {
    const stall = gate();
    let commits = 0;
    const pipeline = await newPipeline(
      { queues, environment: { FUNDLINE_LEASE_SECONDS: "0.5" } },
      (step) => step === "update" && ++commits === 2 && stall.pass(),
    );
    const first = await pipeline.start();
    await pipeline.start(["update"]);
    await pipeline.submit({ a: "a1 a2 a3", b: "b1" });
    await pipeline.drain().finally(stall.open);
    await first.stop();
    expect(await pipeline.notes()).toEqual(["a1", "a2", "a3", "b1"]);
  });

  test("sets aside a file that keeps failing, goes on, and finishes it on a retry", async () => {
    let broken = true;
    let commits = 0;
    const pipeline = await newPipeline({ queues }, (step, file) => {
      if (step === "update" && file === "a" && ++commits > 1 && broken) throw new Error("a bug");
    });
    await pipeline.start();
    await pipeline.submit({ a: "a1 a2", b: "b1" });
    await pipeline.drain();
    expect(await pipeline.notes()).toEqual(["a1", "b1"]);
    expect((await pipelineStatus(pipeline.runtime.db)).setAside).toMatchObject([
      { submission: 1, what: "a", problem: `it failed ${MOST_ATTEMPTS} times: Error: a bug` },
    ]);

    broken = false;
    await retry(pipeline.runtime, 1);
    await pipeline.drain();
    expect(await pipeline.notes()).toEqual(["a1", "b1", "a2"]);
  });

  test("does not count lost connections against a file", async () => {
    let faults = 0;
    const pipeline = await newPipeline({ queues }, (step, _file, db) =>
      step === "update" && ++faults <= MOST_ATTEMPTS + 2
        ? db.query("select pg_terminate_backend(pg_backend_pid())")
        : undefined,
    );
    await pipeline.start();
    await pipeline.submit({ a: "a1" });
    await pipeline.drain();
    expect(faults).toBe(MOST_ATTEMPTS + 3);
    expect(await pipeline.notes()).toEqual(["a1"]);
  });

  test("keeps what an unwritable outbox cannot take, and delivers it unaided later", async () => {
    const pipeline = await newPipeline({ queues });
    const outbox = join(pipeline.agency.home, "outbox");
    rmSync(outbox, { recursive: true });
    pipeline.agency.write("outbox", "a file in the folder's place");
    await pipeline.start();
    await pipeline.submit({ a: "a1" });
    await pipeline.drain();
    expect(await pipelineStatus(pipeline.runtime.db)).toMatchObject({ undelivered: 1 });
    rmSync(outbox);
    await eventually(() => expect(readFileSync(join(outbox, "cycle-1.txt"), "utf8")).toBe("a1"));
  });
});

test("the position check alone stops a writer that has lost its claim", async () => {
  const stall = gate();
  let commits = 0;
  const pipeline = await newPipeline({}, async (step, _file, tx) => {
    if (step !== "update" || ++commits > 1) return;
    await tx.query("select pg_advisory_unlock_all()");
    await stall.pass();
  });
  const { runtime } = pipeline;
  await pipeline.start(["intake", "edit"]);
  await pipeline.submit({ a: "a1" });
  await eventually(async () => expect((await pipelineStatus(runtime.db)).waiting.update).toBe(2));

  const write = () => SERVICES.update.handle(runtime, { system: "notebook" }, never);
  const first = write();
  await stall.reached;
  const late = write().catch(String);
  await eventually(async () => {
    const blocked = await runtime.db.query(
      "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'",
    );
    expect(blocked.rowCount).toBe(1);
  }).finally(stall.open);
  await first;
  expect(await late).toContain("another notebook writer has moved past");
  expect(await pipeline.notes()).toEqual(["a1"]);
});

test("a retry gives every chunk of a file its attempts back", async () => {
  let broken = true;
  const pipeline = await newPipeline({}, (step) => {
    if (step === "edit" && broken) throw new Error("a bug");
  });
  const { runtime } = pipeline;
  await pipeline.start(["intake"]);
  await pipeline.submit({ a: "a1 a2" });
  await eventually(async () => expect((await pipeline.submissions())[0].state).toBe("ready"));
  for (let round = 0; round <= MOST_ATTEMPTS; round++)
    for (const chunk of [1, 2])
      await SERVICES.edit.handle(runtime, { submission: 1, chunk }, never).catch(() => {});

  broken = false;
  await retry(runtime, 1);
  await pipeline.start(["edit", "update", "reports"]);
  await pipeline.drain();
  expect(await pipeline.notes()).toEqual(["a1", "a2"]);
});

test("a retry of a cycle's end makes that cycle's outputs, once", async () => {
  let broken = true;
  const pipeline = await newPipeline({}, (step) => {
    if (step === "end" && broken) throw new Error("a bug");
  });
  await pipeline.start();
  await pipeline.submit({ a: "a1" });
  await pipeline.drain();
  broken = false;
  await retry(pipeline.runtime, 2);
  await pipeline.drain();
  expect(readdirSync(join(pipeline.agency.home, "outbox"))).toEqual(["cycle-1.txt"]);
  expect((await pipelineStatus(pipeline.runtime.db)).setAside).toEqual([]);
});
