import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeBatch } from "@fundline/pas";
import { announcing, openDatabase, residentWorkers } from "@fundline/platform";
import { expect, onTestFinished, test } from "vitest";
import { redisAvailable, startRedis } from "../../packages/platform/src/servers.fixture.ts";
import { eventually, fundingCards, newAgency, runtimeOf } from "../agency.fixture.ts";
import { invoke } from "../invoke.fixture.ts";
import { transactionPooler } from "./pooler.fixture.ts";

const DAY = "2025-03-14";

const READERS = [
  ["status"],
  ["runs"],
  ["verify"],
  ["export", "journal"],
  ["report", "CICA"],
  ["recycle", "list"],
  ["tables", "list"],
  ["tables", "register"],
  ["users", "list"],
  ["users", "history"],
];

const cardsOf = (agency) => agency.write("cards", writeBatch("H01", fundingCards(600_00n, DAY)));
const nameOf = ({ environment }) => new URL(environment.DATABASE_URL).pathname.slice(1);

async function fundedAgency() {
  const agency = await newAgency({ from: "usual_tables" });
  await agency.process(DAY, cardsOf(agency));
  return agency;
}

function setDefaults(agency, defaults) {
  const alter = ([name, value]) => `alter database ${nameOf(agency)} set ${name} = ${value}`;
  return agency.db.query(Object.entries(defaults).map(alter).join(";"));
}

const refusal = (cause) => ({ status: 2, stderr: expect.stringMatching(cause) });

/** Backs the books up from one address, restores them elsewhere, and gives their journal there. */
async function movedJournal(agency, DATABASE_URL = agency.environment.DATABASE_URL) {
  const file = join(agency.home, "books.backup");
  const backedUp = await invoke(["backup", file], { ...agency.environment, DATABASE_URL });
  expect(backedUp).toMatchObject({ status: 0, stderr: expect.not.stringContaining("fundline:") });
  const elsewhere = await newAgency();
  expect(await elsewhere.run("restore", file)).toMatchObject({ status: 0 });
  expect(await elsewhere.run("verify")).toMatchObject({ status: 0 });
  return elsewhere.export("journal");
}

test("the books are the same whatever the database and the address set", async () => {
  const usual = await fundedAgency();
  const agency = await newAgency({ from: "usual_tables" });
  await agency.db.query(`
    create schema shadow;
    create function shadow.now() returns timestamptz language sql as 'select null::timestamptz'`);
  await setDefaults(agency, {
    search_path: "shadow, pg_catalog",
    synchronous_commit: "off",
    default_transaction_isolation: "serializable",
    timezone: "'Pacific/Kiritimati'",
    intervalstyle: "sql_standard",
    bytea_output: "escape",
    standard_conforming_strings: "off",
    array_nulls: "off",
    quote_all_identifiers: "on",
    exit_on_error: "on",
    lock_timeout: 1,
    idle_session_timeout: 5000,
    transaction_timeout: 5000,
  });
  const url = new URL(agency.environment.DATABASE_URL);
  url.search += "&options=-c%20DateStyle%3DGerman&statement_timeout=5000&query_timeout=1";
  agency.environment.DATABASE_URL = url.href;

  const db = openDatabase(url.href);
  const { rows } = await db
    .query(
      `select array(select name from pg_settings where name like '%\\_timeout' and category like 'Client%' and setting <> '0') as limits,
              current_setting('synchronous_commit') as commit, current_setting('transaction_isolation') as isolation,
              '2025-03-04 23:00+00'::timestamptz::text as at`,
    )
    .finally(() => db.end());
  expect(rows).toEqual([
    { limits: [], commit: "on", isolation: "read committed", at: "2025-03-04 23:00:00+00" },
  ]);
  await agency.process(DAY, cardsOf(agency));
  expect(await agency.export("journal")).toEqual(await usual.export("journal"));
  expect(await movedJournal(agency)).toEqual(await usual.export("journal"));
});

