import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ccrs, findCase, listCases, waitingFiles } from "@fundline/ccrs";
import { snapshot } from "@fundline/platform";
import { REPORT_FORMATS, render } from "@fundline/shared";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { eventually, jsonLines, newAgency, openAgency, QUICK } from "../agency.fixture.ts";

const FIRST_WEEK = `form,action,file_number,received,closed,closing_code,respondent,state,complainant,agency,investigation_started
930.1A,A,05-79-10-0001-1,1978-10-05,,,"Oak Realty, Inc.",IL,PRIVATE-NAME,,1978-10-20
930.1A,A,05-77-01-0002-1,1977-01-10,1978-11-15,11,OAK REALTY INC,IL,,State Commission,
930.1A,A,05-79-11-0003-1,1978-11-01,1978-12-01,11,Elm Homes,IL,,State Commission,
948,A,05-79-11-0003-1,1978-11-11,1978-12-01,11,Elm Homes,,,,
930.1A,A,05-79-11-0004-1,11/31/78,,,oak realty inc,IL,,,
930.2,A,06-79-12-0001-3,1978-12-04,,,Pine Authority,TX,,,
930.2,A,06-79-12-0002-3,1978-12-05,1979-01-05,40,Ash Authority,TX,,,
`;

const SHORT = "form,action,file_number,received,respondent\n";

const brief = ({ file, line, status, messages }) =>
  [`${file}:${line}`, status, ...messages.map(({ code }) => code)].join(" ");

