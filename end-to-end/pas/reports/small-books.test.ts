import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pas, writeBatch } from "@fundline/pas";
import { createLog } from "@fundline/platform";
import { disposeOfOldReports } from "@fundline/reports";
import { REPORT_FORMATS } from "@fundline/shared";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { newAgency } from "../../agency.fixture.ts";
import { lines, REPORT_IDS, total, where, withReaders } from "./readers.fixture.ts";
import { openSmallBooks, YEAR_END } from "./small-books.fixture.ts";

let books;
beforeAll(async () => {
  books = await openSmallBooks();
}, 300_000);
afterAll(() => books?.close());

const atYearEnd = (id, filters) => books.rows(id, { asOf: YEAR_END, ...filters });
const filed = (path) => readFileSync(join(books.home, "outbox", path), "utf8");

const CDB = { program: "CDB" };
const STAGES = "prevalidated reserved obligated contracted disbursed";
const PRESENT = "funds prevalidations reservations unliquidated disbursed unreserved";

describe("grant status", () => {
  // In September P1 was paid 250, gave up 400 at and before the reservation, and repaid 15.
  test.for(["SNCA", "SOCA", "CYCA"])("%s gives a project's three periods", async (id) => {
    const request = { asOf: YEAR_END, project: "P1" };
    const [row] = await books.rows(id, request);
    const period = (ending) => lines([row], STAGES.replaceAll("ed", `ed${ending}`))[0];
    expect(["_month", "_year", ""].map(period)).toEqual([
      "-415 -415 -15 -15 235",
      "4585 3585 2985 1985 735",
      "4585 3585 2985 1985 735",
    ]);
    expect(await books.text(id, request)).toMatch(
      /Current month +-415.00 .* 235.00\n(.*Grantee.*\n)?.*Year to date +4,585.00 .* 735.00\n.*Inception +4,585.00 /,
    );
  });

  test("SNCA lists the fiscal year's transactions, and no earlier ones", async () => {
    const rows = await books.rows("SNCA", { project: "P1" });
    expect(lines(rows.slice(1), "tac processed_on amount")).toEqual([
      "301 2025-10-10 50",
      "411 2025-10-10 5",
    ]);
    expect(lines(rows.slice(0, 1), "disbursed_year disbursed")).toEqual(["45 780"]);
  });

  test("SOCA sorts programs by name, rolls up purged projects and totals grant types", async () => {
    const rows = await books.rows("SOCA", { appropriation: "0162" });
    expect(lines(rows, "program region area project grant_type disbursed")).toEqual([
      "UDA 05 01 L1 - 400",
      "UDA 05 01 (purged) - 250",
      "CDB 05 01 P1 01 780",
      "CDB 05 02 (purged) - 1300",
      "CDB 06 01 TEXAS - 100",
    ]);
    expect(await books.text("SOCA")).toMatch(/^Type 01, inception .* 780.00$/m);
  });

  test("CYCA adds the particulars, and a name stays text", async () => {
    const rows = await atYearEnd("CYCA");
    const of = (project) =>
      lines(where(rows, { project }), "name letter_of_credit receivable metro");
    expect([...of("P1"), ...of("L1")]).toEqual(["'=Water main - * metro", "- LC1 - -"]);
  });

  test("CVCA and CWCA sum the projects by area and by region", async () => {
    const since = (id) => atYearEnd(id, CDB);
    expect(lines(await since("CVCA"), "region area funds reserved disbursed")).toEqual([
      "05 01 20000 3585 735",
      "05 02 5000 1300 1300",
      "05 Retained 5000 0 0",
      "06 01 8000 700 100",
      "06 Retained 2000 0 0",
    ]);
    expect(lines(await since("CWCA"), `region subassigned ${STAGES}`)).toEqual([
      "05 25000 5885 4885 4285 3285 2035",
      "06 8000 700 700 700 700 100",
    ]);
    expect(await books.text("CWCA", { asOf: YEAR_END, ...CDB })).toMatch(
      /^Program CDB, inception +33,000.00 +6,585.00 +5,585.00 +4,985.00 +3,985.00 +2,135.00$/m,
    );
  });

  test.for([
    ["DACA", YEAR_END, "1800 250 15 2035", 4],
    ["DACA", "2025-10-01", "2035 0 0 2035", 0],
    ["DACB", YEAR_END, "1800 250 15 2035", 4],
    ["DACC", "2025-10-10", "2035 50 5 2080", 2],
  ])(
    "%s as of %s takes disbursements from beginning to ending",
    async ([id, asOf, figures, count]) => {
      const rows = await books.rows(id, { asOf, ...CDB, region: "05" });
      expect(
        lines(where(rows, { balance: "disbursed" }), "beginning increases decreases ending"),
      ).toEqual([figures]);
      expect(rows.filter(({ batch }) => batch)).toHaveLength(count);
    },
  );
});

