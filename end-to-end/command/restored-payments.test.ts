import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { backUp, openBackupFile, restore } from "@fundline/platform";
import { expect, test } from "vitest";
import { contractsTable, voucher } from "../../tools/fixtures/src/index.ts";
import { eventually, newAgency, runtimeOf } from "../agency.fixture.ts";
import { invoke } from "../invoke.fixture.ts";
import { agencyWith, funding, withShorthand } from "../shorthand.fixture.ts";

const DAY = "2025-03-14";
const DAILY = `run daily --date ${DAY} --omit reports`;
const FILE = `treasury/${DAY}/payments-86010300-1.spr`;

async function owing(tables = {}, options = {}) {
  const agency = await agencyWith(tables, options);
  await agency.post(DAY, funding("90000"), "701", "176N 50000", "301 100 document=A");
  return { ...agency, file: join(agency.home, "books.backup") };
}

/** Runs the daily routine, and takes its payment files as the carrier to Treasury does. */
async function pay(agency) {
  await agency.run(...DAILY.split(" "));
  const paid = agency.paid();
  for (const path of Object.keys(agency.outbox(/\.spr$/)))
    rmSync(join(agency.home, "outbox", path));
  return paid;
}

/** As the database's own tools would: the tables go back, and no command knows of it. */
async function rollBackLater(agency) {
  const runtime = await runtimeOf(agency);
  await backUp(runtime, agency.file);
  return async () => {
    await runtime.db.query("delete from pipeline.output_part; delete from pipeline.output");
    const file = await openBackupFile(agency.file);
    await restore(runtime, file, { replace: true }).finally(file.close);
  };
}

/** Books in a new home, restored when the old home cannot be reached. */
async function restoredBlind(source, ...flags) {
  renameSync(join(source.home, "outbox"), join(source.home, "lost"));
  const target = withShorthand(await newAgency({ serving: true }));
  const { status, stderr } = await target.run("restore", source.file, ...flags);
  expect(status, stderr).toBe(0);
  return { ...target, said: stderr };
}

const blocking = (agency) => agency.write("outbox/treasury", "a file in the folder's place");

test("what left after a backup waits for a person, whether it was in the backup or is entered again", async () => {
  const agency = await owing();
  const rollBack = await rollBackLater(agency);
  await agency.post(DAY, "301 20 document=B");
  expect(await pay(agency)).toEqual(["P1 10000", "P1 2000"]);

  await rollBack();
  await agency.post(DAY, "301 20 document=B-", "301 7 document=C");
  expect(await agency.succeed(DAILY)).toMatch(
    /PHA002[^]*schedule PHA001|PHA001[^]*Schedule PHA002/,
  );
  expect(Object.keys(agency.outbox(/\.spr$/))).toEqual([FILE.replace(".spr", "-2.spr")]);
  expect(await pay(agency)).toEqual(["P1 700"]);
  expect(await agency.succeed("status")).toContain(`${FILE} may have gone to Treasury`);

  await agency.post(DAY, "301R 100 document=A", "301 100 document=A schedule=PHA001");
  await agency.post(DAY, "301 5 document=A");
  await agency.succeed(`recycle release H03 all --reason recalled --date ${DAY}`);
  const released = await rollBackLater(agency);
  expect(await pay(agency)).toEqual(["P1 2000", "P1 500"]);
  await agency.succeed("verify");

  await released();
  expect(await pay(agency), "an old release is no word on a later file").toEqual([]);
});

test("a file that was made before the backup and left after it is not delivered again", async () => {
  const agency = await owing();
  const obstacle = blocking(agency);
  await agency.run(...DAILY.split(" "));
  const rollBack = await rollBackLater(agency);
  rmSync(obstacle);
  await eventually(() => expect(agency.paid()).toEqual(["P1 10000"]));
  await pay(agency);
  await rollBack();
  await eventually(async () =>
    expect(await agency.export("payments")).toMatchObject([{ state: "sent" }]),
  );
  expect(await pay(agency)).toEqual([]);
});

