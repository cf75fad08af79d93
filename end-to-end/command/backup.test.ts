import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { writeBatch } from "@fundline/pas";
import { storeFile, submitCycle, transaction } from "@fundline/platform";
import { expect, test } from "vitest";
import { eventually, newAgency, projectCard, trapWriter } from "../agency.fixture.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const DAY = "2025-03-14";
const DAILY = `run daily --date ${DAY} --omit reports`;

async function owing() {
  const agency = await agencyWith();
  await agency.post(DAY, funding("9000"), "701", "176N 1000", "301 100 document=A");
  return { ...agency, file: join(agency.home, "books.backup") };
}

test("a backup made in mid-commit moves to a running `serve`, which finishes the work and pays nothing again", async () => {
  const target = await newAgency();
  const serve = target.spawn("serve", "--port", "0");
  const source = await owing();
  await source.succeed(DAILY);
  expect(source.paid()).toEqual(["P1 10000"]);

  const trap = await trapWriter(source);
  const posting = source.post(DAY, "176N 50 project=P2");
  await trap.sprung();
  await source.succeed(`backup ${source.file}`).finally(trap.release);
  await posting;
  expect(statSync(source.file).mode & 0o777).toBe(0o600);

  await eventually(() => expect(serve.printed.stderr).toContain('"ready"'));
  expect(await target.run("restore", source.file)).toMatchObject({ status: 0 });
  const journal = await source.export("journal");
  await eventually(async () => expect(await target.export("journal")).toEqual(journal));
  for (const name of ["projects", "funding", "ledger"])
    expect(await target.export(name)).toEqual(await source.export(name));

  expect((await target.run(...DAILY.split(" "))).status).toBe(0);
  expect(existsSync(join(target.home, "outbox/treasury"))).toBe(false);
  expect((await target.run("verify")).status).toBe(0);
  await expect(target.db.query("delete from pas.journal")).rejects.toThrow("append-only");
});

test("books in use are replaced only on request, and never so as to pay twice", async () => {
  const agency = await owing();
  const [unpaid, undelivered] = [agency.file, `${agency.file}2`];
  await agency.succeed(`backup ${unpaid}`);
  const blocker = agency.write("outbox/treasury", "a file in the folder's place");
  await agency.run(...DAILY.split(" "));
  await agency.succeed(`backup ${undelivered}`);
  rmSync(blocker);
  await agency.succeed(DAILY);
  expect(agency.paid()).toEqual(["P1 10000"]);
  rmSync(blocker, { recursive: true });

  const before = await agency.everyExport();
  expect(await agency.run("restore", unpaid)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/not empty.*--replace/),
  });
  expect(await agency.run("restore", unpaid, "--replace")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/delivered treasury\/.*\.spr, which the backup does not have/),
  });
  expect(await agency.everyExport()).toEqual(before);

  const late = writeBatch("H09", [projectCard("176N", "LATE", 1_00n, DAY)]);
  await transaction(agency.db, async (tx) =>
    submitCycle(tx, { processingDate: DAY, submittedBy: "test" }, [
      await storeFile(tx, "l", [late]),
    ]),
  );
  await agency.succeed(`restore ${undelivered} --replace`);
  await agency.succeed(DAILY);
  expect(agency.paid()).toEqual([]);
  expect(await agency.export("projects")).toMatchObject([{ project: "P1" }]);
  await agency.succeed(`restore ${unpaid} --replace --forget-payments`);
  await agency.succeed("verify");
});

test("a bad file is refused by its cause, and a backup overwrites nothing but a backup", async () => {
  const agency = await newAgency();
  const path = join(agency.home, "books.backup");
  for (const _ of [1, 2]) expect((await agency.run("backup", path)).status).toBe(0);
  const good = readFileSync(path);
  const flipped = Buffer.from(good);
  flipped[good.length >> 1] ^= 1;
  const bad = [
    [flipped, "damaged or cut short"],
    [good.subarray(0, -1), "damaged or cut short"],
    [good.subarray(0, 28), "damaged or cut short"],
    [Buffer.concat([good, good]), "damaged or cut short"],
    ["Fundline backup, format 2\n", "newer than this Fundline"],
    ["", "not a Fundline backup"],
    ["batch,tac\n", "not a Fundline backup"],
  ];
  const refusal = (cause) => ({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
  for (const [content, cause] of bad)
    expect(await agency.run("restore", agency.write("bad", content))).toEqual(refusal(cause));

  expect(await agency.run("backup", join(agency.home, "bad"))).toEqual(refusal("left alone"));
  expect(await agency.run("backup", agency.home)).toEqual(refusal("not a plain file"));
  expect(await agency.run("backup", join(agency.home, "no/b"))).toEqual(refusal("no such"));
  expect(readdirSync(agency.home).toSorted()).toEqual(["bad", "books.backup"]);
});
