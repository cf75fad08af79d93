import { defaultRows } from "@fundline/shared";
import { describe, expect, test } from "vitest";
import { agency, AREA, funded, funding, PROGRAM, REGION } from "../../scenario.fixture.ts";
import { RULEBOOK, TABLES } from "../../subjects.ts";
import { brokenReferences } from "../../tables/references.ts";
import { closeMonth, closeYear, recurringRows, repeating } from "./closes.fixture.ts";
import { whyChartCannotClose } from "./refusals.ts";

function closed(office) {
  closeMonth(office.books);
  return closeYear(office.books);
}

describe("year-end's drop", () => {
  const LATER = "date=2025-09-29";
  const keptOf = (...lines) => {
    const office = funded().given("176N 100", "301 10 document=A");
    office.enter(lines);
    closed(office);
    return [...office.books.recycle.values()].map(({ line }) => lines[line - 2]);
  };

  test.for([
    [`301 5 ${LATER}`],
    ["301 999 date=2025-10-01"],
    ["301 10 document=A date=2025-09-01"],
    [`176N 5 project=P2 ${LATER}`, `301 5 project=P2 ${LATER}`],
    ["310 10 count=2", "311 4", `311 6 ${LATER}`],
    ["310 999 count=2", "311 989", "311 10 document=A date=2025-09-01"],
  ])("keeps %s", (lines) => {
    expect(keptOf(...lines)).toEqual(lines);
  });

  test.for([["301 999"], [`301 999 ${LATER}`], ["310 999 count=2", "311 993", `311 6 ${LATER}`]])(
    "drops %s",
    (lines) => {
      expect(keptOf(...lines)).toEqual([]);
    },
  );

  test("keeps a voucher's line, and the inactive project that it names", async () => {
    const office = funded().given("176N 10", "301 10", "176N 5 project=P2", "176CF project=P2");
    const line = "L01,301,CDB,P1,V1,7.00,2025-09-15";
    await office.file(`batch,tac,program,project,document,amount,date\n${line}\n`, "L");
    expect(closed(office).dropped).toEqual([]);
    expect([office.facts().purgedIn, office.facts({ project: "P2" }).purgedIn]).toEqual([
      undefined,
      2025,
    ]);
  });
});

test.for([
  [["301 100"], "1000.00"],
  [["176C 200", "301 800"], "800.00"],
  [["301 100", "176CB"], undefined],
  [["301 100", "176C 900"], undefined],
  [["301 100", "401 40", "411 40", "176CB", "411R 40"], undefined],
  [["301 100", "176CB", "176F 300"], "300.00"],
])("a $1,000 grant that has had %s recurs for %s", ([since, amount]) => {
  const { books } = funded({ program: { recurring: "yes" } }).given("176N 1000", since);
  expect(recurringRows(books, "HZZ").map(([, , row]) => row.amount)).toEqual(
    amount ? [amount] : [],
  );
});

describe("a recurring contract that waits", () => {
  const appropriations = [4, 5, 6].map((year) => ({
    appropriation: "0162",
    year: `${year}`,
    fiscal_year: `202${year}`,
    title: "A",
  }));
  const recurring = () => funded({ program: { recurring: "yes" }, tables: { appropriations } });
  const held = (office) => office.waiting().map((line) => line.includes("GRANT-CHANGED"));

  test.for([
    ["176DB", [true]],
    ["176D 900", [true]],
    ["176DB; 176F 5", [true]],
    ["082 2000 area=02; 176F 1 area=02", [true]],
    ["176D 899; 301 1", []],
    ["176RF 900", []],
    ["176DF project=P2", []],
  ])("after %s is held: %s", ([since, expected]) => {
    const office = recurring().given("176N 1000", "301 100", "176N 9 project=P2");
    repeating(office.given(funding("2000").slice(0, 5)), "176F 1000").given(since.split(";"));
    expect(held(office)).toEqual(expected);
  });

  test.for([
    ["176DF year=5", [true]],
    ["176DF year=4", []],
    ["176DF", []],
  ])("for next year's fund, after %s is held: %s", ([since, expected]) => {
    const office = recurring().on("2024-09-15").given(funding("9", "year=4"), "176N 9 year=4");
    office.on("2025-09-15").given(funding("9", "year=5"), "176N 9 year=5", "176N 9");
    repeating(office, "176N 9 year=6").given(since).given(funding("9", "year=6"));
    expect(held(office)).toEqual(expected);
  });

  test("is not held by a cancellation before the close, and holds up no award by hand", () => {
    const office = recurring().given("176N 9", "176CF", "176N 5");
    expect(repeating(office, "176F 5").enter().released).toHaveLength(1);
    office.given("176DF").when("176N 7 date=2025-10-01").posts();
  });
});

