import { rmSync } from "node:fs";
import { join } from "node:path";
import { writeBatch } from "@fundline/pas";
import { STAGES } from "@fundline/platform";
import { expect, onTestFinished, test } from "vitest";
import { redisAvailable } from "../../packages/platform/src/servers.fixture.ts";
import {
  eventually,
  fundingCards,
  jsonLines,
  newAgency,
  projectCard,
  trapWriter,
} from "../agency.fixture.ts";
import { spawnCommand } from "../invoke.fixture.ts";

const DAY = "2025-03-14";
const CARDS = writeBatch("H01", [
  ...fundingCards(600_00n, DAY),
  projectCard("126N", "P1", 100_00n, DAY),
]);
const environment = { FUNDLINE_SETTLE_SECONDS: "0.1" };

const ready = (child) => eventually(() => expect(child.printed.stderr).toContain('"ready"'));

async function expectPostedOnce(agency) {
  await eventually(async () =>
    expect(await agency.export("projects")).toMatchObject([{ project: "P1", reserved: "100.00" }]),
  );
  expect((await agency.export("funding"))[0]).toMatchObject({ amount: "600.00" });
  expect((await agency.run("verify")).status).toBe(0);
}

test("`process`, killed in mid-commit and run again, posts once and gives the full account", async () => {
  const agency = await newAgency({ from: "usual_tables" });
  const file = agency.write("cards.txt", CARDS);
  const trap = await trapWriter(agency);
  const killed = agency.spawn("process", file, "--date", DAY);
  await trap.sprung();
  killed.process.kill("SIGKILL");
  await killed.ended;
  trap.release();
  const outcomes = await agency.process(DAY, file);
  expect(outcomes.map(({ status }) => status)).toEqual(Array(7).fill("posted"));
  await expectPostedOnce(agency);
});

test("with each worker a process, one writer frozen in mid-commit and thawed posts nothing twice", async () => {
  const queues = redisAvailable ? "redis" : "postgres";
  const agency = await newAgency({ from: "usual_tables", queues, environment });
  const workers = STAGES.map((stage) => agency.spawn("worker", stage));
  const frozen = workers[STAGES.indexOf("update")].process;
  const trap = await trapWriter(agency);
  agency.write("inbox/cards.txt", CARDS);
  await trap.sprung();
  frozen.kill("SIGSTOP");
  trap.release();

  agency.environment.FUNDLINE_LEASE_SECONDS = "0.5";
  workers.push(agency.spawn("worker", "update"));
  await expectPostedOnce(agency);
  frozen.kill("SIGCONT");
  await Promise.all(workers.map(ready));
  for (const worker of workers) worker.process.kill("SIGTERM");
  const results = await Promise.all(workers.map((worker) => worker.ended));
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 0, 0]);
  await expectPostedOnce(agency);
});

test.for(["SIGTERM", "SIGINT"])(
  "`serve` works beside other commands, and on %s finishes the commit in hand",
  async (signal) => {
    const agency = await newAgency({ environment });
    const serve = agency.spawn("serve", "--port", "0");
    await ready(serve);
    await agency.loadTables();
    const trap = await trapWriter(agency);
    agency.write("inbox/cards.txt", CARDS);
    await trap.sprung();
    const [status] = jsonLines((await agency.run("status", "--json")).stdout);
    serve.process.kill(signal);
    await eventually(() => expect(serve.printed.stderr).toContain('"stopping"'));
    trap.release();
    expect(status.workers).toEqual({ intake: 1, edit: 1, update: 1, reports: 1 });
    expect(await serve.ended).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^The console is at http:/),
    });
    await expectPostedOnce(agency);
  },
);

test("a blocked outbox stops no posting, and the next command delivers what was kept", async () => {
  const agency = await newAgency({ from: "usual_tables" });
  const outbox = join(agency.home, "outbox");
  agency.write("outbox", "a file in the folder's place");
  const { status, stderr } = await agency.run("process", agency.write("a", CARDS), "--date", DAY);
  expect([status, stderr]).toEqual([0, expect.stringContaining("the outbox cannot be written")]);
  rmSync(outbox);
  await agency.run("run", "daily", "--date", DAY);
  expect(jsonLines((await agency.run("status", "--json")).stdout)[0].undelivered).toBe(0);
});

test("the demo runs with no settings, and its books verify", async () => {
  const { status, stdout, stderr } = await spawnCommand(["demo"], {}).ended;
  const home = /FUNDLINE_HOME=(\S*fundline-demo-\w+)/.exec(stdout)?.[1];
  if (home) onTestFinished(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  expect({ status, stderr }).toMatchObject({ status: 0 });
  expect(stdout).toContain("held for correction");
  expect(stdout).toContain("The books agree with the journal.");
});