test("the status of funds, at each level", async () => {
  expect(lines(await atYearEnd("CICA", { ...CDB, region: "05" }), `area ${PRESENT}`)).toEqual([
    "01 20000 1000 600 2250 735 16415",
    "02 5000 0 0 0 1300 3700",
    "Not subassigned 5000 0 0 0 0 5000",
  ]);
  const regions = ["05 30000 1000 600 2250 2035 25115", "06 10000 0 0 600 100 9300"];
  expect(lines(await atYearEnd("CGCA", CDB), `region ${PRESENT}`)).toEqual(regions);
  expect(lines(await atYearEnd("CFCA", CDB), `region ${PRESENT}`)).toEqual([
    ...regions,
    "Unassigned 10000 0 0 0 0 10000",
  ]);
  const fund = await atYearEnd("CHCA", { appropriation: "0162" });
  expect(lines(fund.slice(0, 2), `allotment ${PRESENT}`)).toEqual([
    "A 60000 1000 600 3450 2785 53165",
    "Unallotted 20000 0 0 0 0 20000",
  ]);
  expect(
    lines(fund.slice(2), "authorized unappropriated realized apportioned unapportioned"),
  ).toEqual(["100000 10000 90000 80000 10000"]);
});

test("the trial balances and the SF-133", async () => {
  const fund = { appropriation: "0162" };
  const budgetary = where(await atYearEnd("BBCA", fund), {
    category: "budgetary",
  });
  expect(lines(budgetary, "account debit credit")).toEqual([
    "411900 90000 0",
    "445000 0 10000",
    "451000 0 20000",
    "461000 0 53165",
    "470000 0 600",
    "480100 0 3450",
    "490200 0 2785",
  ]);
  const texas = await atYearEnd("BBCA-R", { ...fund, region: "06" });
  expect(lines(texas, "account debit credit")).toEqual(
    expect.arrayContaining(["480100 0 600", "490200 0 100", "610000 100 0"]),
  );
  const reported = (await atYearEnd("SF133", fund)).filter(({ amount }) => amount !== "0.00");
  expect(lines(reported, "line amount").join(", ")).toBe(
    "1100 90000, 1160 90000, 1900 90000, 1910 90000, 2004 6235, 2170 6235, 2190 6235, 2201 73765, 2403 10000, 2412 83765, 2490 83765, 2500 90000, 3010 6235, 3020 -2785, 3050 3450, 4190 2785",
  );
});

test("receivables age at 30, 90, 180 and 360 days past due", async () => {
  const ages = "not_delinquent days_1_30 days_31_90 days_91_180 days_181_360 over_360";
  const aging = (rows) => rows.filter(({ section }) => section.startsWith("Aging"));
  expect(lines(aging(await atYearEnd("DDCA", { program: "REP" })), `project ${ages}`)).toEqual([
    "LATE000 1 0 0 0 0 0",
    "LATE001 0 2 0 0 0 0",
    "LATE030 0 4 0 0 0 0",
    "LATE031 0 0 8 0 0 0",
    "LATE090 0 0 16 0 0 0",
    "LATE091 0 0 0 32 0 0",
    "LATE180 0 0 0 64 0 0",
    "LATE181 0 0 0 0 128 0",
    "LATE360 0 0 0 0 256 0",
    "LATE361 0 0 0 0 0 512",
  ]);
  expect(lines(aging(await atYearEnd("DDCB")), `program ${ages} ending`)).toEqual([
    "CDB 25 0 0 0 0 0 25",
    "REP 1 6 24 96 384 512 1023",
  ]);
  for (const id of ["DDCA", "DDCB"]) {
    const analysis = async (asOf) =>
      lines(
        (await books.rows(id, { asOf, ...CDB })).slice(1),
        "beginning billed_year collected_year ending",
      );
    expect([await analysis(YEAR_END), await analysis("2025-10-10")]).toEqual([
      ["0 40 15 25"],
      ["25 0 5 20"],
    ]);
  }
});

