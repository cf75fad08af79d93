import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { untakenNow } from "@fundline/intake";
import { readSettings } from "@fundline/platform";
import { overdueRoutines, undeliveredPaymentSeconds } from "@fundline/reports";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { submitDueRuns } from "../../services/reports/src/master-control.ts";
import { allowingForMount } from "../../services/intake/src/survey.ts";
import { untakenIn } from "../../services/intake/src/untaken.ts";
import { eventually, newAgency, runtimeOf } from "../agency.fixture.ts";
import { openConsole } from "../console/console.fixture.ts";
import { invoke } from "../invoke.fixture.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";
import { asCsv, DAY, rows } from "./paused.fixture.ts";

describe("with an intake worker", () => {
  let site, agency, inbox;

  beforeAll(async () => {
    site = await openConsole({ environment: { FUNDLINE_STUCK_SECONDS: "600" } });
    ({ agency } = site);
    inbox = join(agency.home, "inbox");
    await site.addUsers();
  });
  afterAll(() => site.close());

  const causes = async () =>
    Object.fromEntries((await untakenNow(agency.runtime)).map(({ name, cause }) => [name, cause]));
  const shows = (expected) => eventually(async () => expect(await causes()).toEqual(expected));
  const health = async () => [
    (await site.get(undefined, "/healthz")).status,
    (await agency.run("health", "intake")).status,
  ];
  async function empty() {
    for (const name of readdirSync(inbox)) rmSync(join(inbox, name), { recursive: true });
    await shows({});
  }

  test("what is passed over shows everywhere with its cause, and fails no health check", async () => {
    agency.write("inbox/#1042 <b>payments.txt", "x");
    agency.write("inbox/06/half.csv", "batch,tac\nH01,3");
    mkdirSync(join(inbox, "archive"));
    await shows({
      "#1042 <b>payments.txt": "ignored",
      "06/half.csv": "unfinished",
      archive: "not-a-file",
    });
    expect((await agency.run("status")).stdout).toMatch(
      /#1042 <b>payments.txt, for \d+ s: a hidden/,
    );
    const [ours, theirs] = [await site.ask("viewer", "/"), await site.ask("dallas", "/")];
    expect(ours.text).toContain("#1042 &#60;b&#62;payments.txt");
    expect(theirs.text).toContain("06/half.csv");
    expect(theirs.text).not.toContain("1042");
    expect((await site.ask("operator", "/metrics")).text).toContain('untaken{cause="ignored"} 1');
    expect(await health()).toEqual(["ok", 0]);
    await empty();
  });

  test("an inbox that has gone or cannot be read fails the health checks until it is back", async () => {
    const share = join(agency.home, "share");
    renameSync(inbox, share);
    await shows({ "": "gone" });
    writeFileSync(inbox, "");
    await shows({ "": "unreadable" });
    expect(await health()).toEqual(["inbox", 1]);
    expect((await site.ask("operator", "/metrics")).text).toContain('ing{cause="unreadable"} 1');
    rmSync(inbox);
    symlinkSync(share, inbox);
    await shows({});
    expect(await health()).toEqual(["ok", 0]);
  });

  test("where markers are required, a file waits for its own, which goes with it", async () => {
    agency.runtime.settings.requireMarker = true;
    onTestFinished(() => void (agency.runtime.settings.requireMarker = false));
    agency.write("inbox/a.csv", asCsv(rows(1)).trimEnd());
    agency.write("inbox/b.csv.done", "");
    await shows({ "a.csv": "no-marker", "b.csv.done": "ignored" });
    await eventually(async () =>
      expect((await untakenNow(agency.runtime))[0].seconds).toBeGreaterThan(2),
    );
    agency.write("inbox/b.csv", asCsv(rows(2)));
    agency.write("inbox/a.csv.done", "");
    await shows({ "b.csv": "no-marker" });
    expect(readdirSync(join(agency.home, "taken"))).toEqual([expect.stringMatching(/-a.csv$/)]);
    expect(existsSync(join(inbox, "a.csv.done"))).toBe(false);
    await empty();
  });

  test("the alert rules name only metrics that there are", async () => {
    const rules = readFileSync(new URL("../../monitoring/alerts.yml", import.meta.url), "utf8");
    const { text } = await site.ask("operator", "/metrics");
    const named = rules.match(/fundline_\w+/g);
    expect(named.filter((name) => !new RegExp(`^${name}[ {]`, "m").test(text))).toEqual([]);
  });
});

