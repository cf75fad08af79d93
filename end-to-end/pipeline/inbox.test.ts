import {
  appendFileSync,
  chmodSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { pas, writeBatch } from "@fundline/pas";
import { STAGES } from "@fundline/platform";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startServices } from "../../packages/cli/src/commands/serve.ts";
import { SYSTEMS } from "../../packages/cli/src/systems.ts";
import {
  eventually,
  fundingCards,
  openAgency,
  projectCard,
  quietRuntime,
} from "../agency.fixture.ts";

const DAY = "2025-03-14";
let agency, runtime, services;
let whenLookedAt = () => {};

beforeAll(async () => {
  agency = await openAgency({
    from: "usual_tables",
    environment: { FUNDLINE_SETTLE_SECONDS: "0.1" },
  });
  const stopsShort = async (input) => {
    const short = await pas.stopsShort(input);
    whenLookedAt(input.opening[0]);
    return short;
  };
  const systems = SYSTEMS.map((system) =>
    system.name === pas.name ? { ...system, stopsShort } : system,
  );
  runtime = await quietRuntime(agency.environment, systems);
  services = await startServices(runtime, STAGES);
  await agency.process(DAY, agency.write("f.txt", writeBatch("HF1", fundingCards(5000_00n, DAY))));
});

afterAll(async () => {
  await services.stop();
  await runtime.close();
  await agency.close();
});

const at = (...names) => join(agency.home, ...names);
const read = (...names) => readFileSync(at(...names), "utf8");

/** A batch that reserves a dollar for each card, the first on a project named for the batch. */
const batch = (number, cards = 1) =>
  writeBatch(
    number,
    Array.from({ length: cards }, (_, n) =>
      projectCard("126N", n ? `${number}-${n}` : number, 1_00n, DAY),
    ),
  );
const lines = (text) => text.split(/(?<=\n)/);

const reserved = async (project) =>
  (await agency.export("projects")).find((row) => row.project === project)?.reserved;
const posted = (project) => eventually(async () => expect(await reserved(project)).toBe("1.00"));

test("a file is left alone under a temporary name, and taken once it is renamed", async () => {
  const names = ["a.txt.part", ".a.txt", "~$a.xlsx"];
  for (const name of names) agency.write(`inbox/${name}`, batch("H01"));
  agency.write("inbox/later.txt", batch("H02"));
  await posted("H02");
  expect(readdirSync(at("inbox"))).toEqual(expect.arrayContaining(names));
  renameSync(at("inbox/a.txt.part"), at("inbox/a.txt"));
  await posted("H01");
});

test("a file with an old timestamp is found, stored and moved aside", async () => {
  utimesSync(agency.write("old.txt", batch("H03")), 0, 0);
  renameSync(at("old.txt"), at("inbox/old.txt"));
  await posted("H03");
  await eventually(() => expect(readdirSync(at("taken")).join()).toContain("-old.txt"));
});

test("a card file that pauses at a line's end posts once, whole", async () => {
  const [header, first, second] = lines(batch("H04", 2));
  const path = agency.write("inbox/paused.txt", header + first);
  agency.write("inbox/passer.txt", batch("H05"));
  await posted("H05");
  expect(existsSync(path)).toBe(true);
  appendFileSync(path, second);
  await posted("H04-1");
  expect(await reserved("H04")).toBe("1.00");
  expect(await agency.export("recycle")).toEqual([]);
});

test("an abandoned half is held as out of balance, and none of it posts", async () => {
  const { unfinishedSeconds } = runtime.settings;
  runtime.settings.unfinishedSeconds = 0.3;
  agency.write("inbox/half.txt", lines(batch("H06", 2)).slice(0, 2).join(""));
  await eventually(async () =>
    expect(await agency.export("recycle")).toMatchObject([{ batch: "H06", codes: "104" }]),
  );
  runtime.settings.unfinishedSeconds = unfinishedSeconds;
  expect(await reserved("H06")).toBeUndefined();
});

test("a file that cannot be read goes to the rejected folder, with the reason beside it", async () => {
  agency.write("inbox/letter.txt", "Dear Sir,\n");
  await eventually(() => expect(read("rejected/letter.txt")).toBe("Dear Sir,\n"));
  expect(read("rejected/letter.txt.reason.txt")).toContain("not of a kind that Fundline takes");
});

test.skipIf(process.getuid() === 0)("so does a file that Fundline may not open", async () => {
  chmodSync(agency.write("private.txt", batch("H07")), 0);
  renameSync(at("private.txt"), at("inbox/private.txt"));
  await eventually(() => expect(read("rejected/private.txt.reason.txt")).toContain("permission"));
});

test("a file that grows after it was taken is reported, and keeps all that was written", async () => {
  const sender = openSync(at("inbox/grows.txt"), "w");
  writeSync(sender, batch("H08"));
  await posted("H08");
  writeSync(sender, batch("H09"));
  await eventually(() => expect(existsSync(at("rejected/grows.txt"))).toBe(true));
  writeSync(sender, batch("H10"));
  closeSync(sender);
  await posted("H09");
  await posted("H10");
  expect(read("rejected/grows.txt")).toBe(batch("H08") + batch("H09") + batch("H10"));
});

test("a vanishing file, a folder and a dangling link hold up no other file", async () => {
  whenLookedAt = (line) => line.startsWith("H11") && rmSync(at("inbox/1.txt"), { force: true });
  agency.write("inbox/1.txt", batch("H11"));
  mkdirSync(at("inbox/2.txt"));
  symlinkSync(at("nowhere"), at("inbox/3.txt"));
  agency.write("inbox/4.txt", batch("H12"));
  await posted("H12");
  expect(await reserved("H11")).toBeUndefined();
});

test("files that cannot be moved aside post once, hold up no other, and move later", async () => {
  rmSync(at("taken"), { recursive: true, force: true });
  agency.write("taken", "a file in the folder's place");
  agency.write("inbox/stuck.txt", batch("H13"));
  await posted("H13");
  agency.write("inbox/behind.txt", batch("H14"));
  await posted("H14");
  rmSync(at("taken"));
  await eventually(() => expect(readdirSync(at("taken"))).toHaveLength(2));
  const { rowCount } = await agency.db.query("select from pipeline.file where name = 'stuck.txt'");
  expect(rowCount).toBe(1);
});

test.runIf(process.platform === "linux")("a file whose name is not UTF-8 is taken", async () => {
  const name = Buffer.from("/a\xf1o.txt", "latin1");
  writeFileSync(Buffer.concat([Buffer.from(at("inbox")), name]), batch("H15"));
  await posted("H15");
});