test("a read-only database is read and backed up, and a writer is refused at once", async () => {
  const agency = await fundedAgency();
  const journal = await agency.export("journal");
  await setDefaults(agency, { default_transaction_read_only: "on" });
  const elsewhere = { ...agency.environment, FUNDLINE_HOME: join(agency.home, "auditor") };
  for (const words of [...READERS, ["check", cardsOf(agency), "--date", DAY]])
    expect(await invoke(words, elsewhere), words.join(" ")).toMatchObject({ status: 0 });
  expect(existsSync(elsewhere.FUNDLINE_HOME)).toBe(false);
  expect(await agency.run("run", "daily")).toMatchObject(refusal(/^fundline: .*read-only.*\n$/));
  expect(await movedJournal(agency)).toEqual(journal);
});

test("an older release's books are backed up as they are, and migrated to be read", async () => {
  const behind = await newAgency({ from: "pipeline" });
  const hasPas = async () =>
    (await behind.db.query("select from pg_namespace where nspname = 'pas'")).rowCount === 1;
  expect(await movedJournal(behind)).toEqual([]);
  await setDefaults(behind, { default_transaction_read_only: "on" });
  expect(await behind.run("verify")).toMatchObject(refusal(/need migrating.*read-only/));
  expect(await hasPas()).toBe(false);
  await setDefaults(behind, { default_transaction_read_only: "off" });
  expect(await behind.run("verify")).toMatchObject({ status: 0 });
  expect(await hasPas()).toBe(true);
});

test("a pooler in transaction mode is refused, left as it was, and backed up through", async () => {
  const agency = await fundedAgency();
  const pooler = await transactionPooler(agency.environment.DATABASE_URL);
  for (const words of [["status"], ["run", "daily"]])
    expect(await invoke(words, { ...agency.environment, DATABASE_URL: pooler.url })).toMatchObject(
      refusal(/^fundline: .*pooler in transaction mode.*\n$/),
    );
  expect(await movedJournal(agency, pooler.url)).toEqual(await agency.export("journal"));
  expect(await pooler.leftBehind()).toEqual([]);
});

test("a database that is not UTF-8 is refused, and nothing is made in it", async () => {
  const agency = await newAgency();
  const name = `${nameOf(agency)}_latin`;
  await agency.db.query(`create database ${name} encoding 'LATIN1' template template0`);
  onTestFinished(() => agency.db.query(`drop database ${name} with (force)`));
  const url = Object.assign(new URL(agency.environment.DATABASE_URL), { pathname: name }).href;
  for (const command of ["migrate", "status"])
    expect(await invoke([command], { ...agency.environment, DATABASE_URL: url })).toMatchObject(
      refusal(/^fundline: .*LATIN1.*UTF-8.*\n$/),
    );
});

