import { truncateSync } from "node:fs";
import { writeBatch } from "@fundline/pas";
import { LIMITS } from "@fundline/shared";
import { afterAll, beforeAll, expect, test } from "vitest";
import { workbookOf } from "../../packages/shared/src/reading/input.fixture.ts";
import { recordLength } from "../../packages/tracs/src/input/split.ts";
import { changed, PLAIN } from "../../packages/tracs/src/input/typed.fixture.ts";
import {
  fundingCards,
  jsonLines,
  openAgency,
  projectCard,
  QUICK,
  USUAL_TABLES,
} from "../agency.fixture.ts";
import { RECORD_FORMS, TABLE_FORMS } from "./saved-as.fixture.ts";

const DAY = "2025-03-14";
const two = (n) => String(n + 10);
const table = (...lines) => lines.map((line) => line.split(","));

let agency;
beforeAll(async () => {
  agency = await openAgency(QUICK);
  const contracts = Object.keys(RECORD_FORMS).map(
    (_, n) => `IL0600000${two(n)},071350${two(n)},1,100`,
  );
  await agency.loadTables({
    ...USUAL_TABLES,
    contracts: ["contract,project_number,subsidy_type,units", ...contracts].join("\n"),
  });
  const funding = fundingCards(900_000_00n, DAY).map((card) =>
    card.region ? { ...card, amount: 100_000_00n } : card,
  );
  await agency.process(DAY, agency.write("f", writeBatch("HF1", funding)));
});
afterAll(() => agency.close());

/** Posts one file in each form through the built command. `contentFor` gives each a number of its own. */
async function postEach(forms, contentFor) {
  const paths = Object.entries(forms).map(([name, save], n) =>
    agency.write(`${name}.dat`, save(contentFor(two(n)))),
  );
  const { status, stdout, stderr } = await agency.spawn(
    "process",
    "--json",
    "--date",
    DAY,
    ...paths,
  ).ended;
  expect(jsonLines(stdout).filter((outcome) => outcome.status !== "posted")).toEqual([]);
  expect({ status, stderr }).toMatchObject({ status: 0 });
}

/** There is a row for each form, and they differ in nothing but these columns. */
function expectAlike(rows, forms, ...own) {
  const shared = rows.map((row) => ({
    ...row,
    ...Object.fromEntries(own.map((name) => [name, ""])),
  }));
  expect(shared).toEqual(Object.keys(forms).map(() => shared[0]));
}

async function expectProjectsAlike(prefix, forms) {
  const own = ({ project }) => project.startsWith(prefix);
  const projects = (await agency.export("projects")).filter(own);
  expect(projects[0]).toMatchObject({ region: "05", area: "01", contracted: "1250.50" });
  expectAlike(projects, forms, "project");
  const { rows } = await agency.db.query(
    `select effective_on, payee->>'name' as name, payee->>'zip' as zip, payee->>'city' as city
     from pas.journal join pas.address using (project), json_extract_path(record, 'primary') payee
     where project like $1 and until_turn is null`,
    [`${prefix}%`],
  );
  expect(rows).toEqual(
    Object.keys(forms).map(() => ({
      effective_on: "2025-03-04",
      name: "Café Society",
      zip: "02139",
      city: "Cambridge",
    })),
  );
}

test("transactions and addresses on cards post alike, however they were saved", async () => {
  await postEach(RECORD_FORMS, (n) => {
    const address = { tac: "701", program: "CDB", project: `C-${n}`, address_code: "P" };
    const place = { region: "05", area: "01", state: "MA", zip: "02139", locality: "0001" };
    const cards = [
      { ...address, line_code: "A", name: "Café Society", ...place },
      { ...address, line_code: "B", address: "1 Main St", city: "Cambridge" },
      projectCard("176N", `C-${n}`, 1250_50n, "2025-03-04"),
    ];
    return writeBatch(`H${n}`, cards)
      .trimEnd()
      .split("\n")
      .map((card) => card.padEnd(80));
  });
  await expectProjectsAlike("C-", RECORD_FORMS);
});

test("transactions and addresses in a table post alike, however it was saved", async () => {
  const forms = {
    ...TABLE_FORMS,
    "a suffix with its TAC": (rows) => TABLE_FORMS.clean(rows).replace(",176,N,", ",176N,,"),
  };
  await postEach(forms, (n) =>
    table(
      "batch,tac,modifier,program,year,allotment,region,area,project,amount,date,name,address,city,state,zip",
      `H${+n + 30},701,,CDB,,,05,01,T-${n},,,Café Society,1 Main St,Cambridge,MA,02139`,
      `H${+n + 30},176,N,CDB,X,A,05,01,T-${n},1250.50,2025-03-04,,,,,`,
      `H${+n + 30},080,,CDB,X,A,05,,,10${n}.00,2025-03-04,,,,,`,
    ),
  );
  await expectProjectsAlike("T-", forms);
});

test("vouchers post alike, however they were saved", async () => {
  await postEach(RECORD_FORMS, (n) =>
    changed(PLAIN, [1, 195, `071350${n}IL0600000${n}`]).map((text) =>
      text.padEnd(recordLength(text)),
    ),
  );
  const vouchers = await agency.export("vouchers");
  expect(vouchers[0]).toMatchObject({ amount: "39425.00" });
  expectAlike(vouchers, RECORD_FORMS, "voucher_id", "contract", "project_number", "file");
});

