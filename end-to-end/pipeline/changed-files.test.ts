import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeBatch } from "@fundline/pas";
import { today } from "@fundline/platform";
import { afterAll, beforeAll, expect, test } from "vitest";
import { BLOCK_GRANTS, CHICAGO, contractsTable, voucher } from "../../tools/fixtures/src/index.ts";
import { eventually, projectCard, USUAL_TABLES } from "../agency.fixture.ts";
import { openConsole } from "../console/console.fixture.ts";
import { funding, withShorthand } from "../shorthand.fixture.ts";

let site, agency, day;

beforeAll(async () => {
  site = await openConsole({ environment: { FUNDLINE_UNFINISHED_SECONDS: "0.3" } });
  agency = withShorthand(site.agency);
  day = today(agency.runtime.settings);
  await site.addUsers();
  const contracts = contractsTable([{ ...BLOCK_GRANTS, ...CHICAGO, project: "P1" }]);
  await agency.loadTables({ ...USUAL_TABLES, contracts });
  await agency.post(day, funding(900_000), "701", "176N 800000", "176N 100 project=P2");
});
afterAll(() => site.close());

const HEADINGS = "batch,tac,program,allotment,region,area,project,date,document,amount\n";
const row = (batch, document, amount) => `${batch},301,CDB,A,05,01,P1,${day},${document},${amount}`;

async function drop(name, content) {
  await site.drop("", name, content);
  const taken = join(agency.home, "taken");
  const find = () => readdirSync(taken).find((each) => each.endsWith(`-${name}`));
  return eventually(() => join(taken, find()));
}

/** What one more daily routine pays. */
async function daily() {
  const before = agency.paid();
  await agency.succeed("run daily --omit reports");
  return agency.paid().filter((payment) => !before.includes(payment));
}

const noticePath = (name) => join(agency.home, "rejected", `${name}.reason.txt`);
const noticeOn = (name) => eventually(() => readFileSync(noticePath(name), "utf8"));
const release = (target) => agency.succeed(`recycle release ${target} --reason checked`);

async function changeTo(name) {
  const { inbox } = JSON.parse(await agency.succeed("status --json"));
  return inbox.changed.find((change) => change.name === name);
}

test("a file that merely lacks its last line end is paid, with a warning that names the line", async () => {
  const file = await site.drop("", "unended.csv", HEADINGS + row("HA1", "A1", "11.00"));
  expect((await site.ask("viewer", `/files/${file.id}`)).text).toContain("line 2 has no line end");
  const path = agency.write("unended-2.csv", HEADINGS + row("HA2", "A2", "12.00"));
  expect(await agency.succeed(`process ${path}`)).toContain("line 2 has no line end");
  expect(await daily()).toEqual(["P1 1100", "P1 1200"]);
});

test("a card that is cut past its amount is refused until a person changes it", async () => {
  const card = { ...projectCard("301", "P1", 13_00n, day), document: "B1", schedule: "PH1001" };
  const whole = writeBatch("HB1", [card]);
  const file = await site.drop("", "cut.txt", whole.slice(0, whole.indexOf("PH1001")));
  expect(file.outcomes).toMatchObject([{ status: "recycled", messages: [{ code: "CUT" }] }]);
  await agency.succeed("recycle change HB1 2 schedule=PH1001");
  expect(await agency.export("recycle")).toEqual([]);
  expect(await daily()).toEqual([]);
});

test("an amount that grows is held, and a release answers only the change that it knew of", async () => {
  const path = await drop("grows.csv", HEADINGS + row("HC1", "C1", "125"));
  appendFileSync(path, "0");
  expect(await daily()).toEqual([]);
  expect(await agency.succeed("status")).toMatch(/grows.csv changed .* 1 payment waits .* HC1/);
  expect((await site.ask("viewer", "/")).text).toContain("grows.csv changed after it was taken");
  expect((await site.ask("dallas", "/")).text).not.toContain("grows.csv");
  expect((await site.ask("operator", "/metrics")).text).toContain("fundline_changed_files 1");

  await release("HC1 2");
  appendFileSync(path, "0.00\n");
  expect(await daily()).toEqual([]);
  await eventually(async () => expect(await noticeOn("grows.csv")).toMatch(/,125\n.*,12500.00\n/));
  await release("HC1 2");
  expect(await daily()).toEqual(["P1 12500"]);
  expect(await changeTo("grows.csv")).toBeUndefined();
});