test("where there are no books, a reader warns each time, answers as empty books do, and makes none", async () => {
  const folder = mkdtempSync(join(tmpdir(), "fundline-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const here = { FUNDLINE_HOME: join(folder, ".fundline") };
  const empty = await newAgency();
  const warning = expect.stringContaining("warning: there are no books");
  const stdout = (await empty.run("export", "journal")).stdout;
  expect(await invoke(["export", "journal"], here)).toEqual({ status: 0, stdout, stderr: warning });
  expect(await invoke(["health", "edit"], here)).toMatchObject({ status: 1, stderr: warning });
  expect(await invoke(["backup", join(folder, "b")], here)).toMatchObject(refusal(/no books/));
  expect(readdirSync(folder)).toEqual([]);

  const blank = await newAgency({ from: "nothing" });
  expect(await blank.run("status")).toMatchObject({ status: 0, stderr: warning });
  expect(await blank.run("backup", join(folder, "b"))).toMatchObject(refusal(/no books/));
  const made = "select from pg_namespace where nspname in ('pipeline', 'migrations')";
  expect((await blank.db.query(made)).rowCount).toBe(0);
});

test.for([
  ["DATABASE_URL", "postgres://u:s3cret%ab@127.0.0.1:1/books"],
  ["DATABASE_URL", "postgres://u:s3cret#@127.0.0.1:1/books"],
  ["REDIS_URL", "redis://:s3cret%@127.0.0.1:1"],
])("%s=%s gets a sentence without the password", async ([name, url]) => {
  const { environment } = await newAgency();
  const { status, stderr } = await invoke(["run", "daily"], { ...environment, [name]: url });
  expect(status).toBe(2);
  expect(stderr).toMatch(new RegExp(`^fundline: ${name} cannot be read.* %25.*\n$`));
  expect(stderr).not.toContain("s3cret");
});

test.skipIf(!redisAvailable).for([
  ["/16", [], /has no database 16/],
  ["/books", [], /has no database of that name/],
  ["", ["--maxmemory", "1"], /OOM/],
])(
  "a Redis at '%s' with %j is refused before anything is submitted",
  async ([path, flags, cause]) => {
    const agency = await newAgency();
    const redis = await startRedis(...flags);
    onTestFinished(redis.stop);
    const environment = { ...agency.environment, REDIS_URL: redis.url + path };
    expect(await invoke(["run", "daily"], environment)).toMatchObject(refusal(cause));
    expect((await agency.db.query("table pipeline.submission")).rowCount).toBe(0);
  },
);

test("a fault that recurs reaches the terminal and `status`, until it is mended", async () => {
  const agency = await newAgency({
    from: "usual_tables",
    environment: { FUNDLINE_PATIENCE_SECONDS: "3" },
  });
  await agency.db.query(`
    create function full_disk() returns trigger language plpgsql as $$ begin raise disk_full using message = 'No space left'; end $$;
    create trigger full_disk before insert on pas.journal execute function full_disk()`);
  const given = await agency.run("process", cardsOf(agency), "--date", DAY);
  expect(given).toMatchObject(
    refusal(/No space left. Still trying[^]*No space left.*stays submitted/),
  );
  expect((await agency.run("status")).stdout).toMatch(/FAULT +update on .* times .*No space left/);
  // Long after the command has gone, since its work still waits.
  await agency.db.query(`
    update pipeline.fault set seen_at = seen_at - interval '1 hour';
    update pipeline.submission set submitted_at = submitted_at - interval '1 hour'`);
  const faults = async () => JSON.parse((await agency.run("status", "--json")).stdout).faults;
  expect(await faults()).toMatchObject([{ what: "update", problem: "No space left" }]);

  await agency.db.query("drop trigger full_disk on pas.journal");
  delete agency.environment.FUNDLINE_PATIENCE_SECONDS;
  expect(await agency.process(DAY, cardsOf(agency))).toHaveLength(6);
  expect(await faults()).toEqual([]);
});

test("a command hears of what another process keeps meeting, and not of its chores", async () => {
  const agency = await newAgency({ environment: { FUNDLINE_PATIENCE_SECONDS: "2" } });
  const runtime = await runtimeOf(agency);
  const { faults } = runtime;
  const failing = setInterval(() => {
    faults.met("inbox scan", new Error("The share is lost"));
    faults.met("update", new Error("Too many clients"));
  }, 100);
  onTestFinished(() => clearInterval(failing));
  onTestFinished(announcing(runtime, "update").stop);
  await eventually(async () => expect(await residentWorkers(agency.db)).toHaveLength(1));
  const { status, stderr } = await agency.run("run", "daily", "--date", DAY);
  expect([status, /Too many clients/.test(stderr), /share/.test(stderr)]).toEqual([2, true, false]);
  expect((await agency.run("status")).stdout).toContain("The share is lost");
  clearInterval(failing);
  faults.cleared("inbox scan");
  await eventually(async () => expect((await agency.run("status")).stdout).not.toContain("share"));
});