describe("two runs", () => {
  let agency, second;

  beforeAll(async () => {
    agency = await openAgency(QUICK);
    await agency.process("1979-03-02", agency.write("first.csv", FIRST_WEEK));
    await agency.loadTables({ "closing-codes": "code,title\n40,Transferred\n" });
    const early = `${SHORT}930.2,A,06-79-12-0001-3,1978-12-06,Fir Authority\n930.1A,C,05-79-11-0004-1,11/30/78,\n930.2,C,06-79-12-0001-3,,Yew\n`;
    const late = `${SHORT}930.2,D,06-79-12-0001-3,,\n930.2,D,06-79-12-0001-3,,\n930.2,Z,06-79-12-0009-3,,\n948,A,12-79-12-0001-1,,\n`;
    const files = [
      agency.write("early.csv", early),
      agency.write("late.csv", late),
      agency.write("again.csv", early),
    ];
    second = await agency.run("process", "--json", "--date", "1979-03-09", ...files);
  });
  afterAll(() => agency.close());

  async function rows(id, ...words) {
    const { stdout, stderr, status } = await agency.run("report", id, "--format", "csv", ...words);
    expect(status, stderr).toBe(0);
    return parse(stdout, { columns: true });
  }
  const outbox = (...names) => readFileSync(join(agency.home, "outbox", ...names), "utf8");

  test("all the files of `process` are one run, and each line is answered in input order", () => {
    expect(jsonLines(second.stdout).map(brief)).toEqual([
      "early.csv:2 posted",
      "early.csv:3 posted",
      "early.csv:4 rejected 87",
      "late.csv:2 posted",
      "late.csv:3 rejected 86",
      "late.csv:4 rejected 88",
      "late.csv:5 rejected 01",
      ...[2, 3, 4].map((line) => `again.csv:${line} dropped DUPLICATE-FILE`),
    ]);
    expect(second.status).toBe(1);
  });

  test("a case returns when it is mended, or when its closing code is added", async () => {
    const unreportable = async (date) =>
      (await rows("CASES-QUERY", "--date", date, "--with", "where=reportable=false")).map(
        ({ file_number }) => file_number,
      );
    expect(await unreportable("1979-03-08")).toEqual(["05-79-11-0004-1", "06-79-12-0002-3"]);
    expect(await unreportable("1979-03-09")).toEqual([]);
    expect(
      (await agency.export("cases")).map((row) => Object.values(row).slice(0, 7).join()),
    ).toEqual([
      "930.1A,05-77-01-0002-1,true,1977-01-10,1978-11-15,11,OAK REALTY INC",
      "930.1A,05-79-10-0001-1,true,1978-10-05,,,Oak Realty, Inc.",
      "930.1A,05-79-11-0003-1,true,1978-11-01,1978-12-01,11,Elm Homes",
      "930.1A,05-79-11-0004-1,true,1978-11-30,,,oak realty inc",
      "930.2,06-79-12-0001-3,true,1978-12-06,,,Fir Authority",
      "930.2,06-79-12-0002-3,true,1978-12-05,1979-01-05,40,Ash Authority",
      "948,05-79-11-0003-1,true,1978-11-11,1978-12-01,11,Elm Homes",
    ]);
  });

  test("each region gets its own listings, with changes starred and counts that reconcile", () => {
    const listing = (recipient, name = "EO2A.txt") =>
      outbox(recipient, "1979-03-09", "cases-2", name);
    expect(listing("region-05")).toMatch(
      /EO2AAC-A .*Now: \*received=1978-11-30 \| respondent.*Was: received=11\/31\/78/s,
    );
    expect(listing("region-05")).not.toContain("06-79");
    expect(listing("region-06")).toMatch(
      /EO2ACC-D.*Input Records +2\nAdds Accepted +1 +1\n.*Deletes Accepted +1 +\(1\)\nDeletes Rejected +1\n.*Invalid Type +1\nTotal Transactions +7\nMaster Output Records +2\n/s,
    );
    expect(new Set(listing("region-01").match(/EO2A.C-./g))).toEqual(
      new Set([..."ABCDEF"].map((form) => `EO2A${form}C-E`)),
    );
    expect(listing("headquarters", "EO2A-no-region.txt")).toContain("12-79-12-0001-1");
  });

  test("ERROR lists the cases in error, and ALL the rest as well", async () => {
    const listed = async (option) =>
      (
        await rows(
          "EO2A",
          "--date",
          "1979-03-02",
          "--region",
          "6",
          "--with",
          `option=${option}`,
          "listing=B",
        )
      ).map((row) => `${row.file_number} ${row.error_type}`.trim());
    expect(await listed("error")).toEqual(["06-79-12-0002-3 Accepted fatal"]);
    expect(await listed("all")).toEqual(["06-79-12-0001-3", "06-79-12-0002-3 Accepted fatal"]);
  });

  test("the status report takes the two periods of 2-11a, and leaves out what is not reportable", async () => {
    const periods = ["from=1977-02-01", "to=1979-02-28", "from2=1978-10-01", "to2=1978-11-30"];
    const caseload = async (date) =>
      (await rows("CASES-STATUS", "--date", date, "--with", "authority=1", ...periods))
        .filter(({ section }) => section === "Caseload")
        .map((row) => [row.open_at_start, row.received, row.closed, row.open_at_end].join(" "));
    expect(await caseload("1979-03-02")).toEqual(["1 2 2 1", "1 2 1 2"]);
    expect(await caseload("1979-03-09")).toEqual(["1 3 2 2", "1 3 1 3"]);
  });

  test("workload, aging and lapse time count the month that is asked for", async () => {
    const ofMonth = async (id, month) => (await rows(id, "--month", month, "--region", "05"))[0];
    expect(await ofMonth("CASES-WORKLOAD", "1978-11")).toMatchObject({
      authority_1: "2",
      total: "2",
    });
    expect(await ofMonth("CASES-AGING", "1978-12")).toMatchObject({
      days_31_60: "1",
      days_61_90: "1",
      cases: "2",
    });
    expect(await ofMonth("CASES-LAPSE", "1978-12")).toMatchObject({
      days_0_30: "1",
      cases: "1",
      days: "30",
    });
  });

  test("repeated respondents are joined, and a missing 948 is flagged", async () => {
    expect(await rows("CASES-REPEAT")).toMatchObject([
      { complaints: "3", spellings: "OAK REALTY INC | Oak Realty, Inc. | oak realty inc" },
    ]);
    expect(await rows("CASES-AGENCIES", "--date", "1979-03-09")).toMatchObject([
      { agency: "State Commission", state: "IL", cases: "1", average_days: "20" },
      { file_number: "05-77-01-0002-1", flag: "No 948" },
    ]);
  });

  test("a query answers the two questions of 2-14", async () => {
    const slow = "where=authority=1 and stage=under-investigation and days_in_stage>30";
    expect(
      await rows(
        "CASES-QUERY",
        "--date",
        "1979-03-09",
        "--with",
        slow,
        "columns=complainant,days_in_stage",
      ),
    ).toEqual([{ complainant: "PRIVATE-NAME", days_in_stage: "140" }]);
    const reviewed = await agency.run(
      "report",
      "CASES-QUERY",
      "--with",
      "where=activity=review and respondent~fir",
      "title=Reviews of Fir",
    );
    expect(reviewed.stdout).toMatch(/Reviews of Fir.*file_number.*Nothing to report/s);
  });

  test("no listing, summary or export shows a complainant", async () => {
    let shown = JSON.stringify([await agency.export("cases"), await listCases(agency.db)]);
    shown += outbox("region-05", "1979-03-02", "cases-1", "EO2A.txt");
    for (const { id } of ccrs.reports)
      shown += JSON.stringify(await rows(id, "--date", "1979-03-02"));
    expect(shown).toContain("complainant=(withheld)");
    expect(shown).not.toContain("PRIVATE-NAME");
  });

  test.for(REPORT_FORMATS)("the listings can be had as %s", async (format) => {
    const request = { today: "1979-03-09", filters: { region: "06", form: "930.2" } };
    let size = 0;
    await snapshot(agency.db, async (tx) => {
      for await (const part of render(await ccrs.reports[0].open(tx, request), format))
        size += part.length;
    });
    expect(size).toBeGreaterThan(1000);
  });

  test("cases can be searched by page, and every version is kept", async () => {
    expect(
      await listCases(agency.db, { text: "OAK", standing: "open", pageSize: 1, page: 2 }),
    ).toMatchObject({
      total: 2,
      pages: 2,
      cases: [{ fileNumber: "05-79-11-0004-1" }],
    });
    const { versions } = await findCase(agency.db, "930.2", "6-79-12-1-3");
    expect(
      versions.map(({ update, file, fields }) => [update, file, fields.respondent].join()),
    ).toEqual([
      "Add,first.csv,Pine Authority",
      "Delete,late.csv,Pine Authority",
      "Add,early.csv,Fir Authority",
    ]);
  });

  test("`check` judges a change by what it gives", async () => {
    const file = agency.write(
      "c.csv",
      `${SHORT}948,C,05-79-11-0003-1,,Elm\n948,C,05-79-11-0003-1,999999,\n948,A,05-79-13-0003-1,,\n`,
    );
    const { stdout } = await agency.run("check", "--json", file);
    expect(jsonLines(stdout).map(brief)).toEqual([
      "c.csv:2 posted",
      "c.csv:3 posted RECEIVED-DATE",
      "c.csv:4 rejected 03",
    ]);
  });

  test("`verify` finds a master record that differs from its versions", async () => {
    expect((await agency.run("verify")).status).toBe(0);
    const flip = () =>
      agency.db.query("update ccrs.master set reportable = not reportable where form = '948'");
    await flip();
    onTestFinished(flip);
    expect(await agency.run("verify")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("948 05-79-11-0003-1 differs"),
    });
  });
});

