import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeBatch } from "@fundline/pas";
import { createLog, openStorage, readSettings, submitOrder, transaction } from "@fundline/platform";
import { SCHEDULES_QUEUE, startMasterControl } from "@fundline/reports";
import { expect, onTestFinished, test } from "vitest";
import { SYSTEMS } from "../../packages/cli/src/systems.ts";
import {
  eventually,
  fundingCards,
  jsonLines,
  newAgency,
  projectCard,
  runtimeOf,
  trapWriter,
  USUAL_TABLES,
} from "../agency.fixture.ts";
import { invoke, spawnCommand } from "../invoke.fixture.ts";

const DAY = "2025-03-14";

test("on the embedded database, a killed `process` leaves no server and is finished, and `serve` outlives a restart", async () => {
  const home = mkdtempSync(join(tmpdir(), "fundline-embedded-"));
  const environment = { FUNDLINE_HOME: home, FUNDLINE_SETTLE_SECONDS: "0.1" };
  const children = [];
  const spawn = (...words) => children[children.push(spawnCommand(words, environment)) - 1];
  const write = (name, text) => (writeFileSync(join(home, name), text), join(home, name));
  const lockFile = join(home, "database/postmaster.pid");
  const serverId = () => parseInt(readFileSync(lockFile, "utf8"));
  onTestFinished(async () => {
    for (const child of children) child.process.kill("SIGKILL");
    await eventually(() => expect(existsSync(lockFile)).toBe(false));
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });

  const { db, close } = await openStorage(readSettings(environment), createLog("silent"), SYSTEMS);
  for (const [name, text] of Object.entries(USUAL_TABLES))
    await invoke(["tables", "load", name, write(name, text)], environment);
  const trap = await trapWriter({ db });
  const cards = write("cards", writeBatch("H01", fundingCards(600_00n, DAY)));
  const killed = spawn("process", cards, "--date", DAY, "--json");
  await trap.sprung();
  const first = serverId();
  // Frozen, it stays in mid-commit while it becomes the server's last user.
  killed.process.kill("SIGSTOP");
  trap.release();
  await close();
  killed.process.kill("SIGKILL");
  await eventually(() => expect(() => process.kill(first, 0)).toThrow("ESRCH"));

  const again = await invoke(["process", cards, "--date", DAY, "--json"], environment);
  expect(jsonLines(again.stdout).map(({ status }) => status)).toEqual(Array(6).fill("posted"));

  const serve = spawn("serve", "--port", "0");
  await eventually(() => expect(serve.printed.stderr).toContain('"ready"'));
  const second = serverId();
  process.kill(second, "SIGINT");
  await eventually(() => expect(serverId()).not.toBe(second));
  write("inbox/next", writeBatch("H02", [projectCard("126N", "P1", 600_00n, DAY)]));
  await eventually(async () =>
    expect((await invoke(["export", "projects"], environment)).stdout).toContain("P1,05,01,600.00"),
  );
  expect((await invoke(["export", "funding"], environment)).stdout).not.toContain("1200.00");
});

test("four start together on a new database, and an older program refuses a newer one", async () => {
  const agency = await newAgency({ from: "nothing" });
  const runtimes = await Promise.all([1, 2, 3, 4].map(() => runtimeOf(agency)));
  const controls = await Promise.all(runtimes.map(startMasterControl));
  await eventually(async () => {
    const schedulers = await runtimes[0].queues.queue(SCHEDULES_QUEUE).getJobSchedulers();
    expect(schedulers.filter(({ next }) => next > Date.now())).toHaveLength(6);
  }).finally(() => Promise.all(controls.map((control) => control.stop())));

  await agency.db.query("insert into migrations.pas (name, run_on) values ('999-later', now())");
  expect(await agency.run("status")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("The database is newer than this Fundline"),
  });
});

test("health goes by the oldest waiting work", async () => {
  const runtime = await runtimeOf(await newAgency());
  const { url, stop } = await (
    await import("@fundline/console")
  ).startConsole(runtime, { port: 0 });
  onTestFinished(stop);
  const health = async () => (await fetch(new URL("/healthz", url))).status;
  const sender = { processingDate: DAY, submittedBy: "test" };
  await transaction(runtime.db, (tx) =>
    submitOrder(tx, sender, { system: "pas", command: { type: "x" } }),
  );
  expect(await health()).toBe(200);
  await runtime.db.query("update pipeline.submission set advanced_at = now() - interval '1 day'");
  expect(await health()).toBe(503);
});