test("a line that changes in place after it was paid is shown as taken and as it stands", async () => {
  const path = await drop("paid.csv", `${HEADINGS}${row("HD1", "D1", "14.00")}\n`);
  expect(await daily()).toEqual(["P1 1400"]);
  writeFileSync(path, `${HEADINGS}${row("HD1", "D1", "41.00")}\n`);
  expect(await noticeOn("paid.csv")).toMatch(
    /line 2, \$14.00 to project P1 on schedule PHA\d+\n +as taken: .*,14.00\n +as it now stands: .*,41.00\n/,
  );
  expect(await changeTo("paid.csv")).toMatchObject({ paymentsWaiting: 0 });
  rmSync(noticePath("paid.csv"));
  await eventually(async () => expect(await changeTo("paid.csv")).toBeUndefined());
});

test("rows that are added join their batch, and all of them wait", async () => {
  const path = await drop("longer.csv", `${HEADINGS}${row("HE1", "E1", "15.00")}\n`);
  appendFileSync(path, `${row("HE1", "E2", "16.00")}\n`);
  expect(await noticeOn("longer.csv")).toContain("has now taken the lines after line 2");
  await site.idle();
  expect(await daily()).toEqual([]);
  await release("HE1 3");
  expect(await daily()).toEqual(["P1 1600"]);
});

test.for([
  ["only the rest", "rest.csv", "HF1", () => "00.00\n"],
  ["the whole", "whole.csv", "HF2", (part) => `${part}00.00\n`],
])("a sender that opens its file again by name, and writes %s", async ([, name, batch, next]) => {
  const part = HEADINGS + row(batch, batch, "17");
  await drop(name, part);
  agency.write(`inbox/${name}`, next(part));
  const { notice } = await eventually(async () => {
    const change = await changeTo(name);
    expect(change?.notice).toBeTruthy();
    return change;
  });
  expect(readFileSync(join(agency.home, notice), "utf8")).toMatch(/,17\n.*,1700.00\n/);
  expect(await daily()).toEqual([]);
});

test("a sound file under a name that was used before holds nothing", async () => {
  await drop("usual.csv", HEADINGS + row("HG1", "G1", "18.00"));
  agency.write("inbox/usual.csv", HEADINGS + row("HG2", "G2", "19.00"));
  await eventually(async () =>
    expect(await agency.export("payments")).toContainEqual(
      expect.objectContaining({ document: "G2" }),
    ),
  );
  expect(await daily()).toEqual(["P1 1800", "P1 1900"]);
});

test("a payee whose line changed is paid nothing until it is entered again", async () => {
  const payee = (batch, tac) =>
    "batch,tac,program,region,area,project,name,address,city,state,zip,routing,bank_account\n" +
    `${batch},${tac},CDB,05,01,P2,Gary,1 Main St,Gary,IN,46402,123456780,99887`;
  appendFileSync(await drop("payee.csv", payee("HH1", "701")), "766\n");
  await agency.post(day, "301 20 project=P2 document=H1");
  expect(await daily()).toEqual([]);
  await agency.post(day, "702 project=P2 officer=Treasurer");
  expect(await daily()).toEqual([]);
  await agency.post(day, "702 project=P2 name=Gary address=Main city=Gary state=IN zip=46402");
  expect(await agency.succeed("run daily --omit reports")).toContain(
    "these have not been entered again: routing, bank_account",
  );
  await agency.post(day, "702 project=P2 routing=123456780 bank_account=99887766");
  expect(await daily()).toEqual(["P2 2000"]);
});

test("a change to a payee that itself changed puts in doubt only what it entered", async () => {
  const change = "batch,tac,program,project,routing,bank_account\nHH2,702,CDB,P2,123456780,55443";
  appendFileSync(await drop("bank.csv", change), "322\n");
  await agency.post(day, "301 22 project=P2 document=H2", "702 project=P2 zip=46403");
  expect(await daily()).toEqual([]);
  await agency.post(day, "702 project=P2 routing=123456780 bank_account=55443322");
  expect(await daily()).toEqual(["P2 2200"]);
});

test("a voucher waits as a disbursement does, and is named once it has gone", async () => {
  const text = voucher(day, { contract: 0, month: day.slice(0, 7), dollars: 21 });
  const path = await drop("april.mat", text);
  writeFileSync(path, text.replace("Lakeview Mgmt", "Lakeside Mgmt"));
  expect(await daily()).toEqual([]);
  const [{ status, reason }] = await agency.export("vouchers");
  expect([status, reason]).toEqual(["held", expect.stringContaining("april.mat, which changed")]);
  await release(/batch (\w+), line (\d+)/.exec(reason).slice(1).join(" "));
  expect(await daily()).toEqual(["P1 2100"]);

  writeFileSync(path, text.replace("Lakeview Mgmt", "Lakeland Mgmt"));
  await eventually(async () =>
    expect(await noticeOn("april.mat")).toMatch(
      /\$21.00 for voucher.*\n.*Lakeview M.*\n.*Lakeland/,
    ),
  );
  await agency.succeed("verify");
});