test("the follow-up lists: idle for more than 180 days, no closeout, unobligated", async () => {
  expect(lines(await atYearEnd("DFCA"), "project last_activity contracted")).toEqual([
    "IDLE181 2025-04-02 20",
  ]);
  expect(await atYearEnd("DICA")).toEqual([]);
  // P2 moved from area 01, and P3 has its closeout document.
  expect(lines(await books.rows("DICA"), "area project purged_in disbursed")).toEqual([
    "01 L2 2025 200",
    "01 L3 2025 50",
    "02 P2 2025 1000",
  ]);
  expect(lines(await atYearEnd("DJCA"), "project last_changed unobligated")).toEqual([
    "P1 2025-09-24 600",
  ]);
});

test("a purged project stays on its letter of credit until the whole letter is purged", async () => {
  const drawn = "letter project authorized drawn_month drawn_year drawn_all unused";
  expect(lines(await atYearEnd("CSCA"), drawn)).toEqual([
    "LC1 L1 800 100 400 400 400",
    "LC1 L2 200 0 200 200 0",
    "LC2 L3 50 0 50 50 0",
  ]);
  expect(lines(await books.rows("CSCA"), drawn)).toEqual([
    "LC1 L1 800 0 0 400 400",
    "LC1 (purged) 200 0 0 200 0",
  ]);
  const balances = async (filters) =>
    lines(await books.rows("BACA", filters), "letter project authorized disbursed undisbursed");
  expect(await balances()).toEqual(["LC1 L1 800 400 400", "LC1 (purged) 200 200 0"]);
  expect(await balances({ project: "L2" })).toEqual(["LC1 (purged) 200 200 0"]);
});

test("the SF-224 worksheet ties to the month's payments, deposits and adjustments", async () => {
  const rows = await books.rows("SF224", { month: "2025-09" });
  const part = (letter, keys) =>
    lines(
      rows.filter(({ section }) => section.startsWith(`Part ${letter}`)),
      keys,
    );
  expect(part("A", "symbol receipts disbursements net")).toEqual([
    "0162 X 15 350 335",
    "0170 X 0 6000 6000",
  ]);
  expect(part("B", "control_payments control_fees control_collections control_net")).toEqual([
    "6340 10 15 6335",
  ]);
  expect(part("C", "deposits_opening deposits_made deposits_confirmed deposits_closing")).toEqual([
    "0 15 0 15",
  ]);
  expect(part("E", "kind amount")).toEqual(["check 7400", "ach 740"]);
  expect(part("F", "number amount")).toEqual(["PH2001 15"]);
  expect(part("G", "symbol region tac debit credit amount")).toEqual([
    "0162 X 05 496R 201000 101000 1800",
    "0162 X 06 496R 201000 101000 100",
    "0162 X 05 498 103000 101000 15",
    "0162 X 05 496 101000 201000 2040",
    "0162 X 06 496 101000 201000 100",
    "0170 X 05 496 101000 201000 6000",
  ]);
});

test("the Disbursement Schedule and its summary give each payment and fund", async () => {
  const payments = await atYearEnd("A96ARCA", CDB);
  expect(lines(payments, "method project gross net")).toEqual([
    "check P2 1000 1000",
    "check P3 300 300",
    "check TEXAS 100 100",
    "ach P1 500 500",
    "ach P1 250 240",
  ]);
  expect(payments[0].warning).toContain("has 15 payments; Treasury asks for at least 50");
  expect(lines(await atYearEnd("A96ASCA"), "method symbol charges credits net")).toEqual([
    "check 0162 X 1400 0 1400",
    "check 0170 X 6000 0 6000",
    "ach 0162 X 750 10 740",
  ]);
});

test("the year-end lists what it purged and dropped, and A96ACCA what was corrected", async () => {
  expect(lines(await books.rows("PURGE"), "program project purged_in disbursed")).toEqual([
    "CDB P2 2025 1000",
    "CDB P3 2025 300",
    "UDA L2 2025 200",
    "UDA L3 2025 50",
  ]);
  expect(lines(await books.rows("DROPPED"), "project amount")).toEqual(["TEXAS 999"]);
  expect(await books.text("A96ACCA", { asOf: "2025-09-24" })).toMatch(
    /Before:.*amount=1999.*\n +After:.*amount=999/s,
  );
});

test("a weekly register takes up where the last left off", async () => {
  const path = books.outbox().find((name) => /^region-05.2025-10-10.weekly.*DACA/.test(name));
  expect(filed(path)).toMatch(/since the weekly run of 2025-09-30/);
  expect(filed(path)).toMatch(/^ *disbursed +2,035.00 +50.00 +5.00 +2,080.00$/m);
});