test("with no intake worker, whoever asks looks in the inbox, or says that nobody can", async () => {
  const environment = { FUNDLINE_STUCK_SECONDS: "0", FUNDLINE_SETTLE_SECONDS: "0" };
  const agency = await newAgency({ environment });
  const untaken = async () =>
    JSON.parse((await agency.run("status", "--json")).stdout).inbox.untaken;
  expect(await untaken()).toEqual([]);
  agency.write("inbox/daily.txt", "x");
  await eventually(async () =>
    expect(await untaken()).toMatchObject([
      { name: "daily.txt", cause: "no-worker", failing: true },
    ]),
  );
  rmSync(join(agency.home, "inbox"), { recursive: true });
  await agency.db.query(
    "insert into pipeline.inbox values ('elsewhere', '/inbox', true, false, '[]', now() - interval '1 hour')",
  );
  expect(await untaken()).toMatchObject([{ name: "", cause: "no-worker", failing: true }]);
});

test("a file that is overdue fails, and a long list is cut short with its count kept", () => {
  const stats = { ctimeMs: BigInt(Date.now()) };
  const files = Array.from({ length: 50 }, (_, n) => ({ name: `${n}`, folder: "", stats }));
  const watched = ({ name }) => ({ stillSeconds: name === "49" ? 400 : 30 });
  const untaken = untakenIn({ files, passedOver: [] }, readSettings({}), { watched });
  expect(untaken.filter(({ failing }) => failing)).toMatchObject([
    { cause: "not-taken", count: 30 },
  ]);
});

test("the empty folder that an unmounted share leaves is a share that has gone", () => {
  const bare = { files: [], passedOver: [], mounted: false };
  expect(allowingForMount(bare, true).passedOver).toMatchObject([{ name: "", cause: "gone" }]);
  expect(allowingForMount(bare, false).passedOver).toEqual([]);
  expect(allowingForMount({ ...bare, files: [{}] }, true).passedOver).toEqual([]);
});

test("a routine that nobody starts is overdue", async () => {
  const runtime = await runtimeOf(await newAgency());
  const overdue = async (at) => (await overdueRoutines(runtime, new Date(at))).get("daily");
  await submitDueRuns(runtime, new Date("2025-03-11T05:00Z"));
  expect(await overdue("2025-03-11T05:01Z")).toBe(0);
  const late = await overdue("2025-03-12T05:00Z");
  expect(late).toBeGreaterThan(0);
  expect(await overdue("2025-03-12T06:00Z")).toBe(late + 3600);
});

test("a payment file that cannot reach the outbox has an age", async () => {
  const agency = await agencyWith();
  await agency.post(DAY, funding(100), "701", "176N 100", "301 50 document=A");
  const blockage = agency.write("outbox/treasury", "a file in the folder's place");
  await agency.run("run", "daily", "--omit", "reports", "--date", DAY);
  expect(await undeliveredPaymentSeconds(agency.db)).toBeGreaterThan(0);
  rmSync(blockage);
  await eventually(async () => expect(await undeliveredPaymentSeconds(agency.db)).toBe(0));
});

test("the health checks answer though Postgres does not", async () => {
  const site = await openConsole();
  const lock = await site.agency.db.connect();
  const sockets = [];
  const mute = createServer((socket) => sockets.push(socket)).listen(0, "127.0.0.1");
  await once(mute, "listening");
  onTestFinished(async () => {
    lock.release(true);
    for (const socket of sockets) socket.destroy();
    mute.close();
    await site.close();
  });
  await lock.query("begin; lock table pipeline.output");
  const DATABASE_URL = `postgres://nobody@127.0.0.1:${mute.address().port}/none`;
  const [page, command] = await Promise.all([
    site.ask(undefined, "/healthz"),
    invoke(["health", "edit"], { ...site.agency.environment, DATABASE_URL }),
  ]);
  expect([page.status, page.json()]).toEqual([503, { status: "no database" }]);
  expect(command).toMatchObject({ status: 2, stderr: expect.stringContaining("did not answer") });
});
