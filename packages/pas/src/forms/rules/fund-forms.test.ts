import { expect, test } from "vitest";
import { agency, funded } from "../../scenario.fixture.ts";
import { asked, balancesIn, fill, outcome } from "./forms.fixture.ts";

const CHICAGO = { from: "5" };
const NEW_MONEY = { appropriated: "1000", apportioned: "900" };
const RECEIVED = "010 1000.00, 020 1000.00, 030 900.00";

test("a new appropriation goes down to the areas in one form", async () => {
  const office = agency();
  const answers = { ...NEW_MONEY, area_05_01: "100", area_05_02: "200", region_06: "50" };
  expect(await outcome(office, "distribute", answers)).toBe(
    `${RECEIVED}, 040 350.00, 080 300.00, 082 100.00, 082 200.00, 080 50.00`,
  );
  expect(await outcome(office, "distribute", { area_06_01: "80" })).toBe(
    "040 30.00, 080 30.00, 082 80.00",
  );
  expect(await outcome(office, "distribute", { area_05_01: "521" })).toBe(
    "refused 010 apportioned",
  );
  expect(await outcome(office, "distribute", { allot: "521" })).toBe("refused 010 allot");
  expect(await outcome(office, "distribute", {})).toBe("refused INVALID");
});

test("a distribution shows what each level has not handed down", async () => {
  const trial = await fill(agency(), "distribute", { ...NEW_MONEY, allot: "30", region_05: "100" });
  expect(balancesIn(trial)).toEqual([
    "Fund 086-X-0162-000: Received 0.00 1000.00",
    "Fund 086-X-0162-000: Apportioned 0.00 900.00",
    "Fund 086-X-0162-000: Not yet allotted 0.00 770.00",
    "Program CDB: Allotted 0.00 130.00",
    "Program CDB: Not yet assigned 0.00 30.00",
    "Region 05: Assigned 0.00 100.00",
    "Region 05: Not yet subassigned 0.00 100.00",
  ]);
});

test("a region moves its own funds between its areas, and sees nothing above them", async () => {
  const office = funded();
  expect(asked(office, "distribute", CHICAGO)).toEqual([
    "document",
    "date",
    "area_05_01",
    "area_05_02",
  ]);
  const trial = await fill(office, "distribute", { area_05_01: "-40", area_05_02: "30" }, CHICAGO);
  expect(trial.steps.map(({ tac }) => tac)).toEqual(["082R", "082"]);
  expect(balancesIn(trial)).toEqual([
    "Region 05: Assigned 10000.00 10000.00",
    "Region 05: Not yet subassigned 0.00 10.00",
    "Area 05-01: Subassigned 10000.00 9960.00",
    "Area 05-01: Available to award 10000.00 9960.00",
    "Area 05-02: Subassigned 0.00 30.00",
    "Area 05-02: Available to award 0.00 30.00",
  ]);
  expect(await outcome(office, "distribute", { area_05_02: "11" }, CHICAGO)).toBe(
    "refused 013 area_05_02",
  );
  expect(await outcome(office, "distribute", {}, { from: "6" })).toBe("barred");
});

test("Headquarters moves funds from one region to another", async () => {
  const answers = { area_05_01: "-40", region_05: "-40", area_06_01: "40" };
  expect(await outcome(funded(), "distribute", answers)).toBe(
    "082R 40.00, 080R 40.00, 080 40.00, 082 40.00",
  );
});

test.for([
  ["subassignment", { area_05_01: "500" }, ", 040 500.00, 080 500.00, 082 500.00", "038"],
  ["assignment", { region_05: "500" }, ", 040 500.00, 080 500.00", "039"],
  ["program", { allot: "500" }, ", 040 500.00", "040"],
  ["allotment", { allot: "500" }, ", 040 500.00", "041"],
  ["apportionment", {}, "", "042"],
])("a program that draws on the %s is funded that far", async ([control, down, steps, code]) => {
  const office = agency({ program: { control } });
  expect(await outcome(office, "award", {})).toBe("barred");
  expect(await outcome(office, "distribute", { ...NEW_MONEY, ...down })).toBe(RECEIVED + steps);
  const award = (amount) => ["award", { project: "P1", amount, area: "05-01" }, CHICAGO];
  expect(await outcome(office, ...award("901"))).toBe(`refused ${code} amount`);
  const { balances } = await fill(office, ...award("500"));
  expect(office.balances().contracted).toBe("500.00");
  expect(balances.filter(({ of }) => !/^(Grant|Area|Region) /.test(of))).toEqual([]);
  expect(await outcome(office, ...award("1"))).toBe("refused INVALID project");
});

test("a program's limitations are set with its funds", async () => {
  const areas = [{ region: "05", area: "01", name: "Gary", state: "IN" }];
  const office = agency({
    program: { limitations: "program region area state" },
    tables: { areas },
  });
  const limits = { limit_program: "90", limit_05: "80", limit_05_01: "70", limit_IN: "60" };
  await fill(office, "distribute", { ...NEW_MONEY, area_05_01: "100", ...limits });
  expect(await outcome(office, "award", { project: "P1", amount: "61" })).toMatch(
    /^refused \d+ amount$/,
  );
  expect(await outcome(office, "award", { project: "P1", amount: "60" })).toBe("176N 60.00");
});

test("a warrant takes the place of a continuing resolution", async () => {
  const office = agency().given("010 300", "015 200");
  const { entry } = await fill(office, "distribute", { appropriated: "1000" });
  expect(entry.rows).toMatchObject([{ amount: 700_00n }, { amount: 1000_00n, amount_2: 200_00n }]);
});

test("an award asks for its office only where there is a choice, and can file its payee", async () => {
  const office = funded();
  expect(asked(office, "award")).not.toContain("area");
  office.given("082R 100", "082 100 area=02");
  const payee = { name: "Hammond", address: "1 Main", city: "Hammond", state: "IN", zip: "46320" };
  const award = { project: "P2", amount: "100", fain: "B-1", ends: "2027-01-31", ...payee };
  expect(await outcome(office, "award", award)).toBe("refused MISSING area");
  expect(await outcome(office, "award", { ...award, area: "05-02", amount: "101", zip: "A" })).toBe(
    "refused 038 amount, 122 zip",
  );
  expect(await outcome(office, "award", { ...award, area: "05-02" })).toBe("176N 100.00, 701");
  expect(office.facts({ project: "P2" })).toMatchObject({ fain: "B-1", ends: "2027-01-31" });
});

test("each fund of an account is told from the others, however alike their symbols", async () => {
  const fund2025 = { appropriation: "0162", year: "5", fiscal_year: "2025", title: "Grants" };
  const appropriations = [
    fund2025,
    { ...fund2025, available_through: "2027", qualifier: "2027", symbol: "086-2025/2027-0162-000" },
    { ...fund2025, qualifier: "069", symbol: "069-086-2025/2025-0162-000" },
  ];
  const office = agency({ tables: { appropriations } });
  expect(office.books.tables.funds.size).toBe(4);
  for (const fund of office.books.tables.funds.keys()) {
    await fill(office, "distribute", { ...NEW_MONEY, area_05_01: "9" }, { fund });
    await fill(office, "award", { project: "P1", amount: "4" }, { fund });
    await fill(office, "increase", { amount: "1" }, { fund });
    expect(office.balances({ fund }).contracted, fund).toBe("5.00");
  }
});