describe("the merge", () => {
  const M = { fund: "0162/M" };
  const appropriations = [
    {
      appropriation: "0162",
      year: "2",
      fiscal_year: "1982",
      available_through: "1983",
      title: "A",
    },
    { appropriation: "0162", year: "3", fiscal_year: "1983", title: "B" },
    { appropriation: "0162", year: "M", title: "Merged" },
  ];
  /** Year 2's funds are in region 5, and year 3's where `place` says. */
  function twoYears(place = "", program = {}) {
    const [region = "", area = ""] = place.split(" ");
    const steps = program.control ? 5 : 6;
    return agency({ today: "1983-09-15", program, tables: { appropriations } }).given(
      funding("1000", "year=2").slice(0, steps),
      funding("1000", "year=3").slice(0, 4),
      [`080 1000 year=3 ${region}`, `082 1000 year=3 ${region} ${area}`].slice(0, steps - 4),
      "701",
    );
  }
  const merge = (office) => {
    const result = closed(office.on("1985-09-30"));
    expect(office.brokenTiePoints()).toEqual([]);
    return result;
  };

  test("leaves a fund whose spending limitation binds, and spreads it to no other", () => {
    const office = twoYears().given(
      "176N 900 year=2 project=P2",
      "070 100 year=2",
      "176N 900 year=3",
    );
    expect(merge(office)).toMatchObject({
      merged: ["0162/1983"],
      left: { "0162/1982": expect.stringContaining("spending limitation") },
    });
    office.when("301 900 year=M").posts();
  });

  test("lets a limitation lapse that holds nothing up", () => {
    const office = twoYears().given(
      "176N 100 year=2 project=P2",
      "072 100 year=2",
      "176N 900 year=3",
    );
    expect(merge(office).left).toEqual({});
    office.when("301 900 year=M").posts();
  });

  test("raises the M account's own limitation by what arrives", () => {
    const office = twoYears().given("176N 900 year=3", funding("5", "year=M"), "070 5 year=M");
    merge(office);
    expect(office.balances({ ...M, ...PROGRAM }).program_spending).toBe("905.00");
  });

  test("does not hand a live grant to the region that has its number in M", () => {
    const office = twoYears("region=06").given("176N 100 year=2", "176N 900 year=3 region=06");
    expect(merge(office).left).toEqual({ "0162/1983": expect.stringContaining("region 05") });
  });

  test("sends a finished project's assignment after it", () => {
    const office = twoYears("region=06", { control: "assignment" }).given(
      "176N 1000 year=2",
      "176N 900 year=3 region=06",
      "301 900 year=3 region=06 schedule=PH0001",
    );
    expect(merge(office).left).toEqual({});
    expect(office.balances({ ...M, ...REGION })).toMatchObject({
      assigned: "1900.00",
      reserved: "1900.00",
    });
    expect(office.balances({ ...M, ...REGION, region: "06" })).toEqual({ assigned: "100.00" });
  });

  test("takes from an overdrawn area no more than it has", () => {
    const office = twoYears(" area=02").given("176N 100 year=2", "176NX 1500 year=3 area=02");
    merge(office);
    expect(office.balances({ ...M, ...AREA, area: "02" })).toEqual({});
  });

  test("lets a collection be reversed in M as it was made", () => {
    const office = twoYears().given(
      "176N 900 year=3",
      "301 500 year=3",
      "401 90 year=3",
      "411 40 year=3",
    );
    merge(office.on("1983-10-06").given("411 50 year=3"));
    office.follows("411R 90 year=M | posts");
    expect(office.balances({ ...M, ...PROGRAM }).assigned).toBe("2000.00");
  });

  test("leaves a fund that a kept transaction names", () => {
    const office = twoYears().given("176N 100 year=2").on("1985-09-24");
    office.when("301 50 year=2 date=1985-09-29").isRefused("098");
    expect(merge(office).merged).toEqual(["0162/1983"]);
  });
});

test.for(["201000", "103000", "127500", "465000"])("a close needs account %s", (account) => {
  const rows = { ...defaultRows(TABLES) };
  const before = rows.accounts.find((row) => row.account === account);
  rows.accounts = rows.accounts.filter((row) => row !== before);
  expect(
    brokenReferences("accounts", [{ line: 2, key: account, before }], rows, RULEBOOK),
  ).toHaveLength(1);
  expect(whyChartCannotClose(agency({ without: [account] }).books.tables)).toContain(account);
});