test("SRCA spells out the address", async () => {
  expect(await books.rows("SRCA", { project: "P1" })).toMatchObject([
    {
      name: "'=Gary",
      street: "1 Main St",
      state_name: "Indiana",
      bank_account: "123456789",
      officer: "Treasurer",
    },
  ]);
});

describe("the command", () => {
  test.for([
    ["--appropriation 162 --year X --allotment A", "L1 (purged) P1 (purged) TEXAS"],
    ["--program uda", "L1 (purged)"],
    ["--region 6", "TEXAS"],
    ["--region 5 --area 2 --date 2025-08-15", "P2 P3"],
    ["--project P2 --area 2", "P2"],
    ["--area 2 --month 2025-08", "P2 P3"],
    ["--year 2025", ""],
  ])("%s", async ([flags, projects]) => {
    const { stdout } = await books.run("report", "soca", "--format", "csv", ...flags.split(" "));
    const rows = parse(stdout, { columns: true });
    expect(lines(rows, "project").join(" ")).toBe(projects);
  });

  test.for([
    ["SOCA --project P'1", "the project is"],
    ["CHCA --project P1", "CHCA cannot be narrowed by project"],
    ["SOCA --month 2025-07", "neither the open month"],
    ["SOCA --format doc", "there is no format"],
    ["NONE", "there is no report"],
  ])("refuses %s", async ([words, cause]) => {
    expect(await books.run("report", ...words.split(" "))).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(cause),
    });
  });
});

test("as of a past date, every report gives what it gave then", async () => {
  for (const [key, then] of books.printed) {
    const [id, asOf] = key.split(" ");
    expect(await books.text(id, { asOf }), key).toBe(then);
  }
  for (const path of books.outbox().filter((name) => /08-31\/month-end.*txt$/.test(name))) {
    const request = { month: "2025-08", region: path.match(/^region-(\d+)/)?.[1] };
    expect(await books.text(basename(path, ".txt"), request), path).toBe(filed(path));
  }
});

