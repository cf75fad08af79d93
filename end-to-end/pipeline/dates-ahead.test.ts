import { join } from "node:path";
import { writeBatch } from "@fundline/pas";
import { storeFile, submitCycle, submitRun, today, transaction } from "@fundline/platform";
import { addDays, firstDayOf, monthOf, shiftMonth } from "@fundline/shared";
import { expect, test } from "vitest";
import { seeThrough } from "../../packages/cli/src/workers.ts";
import { fundingCards, QUICK } from "../agency.fixture.ts";
import { invoke } from "../invoke.fixture.ts";
import { cases, voucher } from "../release/src/inputs.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const DAY = "2025-03-10";
const MISTYPED = "2205-03-10";

const closing = (day, month) =>
  `run month-end --final --omit reports --date ${day} --month ${month}`.split(" ");

test("no command writes under a date far ahead, and each warns of a date that has not come", async () => {
  const agency = await agencyWith({}, QUICK);
  const file = agency.write("funds.txt", writeBatch("H90", fundingCards(1000_00n, DAY)));
  const submissions = async () => (await agency.db.query("table pipeline.submission")).rowCount;
  const before = await submissions();
  for (const words of [
    ["process", file],
    ["run", "daily"],
    ["run", "month-end", "--final"],
    ["recycle", "change", "H90", "2", "amount=1.00"],
    ["recycle", "delete", "H90", "all"],
    ["retry", "1"],
  ])
    expect(await agency.run(...words, "--date", MISTYPED), words.join(" ")).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(/2205-03-10 is [\d,]+ days after today.*Nothing was submitted/),
    });
  expect(await submissions()).toBe(before);

  expect(await agency.succeed(`process ${file} --date ${DAY}`)).not.toContain("warning");
  await agency.succeed(`check ${file} --date ${MISTYPED}`);
  const trial = await agency.succeed(`run month-end --omit reports --date ${MISTYPED}`);
  expect(trial).toContain(`warning: the processing date ${MISTYPED}`);
  expect(JSON.parse(await agency.succeed("status --json")).systems.pas).toMatchObject({
    openMonth: "2025-03",
    lastProcessingDate: DAY,
  });

  const soon = addDays(today(agency.runtime.settings), 30);
  expect(await agency.succeed(`run daily --omit reports --date ${soon}`)).toContain(
    `warning: the processing date ${soon}`,
  );
});

test("the writer sets aside whatever reaches it with such a date, and a retry gives it another", async () => {
  const agency = await agencyWith({}, QUICK);
  const { db, runtime } = agency;
  await agency.post(DAY, funding("1000"), "701", "176N 500", "301 100 document=A");
  await agency.enter(DAY, "301 50 document=B date=2025-03-20");
  const before = await agency.everyExport();

  const sender = { processingDate: MISTYPED, submittedBy: "a host whose clock is wrong" };
  const cards = writeBatch("H90", fundingCards(5_00n, DAY));
  const mat = voucher(DAY, { contract: 1, month: "2025-04", dollars: 100 });
  const sheet = cases("930.1A,A,05-24-10-0001-1,2024-10-14,,,Oak Realty,IL,race");
  const daily = { routine: "daily", final: true, omit: [], reports: [], formats: [] };
  for (const submit of [
    async (tx) => submitCycle(tx, sender, [await storeFile(tx, "funds.txt", [cards])]),
    async (tx) => submitCycle(tx, sender, [await storeFile(tx, "voucher.mat", [mat])]),
    async (tx) => submitCycle(tx, sender, [await storeFile(tx, "cases.csv", [sheet])]),
    (tx) => submitRun(tx, runtime.systems, sender, daily),
  ])
    await seeThrough(runtime, { cycleId: await transaction(db, submit) });
  expect(await agency.everyExport()).toEqual(before);
  expect(agency.paid()).toEqual([]);
  const { rows: files } = await db.query(
    "select system from pipeline.submission where state = 'set-aside' and command is null order by id",
  );
  expect(files.map(({ system }) => system)).toEqual(["pas", "tracs", "ccrs"]);

  const [file] = JSON.parse(await agency.succeed("status --json")).setAside;
  expect(file.problem).toContain(`${MISTYPED} is`);
  expect(await agency.succeed(`retry ${file.submission} --date ${DAY}`)).toContain("6 posted");
  await agency.succeed("verify");
});

test.for([
  { books: "real", environment: {}, status: 1, stderr: /has not begun/ },
  { books: "training", environment: { FUNDLINE_TRAINING: "yes" }, status: 0, stderr: /warning/ },
])("closing a month to come in $books books exits $status", async (given) => {
  const agency = await agencyWith({}, { ...QUICK, environment: given.environment });
  // Far enough ahead that the month cannot begin while this runs.
  const month = monthOf(addDays(today(agency.runtime.settings), 32));
  await agency.post(firstDayOf(month), funding("1000"));
  expect(await agency.run(...closing(firstDayOf(shiftMonth(month, 1)), month))).toMatchObject({
    status: given.status,
    stderr: expect.stringMatching(given.stderr),
  });
  const { openMonth } = JSON.parse(await agency.succeed("status --json")).systems.pas;
  expect(openMonth).toBe(given.status === 0 ? shiftMonth(month, 1) : month);
});

test("a year whose September was closed ahead of time stays open in real books", async () => {
  const training = { FUNDLINE_TRAINING: "yes" };
  const agency = await agencyWith({}, { ...QUICK, environment: training, serving: false });
  await agency.post("2205-09-02", funding("1000"));
  await agency.succeed(closing("2205-10-01", "2205-09").join(" "));
  const yearEnd = `run year-end --final --omit reports --date ${DAY}`.split(" ");
  expect(await invoke(yearEnd, { ...agency.environment, FUNDLINE_TRAINING: "no" })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("2205-09 has not begun"),
  });
});

test("every commit has the clock's time, for good, and a backup keeps it", async () => {
  const agency = await agencyWith({}, QUICK);
  const { db } = agency;
  const [{ now: began }] = (await db.query("select now()")).rows;
  await agency.post(DAY, funding("1000"));
  const commits = async () => (await db.query("table pipeline.commit order by turn")).rows;
  const made = await commits();
  const { rows: done } = await db.query("select id from pipeline.submission order by turn");
  expect(made.map((commit) => commit.submission_id)).toEqual(done.map(({ id }) => id));
  const dated = made.filter((commit) => commit.processing_date === DAY);
  expect(dated.map((commit) => commit.committed_at >= began)).toEqual(Array(4).fill(true));

  for (const change of ["delete from pipeline.commit", "update pipeline.commit set chunk = 9"])
    await expect(db.query(change)).rejects.toThrow("append-only");

  const backup = join(agency.home, "books.backup");
  await agency.succeed(`backup ${backup}`);
  await agency.post(DAY, "176N 5");
  await agency.succeed(`restore ${backup} --replace`);
  expect(await commits()).toEqual(made);
});