test("cases post alike, however they were saved", async () => {
  await postEach(TABLE_FORMS, (n) =>
    table(
      "form,action,file_number,received,closed,closing_code,respondent",
      `930.1A,A,05-25-01-00${n}-1,2025-01-06,2025-03-04,01,Café Society`,
    ),
  );
  const cases = await agency.export("cases");
  expect(cases[0]).toMatchObject({
    received: "2025-01-06",
    closed: "2025-03-04",
    closing_code: "01",
  });
  expectAlike(cases, TABLE_FORMS, "file_number");
});

test("a reference table loads alike, however it was saved", async () => {
  const rows = table("region,area,name", "05,07,Café Heights", "06,0A,Tulsa");
  const forms = Object.entries(TABLE_FORMS).filter(([name]) =>
    /clean|EBCDIC|title|Excel|Notes|xlsx/.test(name),
  );
  for (const [name, save] of forms) {
    const { stdout, stderr } = await agency.run(
      "tables",
      "load",
      "areas",
      agency.write("a", save(rows)),
    );
    expect(stdout + stderr, name).toContain(name === "clean" ? "2 added" : "2 already there");
    expect(stderr.includes('the column "Notes" was not read'), name).toBe(
      name === "a Notes column",
    );
  }
});

const HEADINGS = "batch,tac,program,year,allotment,region,area,project,amount,date";
const row = (cells) => {
  const { tac = "126N", project = "R1", amount = "5.00", date = DAY } = cells;
  return `H90,${tac},CDB,X,A,05,01,${project},${amount},${date}\n`;
};
const sheet = (...rows) => `${HEADINGS}\n${rows.map(row).join("")}`;
const CARDS = writeBatch("H91", [projectCard("126N", "R2", 1250_50n, DAY)]).split("\n");
const CASE = "form,action,file_number,received,closed,closing_code\n930.1A,A,05-25-01-0099-1";

test.for([
  ["a fraction of a cent", sheet({ amount: "1.005" }), /line 2.*amount.*fraction of a cent/is],
  ["a negative amount", sheet({ amount: "(5.00)" }), /line 2.*amount.*suffix R/is],
  ["a project as Excel rounds it", sheet({ project: "1.23E+11" }), /line 2.*project.*scientific/is],
  ["a TAC as Excel rounds it", sheet({ tac: "7.01E+02" }), /line 2.*tac.*scientific/is],
  ["a misspelt heading", sheet({}).replace("amount", "amuont"), /line 1, column I.*mean "amount"/],
  ["a day-first date", sheet({ date: "3/2/25" }, { date: "28/2/25" }), /line 3, column date.*day/],
  ["a card cut inside its amount", `${CARDS[0]}\n${CARDS[1].slice(0, 50)}\n`, /line 2.*41-53/is],
  [
    "a card that an accent shifted",
    `${CARDS[0]}\n${CARDS[1].replace("R2  ", "Ré ")}\n`,
    /line 2.*54-59/is,
  ],
  [
    "a case's rounded number",
    `${CASE},,,\n`.replace("05-25-01-0099-1", "5.25E+10"),
    /line 2.*file.number.*scientific/is,
  ],
  ["a case's day-first date", `${CASE},6/1/25,28/2/25,1\n`, /line 2, column closed.*day first/],
  [
    "a case's misspelt heading",
    `${CASE},,,\n`.replace("received", "recieved"),
    /line 1, column D.*"received"/,
  ],
  ["an endless line", `${HEADINGS}\n${"9".repeat(70_000)}`, /line 2.*65,536/],
])("%s is refused by file, place and cause", async ([, content, cause]) => {
  const { status, stdout, stderr } = await agency.run(
    "check",
    agency.write("lossy.txt", content),
    "--date",
    DAY,
  );
  expect(stdout + stderr).toContain("lossy.txt");
  expect(stdout + stderr).toMatch(cause);
  expect(status).not.toBe(0);
});

test.for([
  ["region,area,name\n5,1.0E+01,Gary", /areas.csv, line 2, area: .*scientific/],
  ["region,area,nmae\n5,1,Gary", /areas.csv.*line 1, column C.*mean "name"/],
])("the table %j is refused by file, place and cause", async ([content, cause]) => {
  const { status, stderr } = await agency.run(
    "tables",
    "load",
    "areas",
    agency.write("areas.csv", content),
  );
  expect([status > 0, stderr]).toEqual([true, expect.stringMatching(cause)]);
});

test("a worksheet that was not read is named, for transactions and tables", async () => {
  const withMore = (text) =>
    workbookOf({ First: table(...text.trim().split("\n")), More: [["x"]] });
  const rows = agency.write("two.xlsx", withMore(sheet({ project: "U1" })));
  const areas = agency.write("areas.xlsx", withMore("region,area,name\n5,77,Gary"));
  for (const words of [
    ["check", rows, "--date", DAY],
    ["process", rows, "--date", DAY],
    ["tables", "load", "areas", areas],
  ]) {
    const { status, stderr } = await agency.run(...words);
    expect([status, stderr]).toEqual([
      0,
      expect.stringContaining('"More" has 1 row, and was not read'),
    ]);
  }
});

test("a row that posted days before is held, though its document has lost its zeros", async () => {
  const download = (batch, document) =>
    agency.write(
      batch,
      `${HEADINGS},document\n${batch},126N,CDB,X,A,05,01,U2,5,${DAY},${document}`,
    );
  await agency.process(DAY, download("H92", "00123"));
  const { stdout } = await agency.run("process", download("H93", "123"), "--date", "2025-03-17");
  expect(stdout).toMatch(/276 .*equals batch H92/s);
});

test("a file past the size limit is refused unread", async () => {
  const path = agency.write("vast.txt", sheet({}));
  truncateSync(path, LIMITS.fileBytes + 1);
  const { status, stderr } = await agency.run("process", path);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/vast.txt.*limit/)]);
});
