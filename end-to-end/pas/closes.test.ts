import { submitRun, transaction } from "@fundline/platform";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { seeThrough } from "../../packages/cli/src/workers.ts";
import { QUICK } from "../agency.fixture.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const FINAL = "--final --omit reports --date";

const programs = (...rows) =>
  [
    "program,name,appropriation,recurring,consumption,obligation_point,last_stage",
    ...rows.map((row) => `${row},reservation,obligation,contract`),
  ].join("\n");

const appropriations = (...rows) =>
  [
    "appropriation,year,fiscal_year,available_through,title",
    ...rows.map((row) => `${row},Title`),
  ].join("\n");

const codesOf = (outcomes) =>
  outcomes.map(({ messages }) => messages.map(({ code }) => code).join());

async function expectRefusal(agency, line, reason) {
  expect(await agency.run(...line.split(" "))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(reason),
  });
}

const projectsOf = async (agency) =>
  (await agency.export("projects")).map(
    ({ program, year, project, contracted }) => `${program} ${year} ${project} ${contracted}`,
  );

test("a month closes once, on Treasury's cash, and its reports never change", async () => {
  const agency = await agencyWith({}, QUICK);
  await expectRefusal(agency, `run year-end ${FINAL} 2025-03-31`, "have not been opened");
  await agency.post(
    "2025-03-14",
    funding("1000"),
    "701",
    "176N 900",
    "301 100 document=A",
    "301 200 document=B schedule=PH1001",
    "401 40",
    "411 40 schedule=PH2001",
    "320 15 document=B schedule=PH3001",
  );
  expect(codesOf(await agency.enter("2025-04-01", "301 7 document=C"))).toEqual(["098"]);

  const before = await agency.everyExport();
  expect(await agency.succeed("run month-end --reports SF224 --date 2025-04-02")).toContain(
    "for $300.00",
  );
  await expectRefusal(agency, `run month-end ${FINAL} 2025-03-24`, "cut-off on 2025-03-25");
  await expectRefusal(
    agency,
    `run month-end --month 2025-04 ${FINAL} 2025-05-02`,
    "not the open month",
  );
  await expectRefusal(
    agency,
    `run year-end ${FINAL} 2025-04-02`,
    "September 2025 must be closed first",
  );
  expect(await agency.everyExport()).toEqual(before);

  await agency.succeed(`run month-end ${FINAL} 2025-04-02`);
  await expectRefusal(agency, `run month-end ${FINAL} 2025-04-02`, "2025-03 was already closed");
  expect(await agency.ledger("0162", "X")).toMatchObject({
    101000: "1000.00",
    201000: "-300.00",
    103000: "40.00",
    127500: "15.00",
  });
  await agency.succeed("verify");
  const march = await agency.succeed("report SF224 --month 2025-03");
  expect(march).toMatch(/Net amount, as in section I +245\.00/);

  await agency.post(
    "2025-04-03",
    "301R 100 document=A date=2025-03-20",
    "476 200 schedule=PH1001 date=2025-03-20",
  );
  await agency.succeed("run daily --date 2025-04-03 --omit reports");
  expect(agency.paid()).toEqual(["P1 700"]);
  const april = await agency.ledger("0162", "X");
  expect([april[101000], april[201000], april[103000], april[127500]]).toEqual([
    "848.00",
    undefined,
    undefined,
    undefined,
  ]);
  expect(await agency.succeed("report SF224 --month 2025-03")).toBe(march);
  await agency.succeed("verify");
});