test("in a new home the old outbox's receipts say what left, and the rest is paid", async () => {
  const source = await owing();
  await source.post(DAY, "176N 500 project=P2", "701 project=P2", "301 30 project=P2 document=B");
  await source.succeed(`backup ${source.file}`);
  await source.post(DAY, "301R 30 project=P2 document=B");
  expect(await pay(source)).toEqual(["P1 10000"]);
  const target = withShorthand(await newAgency());
  await target.succeed(`restore ${source.file}`);
  expect([await pay(target), source.paid()]).toEqual([["P2 3000"], []]);
});

test("with no receipts, all that was unpaid waits, vouchers too, and new work is paid", async () => {
  const place = { program: "CDB", year: "X", project: "P1" };
  const source = await owing({ contracts: contractsTable([place]) });
  const sent = voucher(DAY, { contract: 0, month: "2025-03", dollars: 900 });
  await source.process(DAY, source.write("voucher.mat", sent));
  await source.succeed(`backup ${source.file}`);
  expect(await pay(source)).toEqual(["P1 10000", "P1 90000"]);

  const target = await restoredBlind(source);
  expect(target.said).toContain("waits for a person");
  const fresh = `batch,tac,program,year,allotment,region,area,project,document,amount,date\nH50,301,CDB,X,A,05,01,P1,C,7.00,${DAY}\n`;
  await target.process(DAY, target.write("new.csv", fresh));
  expect(await pay(target)).toEqual(["P1 700"]);
  await target.succeed(`recycle release H01 all --reason unsent --date ${DAY}`);
  expect(await pay(target)).toEqual(["P1 10000"]);
});

test.for([
  ["send", ["P1 10000"]],
  ["sent", []],
])("with no receipts, a file that was undelivered waits for `outbox %s`", async ([word, paid]) => {
  const source = await owing();
  blocking(source);
  await source.run(...DAILY.split(" "));
  await source.succeed(`backup ${source.file}`);
  const target = await restoredBlind(source);
  await eventually(async () =>
    expect(await target.succeed("status")).toContain("waits for a person"),
  );
  expect(target.paid()).toEqual([]);
  await target.succeed(`outbox ${word} ${FILE} --reason asked`);
  expect(target.paid()).toEqual(paid);
  expect(await target.export("payments")).toMatchObject([{ state: "sent" }]);
  expect((await target.run("outbox", "send", FILE, "--reason", "again")).status).toBe(2);
});

test("a restore pays again only when told to, and writes over nothing", async () => {
  const agency = await owing();
  await agency.succeed(`backup ${agency.file}`);
  await agency.post(DAY, "301 20 document=B");
  await agency.succeed(DAILY);
  const before = Object.values(agency.outbox(/\.(spr|txt|csv)$/));

  await agency.succeed(`restore ${agency.file} --replace --hold-payments`);
  await agency.succeed(DAILY);
  expect(agency.paid()).toEqual(["P1 10000", "P1 2000"]);
  await agency.succeed(`restore ${agency.file} --replace --forget-payments`);
  await agency.post(DAY, "301 7 document=C");
  await agency.succeed(DAILY);
  expect(agency.paid().toSorted()).toEqual(["P1 10000", "P1 10000", "P1 2000", "P1 700"]);
  expect(Object.values(agency.outbox(/\.(spr|txt|csv)$/))).toEqual(expect.arrayContaining(before));
});

test("an input that came after the backup stays in the archive", async () => {
  const agency = await owing();
  await agency.succeed(`backup ${agency.file}`);
  const sheets = ["1.00", "2.00"].map(
    (amount) => `batch,tac,program,amount\nH50,010,CDB,${amount}\n`,
  );
  for (const sheet of sheets) {
    const path = agency.write("inbox/daily.csv", sheet);
    await eventually(() => expect(existsSync(path)).toBe(false));
    await agency.succeed(`restore ${agency.file} --replace`);
  }
  const taken = join(agency.home, "taken");
  expect(
    readdirSync(taken)
      .map((name) => readFileSync(join(taken, name), "utf8"))
      .toSorted(),
  ).toEqual(sheets);
  expect(statSync(taken).mode & 0o007).toBe(0);
});

