import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { openDatabase, select } from "../database.ts";
import { migrate } from "../migrate.ts";
import { migrationsFor } from "../runtime.ts";
import { freshDatabase } from "../servers.fixture.ts";
import { backUp } from "./back-up.ts";
import { openBackupFile } from "./file.ts";
import { restore } from "./restore.ts";

const FIRST = `create schema herd;
  create table herd."Goat" (
    id integer generated always as identity primary key, mother integer references herd."Goat",
    "order" text, photo bytea, twice integer generated always as (id * 2) stored);
  insert into herd."Goat" ("order") values ('seeded');`;
const SECOND = `alter table herd."Goat" rename "order" to name; update herd."Goat" set name = upper(name);`;

/** Books of a system that the backup has never heard of, at these migrations. */
async function booksAt(...migrations) {
  const database = await freshDatabase();
  const db = openDatabase(database.url);
  const home = mkdtempSync(join(tmpdir(), "fundline-backup-"));
  onTestFinished(async () => {
    await db.end();
    await database.drop();
    rmSync(home, { recursive: true });
  });
  mkdirSync(join(home, "sql"));
  for (const [at, sql] of migrations.entries())
    writeFileSync(join(home, `sql/00${at + 1}-goats.sql`), sql);
  const folder = pathToFileURL(join(home, "sql/"));
  const books = { db, systems: [{ name: "herd", migrations: { owner: "herd", folder } }] };
  await migrate(db, migrationsFor(books.systems));
  return {
    db,
    async backUp() {
      await backUp(books, join(home, "backup"));
      return join(home, "backup");
    },
    async restore(path) {
      const file = await openBackupFile(path);
      return restore(books, file).finally(file.close);
    },
  };
}

test("any system's older backup is brought forward with its sequences, and a newer one is refused", async () => {
  const [older, newer] = await Promise.all([booksAt(FIRST), booksAt(FIRST, SECOND)]);
  const photo = Buffer.alloc(3 << 20, "a goat\0\xff", "latin1");
  await older.db.query(`insert into herd."Goat" (mother, "order", photo) values (2, $1, $2)`, [
    "a\tb\n\\.\n",
    photo,
  ]);
  await older.db.query("create table herd.scratch as select 1 as n");
  const installation = await select(newer.db, "table pipeline.installation");

  expect(await newer.restore(await older.backUp())).toMatchObject({
    applied: ["herd/002-goats"],
    leftOut: ["herd.scratch"],
  });
  await newer.db.query(`insert into herd."Goat" default values`);
  const goats = `select name, twice, photo = $1 as pictured from herd."Goat" order by id`;
  expect(await select(newer.db, goats, [photo])).toEqual([
    { name: "SEEDED", twice: 2, pictured: null },
    { name: "A\tB\n\\.\n", twice: 4, pictured: true },
    { name: null, twice: 6, pictured: null },
  ]);
  await expect(newer.db.query(`update herd."Goat" set mother = 9`)).rejects.toThrow("foreign key");
  expect(await select(newer.db, "table pipeline.installation")).toEqual(installation);

  await expect(older.restore(await newer.backUp())).rejects.toThrow(
    /newer than this Fundline.*herd\/002-goats/,
  );
});

test("a restore that fails at its end, or would drop someone's view, changes nothing", async () => {
  const strict = `alter table herd."Goat" add check ("order" <> 'unruly')`;
  const [source, target] = await Promise.all([booksAt(FIRST), booksAt(FIRST, strict)]);
  await source.db.query(`update herd."Goat" set "order" = 'unruly'`);
  const path = await source.backUp();
  await expect(target.restore(path)).rejects.toThrow("check constraint");
  await target.db.query(`create view public.goats as select "order" from herd."Goat"`);
  await expect(target.restore(path)).rejects.toThrow("would drop these views of the books: goats");
  expect(await select(target.db, "table goats")).toEqual([{ order: "seeded" }]);
});