test("the SF-224 lists a schedule in the month that confirms it, and a difference until it is cleared", async () => {
  const agency = await agencyWith({}, QUICK);
  const part = async (letter, month, ...keys) =>
    parse(await agency.succeed(`report SF224 --format csv ${month}`.trim()), { columns: true })
      .filter(({ section }) => section.startsWith(`Part ${letter}`))
      .map((row) => keys.map((key) => row[key]).join(" "));
  const confirming = (schedule, amount, day) => [
    `476 ${amount} schedule=${schedule}`,
    `480 schedule=${schedule} certified=${day}`,
    `486 ${amount} schedule=${schedule} reported=${day}`,
  ];
  await agency.post(
    "2025-03-14",
    funding("1000"),
    "701",
    "176N 900",
    "301 200 document=A schedule=PH1001",
    "301 70 document=B schedule=PH1002",
    "401 40",
    "411 40 schedule=PH2001",
    confirming("PH1001", 200, "2025-03-14"),
    "476 40 schedule=PH2001",
    "488 40 schedule=PH2001 reported=2025-03-14",
    "490 25 document=T1",
    "490 9 document=T2",
  );
  await agency.succeed(`run month-end ${FINAL} 2025-04-02`);
  await agency.post(
    "2025-04-03",
    confirming("PH1002", 70, "2025-04-03"),
    "490R 10 document=T1",
    "490R 9 document=T2",
  );

  const confirmed = (month) => part("D", month, "number", "confirmedOn", "amount");
  expect(await confirmed("--month 2025-03")).toEqual([
    "PH1001 2025-03-14 200.00",
    "PH2001 2025-03-14 -40.00",
  ]);
  expect(await confirmed("")).toEqual(["PH1002 2025-04-03 70.00"]);
  const open = (month) => part("H", month, "symbol", "document", "date", "amount");
  expect(await open("--month 2025-03")).toEqual([
    "0162 X T1 2025-03-14 25.00",
    "0162 X T2 2025-03-14 9.00",
  ]);
  expect(await open("")).toEqual(["0162 X T1 2025-03-14 15.00"]);
});

test("DDCA sorts by office and project across programs, and DDCB by program", async () => {
  const agency = await agencyWith(
    { programs: programs("CDB,Blocks,0162,no", "ZED,Zones,0162,no") },
    QUICK,
  );
  const owing = (place, amount) => [
    ...["701", "176N 50", `301 50 document=D${amount}`].map((line) => `${line} ${place}`),
    `401 ${amount} ${place}`,
  ];
  await agency.post(
    "2025-03-14",
    funding("1000"),
    funding("1000").map((line) => `${line} program=ZED`),
    owing("project=P2", 20),
    owing("project=P1 program=ZED", 10),
  );
  expect(await agency.succeed("report DDCA")).toMatch(
    /^P1 .*\n.*ZED\n(?: .*\n)*P2 .*\n.*CDB\n(?: .*\n)*Area 05-01 .* 30\.00$/m,
  );
  expect(await agency.succeed("report DDCB")).toMatch(
    /Program CDB .* 20\.00\n[^]*Program ZED .* 10\.00\n/,
  );
});