test("every report has its headings, in every format, with no books and with no rows", async () => {
  const empty = withReaders(await newAgency());
  expect((await empty.run("report", "CICA")).stdout).toMatch(/Unliquidated.*Nothing to report/s);
  const start = {
    text: /^\S+ {2}.*As of/,
    csv: /^\w+,/,
    json: /^{"id"/,
    html: /^<!doctype/i,
    pdf: /^%PDF/,
    xlsx: /^PK/,
  };
  for (const { id, filters } of pas.reports) {
    const nothing = filters.includes("appropriation")
      ? { appropriation: "9999" }
      : { asOf: "2020-01-01" };
    for (const format of REPORT_FORMATS) {
      const both = await Promise.all([empty.bytes(id, format), books.bytes(id, format, nothing)]);
      for (const bytes of both) expect(`${bytes}`, `${id} ${format}`).toMatch(start[format]);
    }
    if (filters.includes("appropriation"))
      expect(total(await books.rows(id, nothing), "amount"), id).toBe(0n);
  }
});

test("no printed line is wider than 132 columns", () => {
  const wide = [...books.printed].filter(([, text]) => /^.{133}/m.test(text));
  expect(wide.map(([key]) => key)).toEqual([]);
  expect(books.printed.size).toBe(2 * REPORT_IDS.length);
});

describe("the outbox", () => {
  const MONTHLY = "EXPIRING CSCA CVCA CYCA DACB DDCA DDCB DICA DJCA SF224";

  test.for([
    ["09-30/daily", "BACA BBCA-R CICA SF224", "A96ARCA A96ASCA CFCA CGCA CHCA"],
    ["09-30/weekly", "DACA", "BBCA"],
    ["08-31/month-end", MONTHLY, "BBCA CWCA SF133"],
    ["09-30/month-end", `${MONTHLY} DACC DFCA`, "BBCA CWCA SF133"],
    ["10-02/year-end-\\d+-before", "SNCA SOCA", "BBCA"],
  ])("%s files each office's reports", ([folder, regional, departmental]) => {
    const ids = (office) =>
      books
        .outbox()
        .filter((path) => new RegExp(`^${office}/2025-${folder}.*txt$`).test(path))
        .map((path) => basename(path, ".txt"))
        .toSorted();
    expect(ids("region-06")).toEqual(regional.split(" ").toSorted());
    expect(ids("headquarters")).toEqual(`${regional} ${departmental}`.split(" ").toSorted());
    expect(ids("region-07")).toEqual([]);
  });

  test("a manifest gives the digest of every file beside it", () => {
    const inFolders = books.outbox().filter((path) => path.split("/").length === 4);
    const listed = inFolders
      .filter((path) => path.endsWith("manifest-pas.csv"))
      .flatMap((path) =>
        parse(filed(path), { columns: true }).map(
          ({ file, sha256 }) => `${dirname(path)}/${file} ${sha256}`,
        ),
      );
    const found = inFolders
      .filter((path) => !path.includes("manifest"))
      .map((path) => `${path} ${createHash("sha256").update(filed(path)).digest("hex")}`);
    expect(found.length).toBeGreaterThan(50);
    expect(listed.toSorted()).toEqual(found.toSorted());
  });

  test("a region's reports and registers hold no other region's data", () => {
    const all = (office) =>
      books
        .outbox()
        .filter((path) => path.startsWith(office))
        .map(filed)
        .join("");
    expect(all("region-06")).toMatch(/VALID.*TEXAS/s);
    expect(all("region-06")).not.toMatch(/\bP[123]\b|LATE|LC1|Region 05|Detroit|0170/);
    expect(all("region-05")).not.toMatch(/TEXAS|Region 06|Dallas/);
    // The totals of Headquarters' batches take in both regions.
    expect(all("region-05")).not.toContain("Control totals");
    expect(all("region-06")).toContain("Control totals computed: count 1,");
  });
});

describe("special requests", () => {
  const requested = (day) =>
    books.outbox().filter((path) => path.includes(day) && path.endsWith(".txt"));
  const shown = (day) =>
    requested(day).map((path) => path.replace(/\/.*cycle-\d+-(requests\/...-)?/, " "));
  const codes = (outcomes) => outcomes.map(({ status, messages }) => messages[0]?.code ?? status);

  test("a region's cards get its own data, and the refusals a register", async () => {
    const cards = [
      { report: "006", distribution: "A" },
      { report: "011", distribution: "B", as_of: "2025-08-15" },
      { report: "006", distribution: "A" },
      { report: "006", distribution: "A", region: "05" },
      { report: "026", distribution: "A" },
    ].map((card) => ({ tac: "841", ...card }));
    const outcomes = await books.process(
      "2025-10-13",
      books.write("41.txt", writeBatch("6R1", cards)),
    );
    expect(codes(outcomes)).toEqual(["posted", "posted", "233", "261", "261"]);
    expect(shown("10-13").filter((name) => !name.endsWith("A96AQCA.txt"))).toEqual([
      "headquarters 3-CICA.txt",
      "region-06 A96AQCA-SR.txt",
      "region-06 VALID-SR.txt",
      "region-06 2-SOCA.txt",
      "region-06 3-CICA.txt",
    ]);
    const [status, refused, valid, projects] = requested("10-13")
      .filter((name) => !name.endsWith("A96AQCA.txt"))
      .map(filed);
    expect(status).toBe(await books.text("CICA", { asOf: "2025-08-15", region: "06" }));
    expect(projects).toBe(await books.text("SOCA", { asOf: "2025-10-13", region: "06" }));
    expect(refused).toMatch(/F 233.*F 261.*F 261/s);
    expect(valid).toContain("Accepted: 2 transactions");
  });

  test("Headquarters' rows may send a report to the region that it covers", async () => {
    const outcomes = await books.enter(
      "2025-10-14",
      `841 report=SNCA distribution=C region=05 project=P1
       841 report=CHCA distribution=C
       841 report=CHCA distribution=A region=05`,
    );
    expect(codes(outcomes)).toEqual(["posted", "posted", "244"]);
    expect(shown("10-14").filter((name) => !name.includes("-SR"))).toEqual([
      "headquarters 2-SNCA.txt",
      "headquarters 3-CHCA.txt",
      "region-05 2-SNCA.txt",
    ]);
  });
});

// This empties the outbox, so it comes last.
test("reports are kept unless a retention period has passed, and payment files always", async () => {
  const before = books.outbox();
  const dispose = (retentionDays, daysOn) =>
    disposeOfOldReports(
      { db: books.db, settings: { home: books.home, retentionDays }, log: createLog("silent") },
      new Date(Date.now() + daysOn * 86_400_000),
    );
  await dispose(undefined, 9999);
  await dispose(30, 29);
  expect(books.outbox()).toEqual(before);
  await dispose(30, 31);
  expect(books.outbox()).toEqual([expect.stringMatching(/^treasury.*spr$/)]);
  expect((await books.db.query("select from pipeline.output")).rowCount).toBe(1);
});