test("a payment file goes to the agency's outbox, or waits for it", async () => {
  const agency = await owing({}, { serving: false });
  const clerk = { ...agency.environment, FUNDLINE_HOME: join(agency.home, "clerk") };
  const asClerk = (line) => invoke(line.split(" "), clerk);
  expect((await asClerk(DAILY)).stdout).toContain(join(agency.home, "outbox", FILE));
  expect(await pay(agency)).toEqual(["P1 10000"]);

  await agency.post(DAY, "301 20 document=B");
  renameSync(join(agency.home, "outbox"), join(agency.home, "unmounted"));
  expect((await asClerk(DAILY)).stderr).toContain("fundline outbox adopt");
  const clerks = join(clerk.FUNDLINE_HOME, "outbox", "treasury");
  expect(existsSync(clerks)).toBe(false);
  await asClerk("outbox adopt");
  await eventually(async () =>
    expect([(await asClerk(DAILY)).status, existsSync(clerks)]).toEqual([0, true]),
  );
});

test("an outbox that was emptied, with no restore, holds up nothing", async () => {
  const agency = await owing();
  rmSync(join(agency.home, "outbox"), { recursive: true });
  expect(await pay(agency)).toEqual(["P1 10000"]);
});

test("an embedded home that is put back from a copy, whole or in part, pays nothing again", async () => {
  const source = await owing();
  await source.succeed(`backup ${source.file}`);
  const [home, copy] = [join(source.home, "embedded"), join(source.home, "copy")];
  async function run(line) {
    const { status, stdout, stderr } = await invoke(line.split(" "), { FUNDLINE_HOME: home });
    expect(status, stderr).toBe(0);
    return stdout + stderr;
  }
  await run(`restore ${source.file}`);
  execFileSync("cp", ["-a", home, copy]);
  expect(await run(DAILY)).toContain(FILE);
  for (const [part, why] of [
    ["database", "lost in a restore"],
    ["", "without their outbox"],
  ]) {
    rmSync(join(home, part), { recursive: true });
    execFileSync("cp", ["-a", join(copy, part), join(home, part)]);
    expect(await run(DAILY)).toMatch(new RegExp(`No payment was scheduled[^]*${why}`));
  }
});

test.for([
  [undefined, 0o640 & ~process.umask(), 0],
  ["600", 0o600, 0],
  ["664", 0o664, 0o005],
])("with FUNDLINE_OUTBOX_MODE=%s, files have their mode", async ([setting, mode, others]) => {
  const agency = await owing({}, { environment: setting && { FUNDLINE_OUTBOX_MODE: setting } });
  await agency.succeed(DAILY);
  const modeOf = (path) => statSync(join(agency.home, "outbox", path)).mode & 0o777;
  expect(new Set(Object.keys(agency.outbox(/\.(spr|txt)$/)).map(modeOf))).toEqual(new Set([mode]));
  expect(modeOf("") & 0o007).toBe(others);
});

test("a backup takes the place only of one whose work it holds", async () => {
  const [agency, other, empty] = [await owing(), await owing(), await newAgency()];
  const older = `${agency.file}.older`;
  await agency.succeed(`backup ${older}`);
  await agency.succeed(`backup ${agency.file}`);
  await agency.post(DAY, "301 20 document=B");
  await agency.succeed(`backup ${agency.file}`);
  const good = readFileSync(agency.file);

  await agency.succeed(`restore ${older} --replace`);
  await agency.post(DAY, "301 7 document=C");
  for (const books of [other, empty, agency])
    expect(await books.run("backup", agency.file)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("with work that these books lack"),
    });
  expect(readFileSync(agency.file).equals(good)).toBe(true);
  await agency.succeed(`backup ${older}`);
  await agency.succeed(`backup ${agency.write("damaged", good.subarray(0, -1))}`);
});
