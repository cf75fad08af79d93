import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeBatch } from "@fundline/pas";
import { afterAll, beforeAll, expect, test } from "vitest";
import { fundingCards, jsonLines, openAgency, projectCard } from "../agency.fixture.ts";

const DAY = "2025-03-14";
let agency;

beforeAll(async () => {
  agency = await openAgency({ from: "usual_tables" });
  await agency.process(DAY, agency.write("f.txt", writeBatch("HF1", fundingCards(5000_00n, DAY))));
});

afterAll(() => agency.close());

const reservation = (batch, project, amount) =>
  agency.write(`${batch}.txt`, writeBatch(batch, [projectCard("126N", project, amount, DAY)]));

test("process prints a JSON line for each transaction, and leaves the file where it is", async () => {
  const file = reservation("H01", "P1", 1000_00n);
  const { status, stdout } = await agency.run("process", file, "--json", "--date", DAY);
  expect(status).toBe(0);
  expect(jsonLines(stdout)).toEqual([
    {
      system: "pas",
      file: "H01.txt",
      line: 2,
      batch: "H01",
      status: "posted",
      messages: [],
      entries: [
        { tac: "126", amount: "1000.00" },
        { tac: "101G", amount: "1000.00" },
      ],
    },
  ]);
  expect(existsSync(file)).toBe(true);
});

test("a refusal exits 1 and gives its code, severity and text; the daily run still exits 0", async () => {
  const file = reservation("H02", "P2", 9000_00n);
  const { status, stdout } = await agency.run("process", file, "--json", "--date", DAY);
  expect(status).toBe(1);
  const [{ messages, ...outcome }] = jsonLines(stdout);
  expect(outcome).toMatchObject({ status: "recycled", entries: [] });
  expect(messages[0]).toMatchObject({ code: "038", severity: "fatal", field: "amount" });
  expect(messages[0].text).toContain("$9,000.00 requested, $4,000.00 available");
  expect(await agency.export("recycle")).toMatchObject([
    {
      batch: "H02",
      line: "2",
      project: "P2",
      amount: "9000.00",
      codes: expect.stringContaining("038"),
    },
  ]);
  expect((await agency.run("run", "daily", "--date", DAY)).status).toBe(0);
});

test("a resent file posts nothing, under any name", async () => {
  const file = reservation("H03", "P3", 10_00n);
  await agency.process(DAY, file);
  const journal = await agency.export("journal");
  const copy = agency.write("again.dat", readFileSync(file));
  expect(await agency.process("2025-03-15", copy)).toMatchObject([{ status: "dropped" }]);
  expect(await agency.export("journal")).toEqual(journal);
});

test("an unreadable file exits 2, and the files beside it still post", async () => {
  const letter = agency.write("letter.txt", "Dear Sir,\nPlease send funds.\n");
  const good = reservation("H04", "P4", 10_00n);
  const { status, stdout, stderr } = await agency.run("process", letter, good, "--date", DAY);
  expect(status).toBe(2);
  expect(stderr).toContain("letter.txt was not taken in");
  expect(stdout).toContain("H04.txt: 1 posted");
});

test("check makes the edits and stores nothing", async () => {
  const stored = async () => (await agency.db.query("select id from pipeline.submission")).rows;
  const before = await stored();
  const good = reservation("H05", "P5", 10_00n);
  const bad = agency.write("bad.txt", readFileSync(good, "utf8").replace("CDB", "ZZZ"));
  expect((await agency.run("check", good, "--date", DAY)).status).toBe(0);
  const { status, stdout } = await agency.run("check", bad, "--date", DAY, "--json");
  expect(status).toBe(1);
  expect(jsonLines(stdout)).toMatchObject([{ line: 2, messages: [{ field: "program" }] }]);
  expect(await stored()).toEqual(before);
});

test("a name is the same whether its accents are saved with their letters or apart", async () => {
  const load = (form) =>
    agency.run(
      "tables",
      "load",
      "areas",
      agency.write("a.csv", "region,area,name\n09,01,San José\n".normalize(form)),
    );
  await load("NFC");
  expect((await load("NFD")).stdout).toContain("0 changed, 1 already there");
});

test("a spreadsheet may carry a Remarks column", async () => {
  const sheet =
    "batch,tac,program,year,amount,date,Remarks\nH06,010,CDB,X,5.00,2025-03-14,by letter\n";
  expect(await agency.process(DAY, agency.write("r.csv", sheet))).toMatchObject([
    { status: "posted" },
  ]);
});

test("a cycle leaves its registers in the outbox", () => {
  const names = readdirSync(join(agency.home, "outbox"), { recursive: true }).join(" ");
  expect(names).toMatch(/region-05\S+VALID/);
});

test.for([
  [
    "projects",
    "program,year,project,region,area,prevalidated,reserved,obligated,contracted,disbursed",
  ],
  ["funding", "level,appropriation,year,allotment,program,region,area,amount"],
  ["ledger", "appropriation,year,account,debit,credit"],
  ["recycle", "batch,line,tac,modifier,project,amount,codes"],
])("export %s begins with its published columns", async ([name, columns]) => {
  const { status, stdout } = await agency.run("export", name);
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`^${columns}[,\r\n]`));
});

test("explain prints a JSON line for each code", async () => {
  const { stdout } = await agency.run("explain", "104", "--json");
  expect(Object.keys(jsonLines(stdout)[0])).toEqual(
    expect.arrayContaining(["system", "code", "severity", "text", "remedy"]),
  );
});

test.for([
  ["process no-such-file.txt", "there is no such file"],
  ["process x --date 2025-02-30", "expected a date"],
  ["export everything", "there is no export"],
  ["retry 999", "there is no submission 999"],
  ["frobnicate", "unknown command"],
])("`%s` exits 2, with the cause on standard error alone", async ([line, cause]) => {
  expect(await agency.run(...line.split(" "))).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(cause),
  });
});