test("a file from the inbox waits for the weekly routine, and holds nothing up", async () => {
  const agency = await newAgency({
    serving: true,
    environment: { FUNDLINE_SETTLE_SECONDS: "0.1" },
  });
  const status = async () => JSON.parse((await agency.run("status", "--json")).stdout).systems.ccrs;
  const weekly = async (...words) =>
    (await agency.run("run", "weekly", "--date", "1979-03-09", ...words)).stdout;

  agency.write(
    "inbox/sent.csv",
    `${SHORT}930.3,A,05-79-01-0001-5,1979-01-05,\n930.3,D,05-79-01-0007-5,,\n`,
  );
  await eventually(async () =>
    expect(await waitingFiles(agency.db)).toMatchObject([{ transactions: 2 }]),
  );
  const direct = await agency.run(
    "process",
    agency.write("direct.csv", `${SHORT}930.4,A,05-79-01-0001-6,,\n`),
  );
  expect(direct).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("direct.csv: 1 posted (1 with a warning)"),
  });

  expect(await weekly("--trial")).toMatch(/1 case before and 2 cases after.*1 posted, 1 rejected/s);
  await weekly("--omit", "cases,reports");
  expect(await status()).toEqual({ cases: 1, notReportable: 1, waitingForWeeklyRun: 2 });
  expect(await findCase(agency.db, "930.3", "05-79-01-0001-5")).toBeUndefined();

  expect(jsonLines(await weekly("--json")).map(brief)).toEqual([
    "sent.csv:2 posted",
    "sent.csv:3 rejected 86",
  ]);
  expect(await status()).toEqual({ cases: 2, notReportable: 1, waitingForWeeklyRun: 0 });
  expect(readdirSync(join(agency.home, "outbox/region-05/1979-03-09"))).toEqual(
    expect.arrayContaining(["cases-2-trial", "cases-3"]),
  );
  expect((await agency.run("verify")).status).toBe(0);
  expect(await agency.run("run", "month-end", "--final", "--date", "1979-04-02")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/no month to close.*CASES-STATUS/s),
  });
});

test("a case's transactions stay together, and changes that got 87 may be sent again once", async () => {
  const agency = await newAgency(QUICK);
  const adds = Array.from({ length: 1000 }, (_, at) => `948,A,05-79-01-${at + 1}-1,1979-01-05,\n`);
  const many = agency.write("many.csv", SHORT + adds.join("") + adds.at(-1));
  const change = agency.write("change.csv", `${SHORT}948,C,05-79-01-0001-1,,Elm\n`);
  const outcomes = await agency.process("1979-03-02", many, change);
  expect(outcomes.filter(({ status }) => status !== "posted").map(brief)).toEqual([
    "many.csv:1002 rejected 98",
    "change.csv:2 rejected 87",
  ]);
  expect((await agency.process("1979-03-09", change, change)).map(brief)).toEqual([
    "change.csv:2 posted",
    "change.csv:2 dropped DUPLICATE-FILE",
  ]);
});