test("October posts before the year is closed, and recurring contracts wait for their funds", async () => {
  const agency = await agencyWith(
    {
      appropriations: appropriations("0162,X,,", "0129,5,2025,", "0129,6,2026,", "0130,X,,"),
      programs: programs(
        "CDB,Grants,0162,",
        "RS,Rent Supplement,0129,yes",
        "RA,Rental Assistance,0130,yes",
      ),
    },
    QUICK,
  );
  await agency.post(
    "2025-09-15",
    funding("1000"),
    funding("307", "program=RS year=5"),
    funding("50", "program=RA"),
    "701",
    "701 project=P2",
    "701 program=RA",
    "176N 100",
    "301 100 document=A",
    "176N 20 project=P2",
    "301 20 project=P2 document=B",
    "176N 300 program=RS year=5",
    "176N 7 program=RS year=5 project=ENDED",
    "176N 50 program=RA",
    "301 50 program=RA document=C",
  );
  expect(await agency.succeed(`run month-end ${FINAL} 2025-10-01`)).toContain(
    "3 recurring contracts for fiscal 2026, $357.00",
  );
  const entered = await agency.enter(
    "2025-10-02",
    "176F 10",
    "301 4 document=D",
    "126N 9999 project=OLD date=2025-09-30",
    "126N 9999 project=NEW",
  );
  expect(codesOf(entered).map(Boolean)).toEqual([false, false, true, true]);
  await expectRefusal(
    agency,
    `run month-end ${FINAL} 2025-10-31`,
    "fiscal 2025 must be closed before 2025-10",
  );

  const before = await agency.everyExport();
  const trial = await agency.succeed("run year-end --reports PURGE,DROPPED --date 2025-10-03");
  expect(await agency.everyExport()).toEqual(before);
  const final = await agency.succeed(
    "run year-end --final --reports PURGE,DROPPED --date 2025-10-03",
  );
  for (const printed of [trial, final])
    expect(printed).toMatch(/1 inactive project purged.\s+1 transaction dropped/);
  for (const [id, listed, spared] of [
    ["PURGE", " P2 ", " P1 "],
    ["DROPPED", "OLD", "NEW"],
  ]) {
    const listings = Object.values(agency.outbox(new RegExp(`after-closing/${id}.txt`)));
    expect(listings.filter((text) => text.includes(listed)).length, id).toBeGreaterThan(1);
    expect(listings.join()).not.toContain(spared);
  }
  await expectRefusal(agency, `run year-end ${FINAL} 2025-10-03`, "fiscal 2025 was already closed");
  expect(await agency.ledger("0162", "X")).toMatchObject({
    420100: "880.00",
    490200: "-4.00",
    610000: "4.00",
  });

  await agency.post("2025-10-03", "176D 7 program=RS year=5 project=ENDED");
  await agency.post("2025-10-06", funding("307", "program=RS year=6"), funding("50", "program=RA"));
  expect(await projectsOf(agency)).toEqual([
    "CDB X P1 110.00",
    "RA X P1 100.00",
    "RS 5 ENDED 0.00",
    "RS 5 P1 300.00",
    "RS 6 P1 300.00",
  ]);
  expect((await agency.export("recycle")).map(({ project }) => project)).toEqual(["ENDED", "NEW"]);
  await agency.succeed("verify");
});

