import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { jsonLines, USUAL_TABLES } from "../agency.fixture.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const PROGRAMS = USUAL_TABLES.programs
  .replace("last_stage", "last_stage,object_class,park,defc")
  .replace("contract", "contract,410,5ZD1,Q");

const LISTS = {
  "object-classes": "MAX OC Code,MAX Object Class name\n410,Grants\n",
  "program-activities":
    "ALLOC_XFER_AGENCY,AID,MAIN_ACCT,SUB_ACCT,PARK,PARK_NAME\n,086,0162,,5ZD1,Grants\n",
  defc: "DEFC_CODE,DEFC_TITLE\nL,Emergency\nQ,Ordinary\n",
};

/** Some cells of each row, by the start and end of their headings. */
function cellsOf(text, ...patterns) {
  return parse(text, { columns: true }).map((row) =>
    patterns.map((pattern) => row[Object.keys(row).find((key) => pattern.test(key))]).join(" "),
  );
}

const closing =
  (agency) =>
  (date, routine = "month-end") =>
    agency.succeed(`run ${routine} --final --omit reports --date ${date}`);

test("a year's awards, recoveries and refunds are reported, checked and filed", async () => {
  const agency = await agencyWith({ programs: PROGRAMS, ...LISTS });
  const close = closing(agency);
  const file = (name, month) => agency.succeed(`export data-act-${name} --month ${month}`);
  await agency.post(
    "2025-09-02",
    ...funding("5000"),
    "176N 1000 fain=B-1 defc=L",
    "701",
    "301 300 document=D1 schedule=PH0001",
  );
  await close("2025-09-30");
  await close("2025-09-30", "year-end");
  await agency.succeed("tables set programs program=CDB object_class=000");
  await agency.post(
    "2025-10-06",
    "176N 400 project=P2 fain=B-2 funding_source=R object_class=4100",
    "176D 100",
  );
  await close("2025-10-31");
  await agency.post(
    "2025-11-04",
    "301 250 document=D2 schedule=PH0002",
    "401 40 document=R1",
    "411 40 document=R1",
  );
  await agency.succeed(
    "run month-end --final --reports DATA-ACT,DATA-ACT-A,DATA-ACT-B,DATA-ACT-C --date 2025-11-30",
  );

  const files = {
    A: await file("a", "2025-11"),
    B: await file("b", "2025-11"),
    C: await file("c", "2025-11"),
  };
  expect(files.A.split("\n")[1]).toBe(
    ",086,,,X,0162,000,4000.00,140.00,0.00,0.00,0.00,0.00,0.00,4140.00,-250.00,400.00,140.00,3740.00,4140.00",
  );
  const amounts = [
    /480100.*FYB/,
    /480100.*CPE/,
    /490200/,
    /487100/,
    /497200/,
    /^ObligationsIncurred/,
  ];
  expect(cellsOf(files.B, /^ObjectClass/, /^ByDirect/, /^Disaster/, ...amounts)).toEqual([
    "410 D L -700.00 -450.00 -250.00 100.00 40.00 0.00",
    "410 R Q 0.00 -400.00 0.00 0.00 0.00 -400.00",
  ]);
  expect(cellsOf(files.C, /FAIN/, /PostDate/, /^Transaction/, /480100.*CPE/)).toEqual([
    "B-1 20251006 100.00 ",
    "B-1 20251104 40.00 ",
    "B-2 20251006 -400.00 ",
    "B-1   -450.00",
    "B-2   -400.00",
  ]);
  const sf133 = cellsOf(
    await agency.succeed("report SF133 --month 2025-11 --format csv"),
    /line/,
    /amount/,
  );
  expect(sf133).toEqual(expect.arrayContaining(["2004 0.00", "2104 400.00", "2190 400.00"]));

  expect(Object.values(agency.outbox(/DATA-ACT-[ABC]\./))).toEqual(Object.values(files));
  expect(Object.values(agency.outbox(/DATA-ACT\.txt/))[0]).toMatch(/0 failed, 0 warned and 1 not/);

  await agency.post("2025-12-01", "190 fain=B-9 defc=Q", "176F 5 project=P2");
  for (const [name, text] of Object.entries(files))
    expect(await file(name.toLowerCase(), "2025-11")).toBe(text);
  expect(cellsOf(await file("c", "2025-12"), /^Transaction/)).toEqual(["-5.00", "", ""]);
  expect(await agency.succeed("report DATA-ACT --month 2025-12")).toMatch(
    /C27\.2 +warning +C .*-250\.00/,
  );

  const paths = Object.entries(files).map(([name, text]) => agency.write(`${name}.csv`, text));
  const whole = await agency.run("check", ...paths, "--month", "2025-11", "--previous", paths[2]);
  expect(whole).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^DATA Act: \d+ rules passed, 0 failed, 0 warned and 0 not/),
  });

  agency.write("A.csv", files.A.replace("3740.00", "3740.01").toLowerCase());
  agency.write("B.csv", files.B.replace("RefundsOfPriorYearBy", "RefundsdOfPriorYearBy"));
  const altered = await agency.run("check", ...paths.toReversed());
  expect(altered.status).toBe(1);
  expect(altered.stdout).toMatch(
    /^A4 fatal: A.csv line 2, 086-X-0162-000: .*\$4,140.00 against \$4,140.01, a difference of -\$0.01\nNot applied/,
  );
  const results = jsonLines((await agency.run("check", paths[0], "--json")).stdout);
  expect(results.filter(({ result }) => result === "failed")).toMatchObject([
    { rule: "A4", breaches: [{ file: "A.csv", line: 2, difference: "-0.01" }] },
  ]);

  agency.write("C.csv", files.C.replace("PIID", "Contract"));
  expect(await agency.run("check", ...paths)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/C.csv .* File C.* lacks PIID/),
  });
});

test("what an award lacks is listed, left empty, and mended with the draft", async () => {
  const agency = await agencyWith();
  await agency.post("2025-03-03", ...funding("5000"));
  expect(
    cellsOf(await agency.succeed("export data-act-b"), /ReportingKey/, /^ObjectClass/),
  ).toEqual(["0000 000"]);

  await agency.post("2025-03-04", "176N 100", "701", "301 100 document=D1 schedule=PH0001", "901");
  await agency.succeed("run month-end --reports DATA-ACT,DATA-ACT-A,SF133 --date 2025-03-31");
  expect(Object.keys(agency.outbox(/DATA-ACT|SF133/)).join()).toMatch(/^[^,]*SF133\.txt$/);

  const { status, stdout, stderr } = await agency.run("export", "data-act-c", "--month", "2025-03");
  expect(status).toBe(1);
  expect(cellsOf(stdout, /FAIN/, /ReportingKey/, /^ObjectClass/, /^Disaster/)).toEqual([
    "   ",
    "   ",
  ]);
  expect(stderr).toMatch(/project P1 lacks fain, object_class, park, defc\n.*data-act-gaps/);

  const draft = await agency.succeed("export data-act-gaps --month 2025-03");
  const filled = draft.replace("2025-03-31,,,,,D", "2025-03-31,B-1,410,5ZD1,Q,D");
  expect(await agency.process("2025-03-31", agency.write("gaps.csv", filled))).toMatchObject([
    { status: "posted" },
  ]);
  await agency.succeed("export data-act-c --month 2025-03");
  expect(await agency.succeed("report DATA-ACT --month 2025-03")).toContain("0 failed, 0 warned");
  expect((await agency.run("export", "data-act-a", "--month", "2025-05")).status).toBe(2);
  expect((await agency.run("export", "ledger", "--month", "2025-03")).status).toBe(2);
});
