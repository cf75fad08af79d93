import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { UserError } from "@fundline/shared";
import pg from "pg";
import { pino } from "pino";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { useEmbeddedPostgres } from "./index.ts";

const log = pino({ level: "silent" });
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

// Mode 700, so under root every test also covers a home that the server's account cannot reach.
const scratch = fs.mkdtempSync(join(tmpdir(), "fundline-"));
const books = join(scratch, "books");
const newHome = () => fs.mkdtempSync(join(scratch, "home-"));

beforeAll(async () => {
  const server = await useEmbeddedPostgres(books, log);
  await query(server, "create table notes as select 'kept' as note");
  await server.release();
});

afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

function copyOf(original, home = newHome()) {
  execFileSync("cp", ["-R", `${original}/.`, home]);
  return home;
}

async function query({ url }, sql) {
  const client = new pg.Client(url).on("error", () => {});
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows?.[0];
}

const expectBooks = async (server) =>
  expect(await query(server, "table notes")).toEqual({ note: "kept" });

async function use(home) {
  const server = await useEmbeddedPostgres(home, log);
  onTestFinished(server.release);
  return server;
}

/** A command in a process group of its own. It ignores Ctrl-C, and ends when its input does. */
function launch(home) {
  const program = `
    import { useEmbeddedPostgres } from "${new URL("../../dist/embedded/index.js", import.meta.url)}";
    process.umask(0o077);
    process.on("SIGINT", () => console.log("interrupted"));
    const log = { debug() {}, info() {}, warn() {}, error() {} };
    const server = await useEmbeddedPostgres(process.argv[1], log);
    console.log(server.url);
    process.stdin.on("end", server.release).resume();`;
  const child = spawn(process.execPath, ["--input-type=module", "--eval", program, home], {
    detached: true,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exit = once(child, "exit");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const finish = async () => (child.stdin.end(), (await exit)[0]);
  onTestFinished(finish);
  return { pid: child.pid, finish, line: async () => (await lines.next()).value };
}

async function command(home) {
  const running = launch(home);
  return { ...running, url: await running.line() };
}

const pidFile = (home) => join(home, "database/postmaster.pid");
const serverOf = (home) => parseInt(fs.readFileSync(pidFile(home), "utf8"));

/** Where ps is missing, as in a slim container, Linux still tells a process's parent. */
function keeperOf(home) {
  const status = `/proc/${serverOf(home)}/status`;
  if (fs.existsSync(status))
    return Number(/PPid:\s*(\d+)/.exec(fs.readFileSync(status, "utf8"))[1]);
  return Number(execFileSync("ps", ["-o", "ppid=", "-p", String(serverOf(home))]));
}

function expectDown(home) {
  expect(fs.readdirSync(home).sort()).toEqual(["database", "database.log"]);
  expect(fs.existsSync(pidFile(home))).toBe(false);
}

test("is Postgres 18 in UTF-8, durable and private, and down once released", async () => {
  const server = await use(books);
  const settings = await query(
    server,
    `select current_setting('server_version_num')::int / 10000 as version,
       pg_encoding_to_char(encoding) as encoding, datcollate, current_setting('fsync') as fsync,
       current_setting('synchronous_commit') as commit, current_setting('listen_addresses') as hosts
     from pg_database where datname = current_database()`,
  );
  expect(Object.values(settings)).toEqual([18, "UTF8", "C", "on", "on", ""]);
  expect(fs.statSync(join(books, "database")).mode & 0o777).toBe(0o700);
  await server.release();
  expectDown(books);
});

test("commands racing on a new home share one server until the last has ended", async () => {
  const home = join(newHome(), "new");
  const [last, ...others] = await Promise.all([1, 2, 3, 4].map(() => command(home)));
  const server = serverOf(home);
  for (const other of others) expect(await other.finish()).toBe(0);
  expect(await query(last, "select 1 as one")).toEqual({ one: 1 });
  expect(serverOf(home)).toBe(server);
  expect(await last.finish()).toBe(0);
  expectDown(home);
});

test("users who come while others go always find the server up", async () => {
  const visitor = async (pause) => {
    for (let visit = 0; visit < 4; visit++) {
      const server = await use(books);
      await expectBooks(server);
      await server.release();
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  };
  await Promise.all([0, 15, 60].map(visitor));
  expectDown(books);
});

test("outlives the command that started it, and stops when the last is killed", async () => {
  const first = await command(books);
  const second = await command(books);
  const server = serverOf(books);
  process.kill(-first.pid, "SIGKILL");
  await first.finish();
  await expectBooks(second);
  expect(serverOf(books)).toBe(server);
  process.kill(-second.pid, "SIGKILL");
  await eventually(() => expectDown(books));
});

test("stays up for a command that is stopping after Ctrl-C", async () => {
  const running = await command(books);
  const server = serverOf(books);
  process.kill(-running.pid, "SIGINT");
  expect(await running.line()).toBe("interrupted");
  await expectBooks(running);
  expect(serverOf(books)).toBe(server);
});

test.for([
  ["server", serverOf],
  ["keeper", keeperOf],
])("comes back at the same url when the %s is killed", async ([, find]) => {
  const server = await use(books);
  const before = serverOf(books);
  process.kill(find(books), "SIGKILL");
  await eventually(async () => {
    expect(serverOf(books)).not.toBe(before);
    await expectBooks(server);
  });
  await server.release();
  expectDown(books);
});

test("stops even if released just as the keeper is killed", async () => {
  const server = await use(books);
  process.kill(keeperOf(books), "SIGKILL");
  await server.release();
  expectDown(books);
});

test("a first start that was cut short leaves a usable home", async () => {
  const home = newHome();
  fs.mkdirSync(join(home, "database.new-killed/base"), { recursive: true });
  const running = launch(home);
  await eventually(() => expect(fs.readdirSync(home)).toContain("database.log"));
  process.kill(-running.pid, "SIGKILL");
  const server = await use(home);
  expect(await query(server, "select 1 as one")).toEqual({ one: 1 });
  await server.release();
  expectDown(home);
});

test("a home works when moved to a deep folder with an awkward name", async () => {
  const home = join(newHome(), `año 100%, "a" b?c#d&e+${"f".repeat(120)}`);
  fs.renameSync(copyOf(books), home);
  const [one, other] = [await use(home), await command(home)];
  await expectBooks(one);
  await one.release();
  await expectBooks(other);
  await other.finish();
  expectDown(home);
});

test("a copy that holds a running server's lock files leaves that server alone", async () => {
  const home = copyOf(books);
  const original = await use(books);
  const server = serverOf(books);
  for (const name of ["postmaster.pid", ".s.PGSQL.5432.lock"]) {
    fs.copyFileSync(join(books, "database", name), join(home, "database", name));
  }
  await query(await use(home), "delete from notes");
  await expectBooks(original);
  expect(serverOf(books)).toBe(server);
});

test.for([
  ["PG_VERSION", "17\n", /written by Postgres 17, and this Fundline runs Postgres 18/],
  ["notes.txt", "", /is not a Postgres data folder/],
])("refuses a data folder that holds only %s, and leaves it be", async ([name, text, message]) => {
  const data = join(newHome(), "database");
  fs.mkdirSync(data);
  fs.writeFileSync(join(data, name), text);
  const refusal = useEmbeddedPostgres(join(data, ".."), log);
  await expect(refusal).rejects.toThrow(UserError);
  await expect(refusal).rejects.toThrow(message);
  expect(fs.readdirSync(data)).toEqual([name]);
});

test("passes on the server's own reason for not starting", async () => {
  const home = copyOf(books);
  fs.appendFileSync(join(home, "database/postgresql.conf"), "no_such_setting = 1\n");
  await expect(use(home)).rejects.toThrow(/database\.log[^]*postgresql\.conf" contains errors/);
});