test("one agency goes through four year-ends: expiry, recapture, purge, reinstatement and merge", async () => {
  const agency = await agencyWith(
    {
      appropriations: appropriations("0162,2,1982,", "0162,3,1983,", "4164,X,,", "5271,X,,"),
      programs: programs("CDB,Grants,0162,", "LN,Loans,4164,", "MH,Homes,5271,"),
    },
    // Its last step is in a year to come.
    { ...QUICK, environment: { FUNDLINE_TRAINING: "yes" } },
  );
  const { runtime } = agency;
  async function closeThrough(year, months = 12) {
    const sender = { processingDate: `${year}-10-01`, submittedBy: "test" };
    const orders = {
      routine: "month-end",
      final: true,
      omit: ["reports"],
      reports: [],
      formats: [],
    };
    let cycleId;
    for (let month = 0; month < months; month++)
      cycleId = await transaction(agency.db, (tx) =>
        submitRun(tx, runtime.systems, sender, orders),
      );
    await seeThrough(runtime, { cycleId });
    await agency.succeed("verify");
  }
  async function closeYear(year) {
    const printed = await agency.succeed(`run year-end ${FINAL} ${year}-10-02`);
    await agency.succeed("verify");
    return printed;
  }

  await agency.post(
    "1982-09-15",
    funding("1000", "year=2"),
    "701",
    "701 project=DONE",
    "701 project=MOVED",
    "176N 400 year=2",
    "301 100 year=2 document=A schedule=PH1001",
    "176N 50 year=2 project=DONE",
    "301 50 year=2 project=DONE document=B schedule=PH1001",
    "176N 200 year=2 project=MOVED",
    ...["LN", "MH"].map((program) => [
      ...funding("10", `program=${program}`),
      `176N 10 program=${program}`,
      `176CF program=${program}`,
    ]),
  );
  await closeThrough(1982, 1);
  expect(await closeYear(1982)).toContain("1 inactive project purged");
  expect(await projectsOf(agency)).toEqual([
    "CDB 2 MOVED 200.00",
    "CDB 2 P1 400.00",
    "LN X P1 0.00",
    "MH X P1 0.00",
  ]);
  expect(await agency.ledger("0162", "2")).toEqual({
    101000: "1000.00",
    201000: "-150.00",
    310000: "-850.00",
    420100: "850.00",
    465000: "-350.00",
    480100: "-500.00",
  });

  const refused = await agency.enter(
    "1982-10-05",
    "176F 1 year=2",
    "178 5 year=2 project=DONE document=C",
  );
  expect(codesOf(refused)).toEqual(["FUND-EXPIRED", "143"]);
  await agency.post(
    "1982-10-06",
    "902 year=2 project=DONE",
    "178 30 year=2 document=D",
    "176D 80 year=2",
    funding("500", "year=3"),
    "082R 100 year=3",
    "082 100 year=3 area=02",
    "176N 60 year=3",
    "301 25 year=3 document=E schedule=PH1002",
    "176N 70 year=3 project=MOVED area=02",
  );
  expect(await agency.export("projects")).toContainEqual(
    expect.objectContaining({ project: "DONE", contracted: "55.00", disbursed: "50.00" }),
  );
  expect(await agency.ledger("0162", "2")).toMatchObject({
    465000: "-395.00",
    487100: "80.00",
    488100: "-35.00",
  });
  await closeThrough(1983);
  expect(await closeYear(1983)).not.toContain("merged");

  // Fiscal 1982's fund merges before October has reversed September's adjustment, and 1983's after.
  await agency.post("1983-10-05", "301 9 year=2 document=F");
  await closeThrough(1984);
  expect(await closeYear(1984)).toContain("Fund 0162/1982 merged into 0162/M");
  expect(await agency.ledger("0162", "M")).toMatchObject({ 101000: "1000.00", 201000: "-159.00" });
  expect(
    codesOf(
      await agency.enter("1984-10-05", "301 1 year=2 document=G", "301R 9 year=M document=F"),
    ),
  ).toEqual(["235", ""]);
  await agency.succeed("run daily --date 1984-10-07 --omit reports");
  expect(agency.paid()).toEqual([]);
  await closeThrough(1985);
  await agency.succeed("run daily --date 1985-10-01 --omit reports");
  expect(await closeYear(1985)).toContain("Fund 0162/1983 merged into 0162/M");

  for (const year of ["2", "3"]) expect(await agency.ledger("0162", year)).toEqual({});
  expect(await agency.ledger("0162", "M")).toEqual({
    101000: "1325.00",
    310000: "-1325.00",
    420100: "1325.00",
    465000: "-765.00",
    480100: "-560.00",
  });
  const merged = ["CDB M DONE 55.00", "CDB M MOVED 270.00", "CDB M P1 410.00"];
  expect((await projectsOf(agency)).slice(0, 3)).toEqual(merged);
  const areas = (await agency.export("funding")).filter(
    ({ level, year }) => level === "subassignment" && year === "M",
  );
  expect(areas.map(({ area, amount }) => `${area} ${amount}`)).toEqual(["01 1390.00", "02 30.00"]);

  await agency.loadTables({ appropriations: appropriations("0162,2,2032,") });
  await agency.post(
    "2031-10-06",
    [...funding("7", "year=2"), "126N 7 year=2", "301 3 year=M document=H"].map(
      (line) => `${line} date=1985-10-06`,
    ),
  );
  expect((await projectsOf(agency)).slice(0, 4)).toEqual(["CDB 2 P1 0.00", ...merged]);
  await agency.succeed("verify");
});
