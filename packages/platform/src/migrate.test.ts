import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { UserError } from "@fundline/shared";
import pg from "pg";
import { afterEach, beforeEach, expect, onTestFinished, test } from "vitest";
import { migrate } from "./migrate.ts";
import { freshDatabase } from "./servers.fixture.ts";

let database;
let pool;

beforeEach(async () => {
  database = await freshDatabase();
  pool = new pg.Pool({ connectionString: database.url }).on("error", () => {});
});

afterEach(async () => {
  await pool.end();
  await database.drop();
});

function set(owner, files) {
  const folder = mkdtempSync(join(tmpdir(), "fundline [migrations] "));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, sql] of Object.entries(files)) writeFileSync(join(folder, name), sql);
  return { owner, folder: pathToFileURL(folder) };
}

const first = { "001-steps.sql": "create table steps (id serial, name text)" };
const step = (name) => `insert into steps (name) values ('${name}')`;
const steps = async () =>
  (await pool.query("select name from steps order by id")).rows.map((row) => row.name);

test("applies sets in the order given, and files by number", async () => {
  await migrate(pool, [
    set("platform", { ...first, "010-c.sql": step("c"), "002-b.sql": step("{b} $1") }),
    set("pas", { "001-d.sql": step("d"), "README.md": "Not a migration" }),
  ]);
  expect(await steps()).toEqual(["{b} $1", "c", "d"]);
});

test("applies only what is new", async () => {
  const old = { ...first, "002-a.sql": step("a") };
  await migrate(pool, [set("platform", old)]);
  await migrate(pool, [set("platform", { ...old, "003-b.sql": step("b") })]);
  expect(await steps()).toEqual(["a", "b"]);
});

test("applies each file once when six workers start together", async () => {
  const sets = [set("platform", first), set("pas", { "001-a.sql": step("a") })];
  await Promise.all(Array.from({ length: 6 }, () => migrate(pool, sets)));
  expect(await steps()).toEqual(["a"]);
});

test("a file that fails undoes its set, and a corrected one applies", async () => {
  const broken = set("platform", { ...first, "002-a.sql": "select 1 / 0" });
  await expect(migrate(pool, [broken])).rejects.toThrow("division by zero");
  await expect(steps()).rejects.toThrow("does not exist");
  await migrate(pool, [set("platform", { ...first, "002-a.sql": step("a") })]);
  expect(await steps()).toEqual(["a"]);
});

test("an older program refuses a newer database before changing anything", async () => {
  await migrate(pool, [set("pas", { ...first, "002-later.sql": "select 1" })]);
  const older = migrate(pool, [set("platform", { "001-a.sql": step("a") }), set("pas", first)]);
  await expect(older).rejects.toThrow(UserError);
  await expect(older).rejects.toThrow(/newer than this Fundline.*pas migration 002-later/);
  expect(await steps()).toEqual([]);
});

test("only reads when there is nothing to do", async () => {
  const sets = [set("platform", first)];
  await migrate(pool, sets);
  const options = "-c default_transaction_read_only=on";
  const reader = new pg.Pool({ connectionString: database.url, options });
  await expect(migrate(reader, sets)).resolves.toBeUndefined();
  await reader.end();
});
