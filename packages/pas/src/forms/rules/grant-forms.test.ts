import { describe, expect, test } from "vitest";
import { closeSeptember, closeYear, closingFund } from "../../closes/rules/closes.fixture.ts";
import { AREA, funded, funding, given } from "../../scenario.fixture.ts";
import { asked, balancesIn, fill, formOf, outcome } from "./forms.fixture.ts";

const CHICAGO = { from: "5" };
const OLD = { fund: "0162/2019" };
const invoice = (amount, more) => ({ amount, document: `INV-${amount}`, ...more });

const KINDS = [
  [
    "126",
    { consumption: "reservation", obligation_point: "reservation", last_stage: "reservation" },
  ],
  [
    "153",
    { consumption: "reservation", obligation_point: "reservation", last_stage: "obligation" },
  ],
  ["153", { consumption: "obligation", obligation_point: "obligation", last_stage: "obligation" }],
  ["176", { consumption: "reservation", obligation_point: "obligation", last_stage: "contract" }],
  ["176", { consumption: "contract", obligation_point: "reservation", last_stage: "contract" }],
];

describe.for(KINDS)("a program that awards by %s, %o", ([tac, program]) => {
  test("goes from its award to its closeout in one year", async () => {
    const office = funded({ program });
    const does = (...form) => outcome(office, ...form);
    expect(await does("award", { project: "p1", amount: "$1,000" })).toBe(`${tac}N 1000.00`);
    expect(await does("increase", { amount: "200" })).toBe(`${tac}F 200.00`);
    expect(await does("reduce", { amount: "100" })).toBe(`${tac}C 100.00`);
    expect(await does("pay", invoice("400"))).toBe("301 400.00");
    expect(await does("close-out", {})).toBe("refused MISSING all");
    expect(await does("close-out", { all: "yes" })).toBe(`${tac}CB, 901`);
    expect(office.balances()).toMatchObject({ reserved: "400.00", disbursed: "400.00" });
    expect(await does("increase", { amount: "1" })).toBe("barred");
    expect(await does("reopen", {})).toBe("902");
    expect(await does("increase", { amount: "1" })).toBe(`${tac}F 1.00`);
  });

  test("is recaptured in a later year", async () => {
    const office = funded({ program }).given(`${tac}N 1000`, `${tac}N 50 project=P2`, "301 400");
    office.on("2025-11-03");
    expect(await outcome(office, "reduce", { amount: "100" })).toBe(`${tac}D 100.00`);
    expect(await outcome(office, "reduce", { all: "yes" })).toBe(`${tac}DB`);
    expect(await outcome(office, "reduce", { all: "yes" }, { project: "P2" })).toBe(`${tac}DF`);
    expect(office.balances(AREA).subassigned).toBe("9350.00");
  });
});

describe("stages that stand apart", () => {
  test("an increase uses what is reserved before it reserves more", async () => {
    const office = given("126N 500");
    expect(await outcome(office, "increase", { amount: "300" })).toBe("153 300.00, 176 300.00");
    expect(await outcome(office, "increase", { amount: "300" })).toBe(
      "101 100.00, 126 100.00, 153 300.00, 176 300.00",
    );
  });

  test("a reduction comes off the latest stage that has anything unpaid", async () => {
    const office = given("176N 400", "301 400", "126F 100", "101 30");
    expect(await outcome(office, "reduce", { amount: "100" })).toBe("126C 100.00");
    expect(await outcome(office, "reduce", { amount: "10" })).toBe("101R 10.00");
    expect(await outcome(office, "close-out", { all: "yes" })).toBe("176CB, 901");
    expect(await outcome(given("101 30"), "close-out", { all: "yes" })).toBe("101R 30.00, 901");
  });

  test("a blank amount never means everything", async () => {
    const office = given("176N 400");
    expect(await outcome(office, "reduce", {})).toBe("refused INVALID amount");
    expect(await outcome(office, "reduce", { amount: "1", all: "yes" })).toBe(
      "refused INVALID amount",
    );
    expect(await outcome(office, "reduce", { amount: "401" })).toMatch(/^refused 066 amount/);
  });
});

describe("a payment", () => {
  test("shows its balances, its payee and its fee", async () => {
    const trial = await fill(given("176N 1000"), "pay", invoice("400", { fee: "25" }));
    expect(balancesIn(trial)).toEqual([
      "Grant P1: Contracted 1000.00 1000.00",
      "Grant P1: Disbursed 0.00 400.00",
      "Grant P1: Left to pay 1000.00 600.00",
      "Area 05-01: Available to award 9000.00 9000.00",
    ]);
    expect(trial.steps).toEqual([{ says: "Pay $400.00, keeping back $25.00", tac: "301" }]);
    expect(trial.notes[0]).toBe("The payee is City of Gary, by check to 401 Broadway, Gary, IN.");
  });

  test.for([
    [{ amount: "1000.01" }, "067 amount"],
    [{ amount: "-5" }, "INVALID amount"],
    [{ amount: "1.005" }, "INVALID amount"],
    [{ amount: "1,00" }, "INVALID amount"],
    [{ amount: "400", document: "inv 400" }, "290 document"],
    [{ document: "" }, "MISSING document"],
    [{ document: "=1+1" }, "INVALID document"],
    [{ document: "A\nB" }, "INVALID document"],
    [{ date: "2025-09-16" }, "098 date"],
    [{ date: "2025-02-30" }, "INVALID date"],
    [{ schedule: "7" }, "106 schedule"],
  ])("is refused with %o", async ([answers, why]) => {
    const office = given("176N 1000", "301 400 document=INV-400");
    expect(await outcome(office, "pay", invoice("5", answers))).toBe(`refused ${why}`);
  });

  test("by a region with no station is one that it made by hand", async () => {
    const office = given("176N 1000");
    expect(await outcome(office, "pay", invoice("5"), CHICAGO)).toBe("refused MISSING schedule");
    const byHand = invoice("5", { schedule: "P50001" });
    expect(await outcome(office, "pay", byHand, CHICAGO)).toBe("301 5.00");
    expect(office.pay()).toEqual([]);
  });

  test("is not made for a program that is paid elsewhere", async () => {
    const office = funded({ program: { paid_elsewhere: "yes" } }).given("176N 10");
    expect(await outcome(office, "pay", invoice("5"))).toBe("barred");
  });
});

test("a letter of credit rises, is drawn on and falls with its grant", async () => {
  const office = funded({ program: { letters_of_credit: "yes" } });
  const does = (...form) => outcome(office, ...form);
  const letter = "L1";
  expect(await does("award", { project: "P1", amount: "900", letter_of_credit: letter })).toBe(
    "176N 900.00, 276 900.00",
  );
  expect(await does("increase", { amount: "100", letter })).toBe("176F 100.00, 276 100.00");
  expect(await does("pay", invoice("300"))).toBe("refused MISSING letter");
  expect(await does("pay", invoice("300", { letter }), CHICAGO)).toBe("376 300.00");
  expect(await does("reduce", { amount: "50", letter })).toBe("276R 50.00, 176C 50.00");
  expect(await does("close-out", { all: "yes" })).toBe("276R 650.00, 176CB, 901");
  expect(office.pay()).toEqual([]);
});

test("units are counted with an award, and taken off when it is cancelled", async () => {
  const office = funded({ program: { units: "yes", requires: "project_name federal" } });
  const award = { project: "P1", amount: "10", units: "12", project_name: "Pier" };
  expect(await outcome(office, "award", award)).toBe("refused MISSING federal");
  expect(await outcome(office, "award", { ...award, federal: "1" })).toBe("176N 10.00, 195");
  expect(await outcome(office, "reduce", { all: "yes" })).toBe("195R, 176CF");
});

describe("what is owed", () => {
  test("a second bill changes the open one, and a refund bills what was not", async () => {
    const office = given("176N 1000", "301 400");
    const does = (...form) => outcome(office, ...form);
    expect(await does("refund", invoice("10"))).toBe("401 10.00, 411 10.00");
    expect(await does("bill", { amount: "100" })).toBe("401 100.00");
    office.daysLater(3);
    expect(await does("bill", { amount: "20", change: "raise" })).toBe("403 20.00");
    expect(await does("bill", { amount: "70", change: "lower" })).toBe("403R 70.00");
    expect(await does("refund", invoice("30"))).toBe("411 30.00");
    expect(await does("refund", invoice("25"))).toBe("403 5.00, 411 25.00");
    expect(office.balances()).toMatchObject({ disbursed: "335.00", contracted: "935.00" });
    expect(await does("refund", invoice("336"))).toBe("refused 273 amount");
    await does("bill", { amount: "1" });
    expect(await does("close-out", { all: "yes" })).toBe("refused 287");
  });
});

describe("moving a charge", () => {
  const paid = () => {
    const office = given("176N 1000", "176N 500 project=P2", "301 400 document=A");
    office.given("082R 100", "080R 100", "080 100 region=06");
    office.given("082 100 region=06", "176N 100 region=06 project=FAR").pay();
    return office;
  };

  test("asks only where to, if one payment has gone", async () => {
    const office = paid().given("301 7 document=DUE");
    expect(await outcome(office, "move", { to_project: "P2", amount: "150" })).toBe("330 150.00");
    const rest = await fill(office, "move", { to_project: "P2" });
    expect(balancesIn(rest)).toContain("Grant P2: Disbursed 150.00 400.00");
    expect(await outcome(office, "move", { to_project: "P2" })).toBe("barred");
  });

  test("finds no other region's grant for a region", async () => {
    const answers = { to_project: "FAR", amount: "1" };
    expect(await outcome(paid(), "move", answers, CHICAGO)).toBe("refused INVALID to_project");
    expect(await outcome(paid(), "move", answers)).toBe("330 1.00");
  });
});

describe("the payee", () => {
  const BANK = { routing: "123456780", bank_account: "0012345" };
  const stored = ({ books }) => books.addresses.get("P1|CDB");

  test("changes only what was changed, and keeps an account that was not typed again", async () => {
    const office = given("176N 10");
    expect(await outcome(office, "payee", {})).toBe("refused INVALID");
    await fill(office, "payee", BANK);
    const { entry, notes, questions } = await fill(office, "payee", { name: '-Gary, "the" city' });
    expect(Object.keys(entry.rows[0])).not.toContain("city");
    expect(JSON.stringify([notes, questions])).not.toContain(BANK.bank_account);
    expect(stored(office).primary).toMatchObject({ ...BANK, name: '-Gary, "the" city' });

    expect(await outcome(office, "payee", { routing: "021000021" })).toBe(
      "refused INVALID bank_account",
    );
    await fill(office, "payee", { routing: "" });
    expect(stored(office).primary).not.toHaveProperty("bank_account");
  });

  test("waits for a second person, and takes no other change meanwhile", async () => {
    const office = funded({ controls: ["two-person"] }).given("176N 10");
    const { warnings } = await fill(office, "payee", BANK, CHICAGO);
    expect(warnings).toMatchObject([{ code: "PAYEE-WAITS" }]);
    expect(await outcome(office, "payee", { name: "Other" })).toBe("barred");
  });

  test("that another region filed is shown to nobody, and keeps nothing of it", async () => {
    const office = given(
      "176N 10",
      "703",
      "701 region=06 from=6 routing=123456780 bank_account=77",
    );
    expect(await outcome(office, "payee", {}, CHICAGO)).toBe("barred");
    expect(formOf(office, "payee")[0].questions.filter(({ value }) => value)).toEqual([]);
    const answers = { name: "Ours", address: "1 Main", city: "Gary", state: "IN", zip: "46402" };
    await fill(office, "payee", answers);
    expect(stored(office).primary).toEqual({ ...answers, region: "05", area: "01" });
    expect(office.given("301 5").pay()).toEqual(["P1 5.00"]);
  });
});

describe("an expired fund", () => {
  test("pays, recaptures, and is adjusted upward by Headquarters alone", async () => {
    const office = closingFund();
    const does = (name, answers, from) => outcome(office, name, answers, { ...OLD, from });
    expect(await does("award", { project: "P2", amount: "1" })).toBe("barred");
    expect(await does("distribute", { allot: "1" })).toBe("barred");
    expect(await does("pay", invoice("50"))).toBe("301 50.00");
    expect(await does("increase", invoice("60"), "5")).toBe("barred");
    expect(await does("increase", invoice("401"))).toBe("refused EXPIRED-BALANCE amount");
    expect(await does("increase", invoice("60"))).toBe("178 60.00");
    expect(await does("reduce", { amount: "10" }, "5")).toBe("176D 10.00");
  });

  test("still contracts for what it obligated", async () => {
    const office = closingFund().given("176R 200 year=9");
    const does = (amount, from) => outcome(office, "increase", invoice(amount), { ...OLD, from });
    expect(await does("150", "5")).toBe("176 150.00");
    expect(await does("80", "5")).toBe("refused INVALID amount");
    expect(await does("80")).toBe("176 50.00, 178 30.00");
  });
});

test("a closed fund's bill is paid from a current one, and its refund goes to Treasury", async () => {
  const office = closeSeptember(closingFund(), 2024);
  closeYear(office.books);
  office.on("2025-10-06").given(funding("10000", "year=6"));
  expect(asked(office, "pay", OLD)).not.toContain("to_fund");
  expect(await outcome(office, "pay", invoice("40"), { ...OLD, ...CHICAGO })).toBe("barred");
  expect(await outcome(office, "pay", invoice("101"), OLD)).toBe("refused ONE-PERCENT amount");
  expect(await outcome(office, "pay", invoice("40"), OLD)).toBe("179 40.00, 301 40.00");
  expect(office.pay()).toEqual(["P1 40.00"]);
  expect(await outcome(office, "bill", { amount: "9" }, OLD)).toBe("401 9.00");
  expect(await outcome(office, "bill", { amount: "2", change: "lower" }, OLD)).toBe("403R 2.00");
  expect(await outcome(office, "refund", invoice("12"), OLD)).toBe("411 12.00");
  for (const name of ["increase", "reduce", "move", "reopen"])
    expect(await outcome(office, name, {}, OLD), name).toBe("barred");
});

test("a field that the books' own TAC table requires is asked for", async () => {
  const required = "program amount date allotment region area project document federal";
  const tacs = [{ tac: "176", title: "Contract", rule: "contract", suffixes: "N F", required }];
  const office = funded({ tables: { tacs: [{ ...tacs[0], optional: "year" }] } });
  const award = { project: "P1", amount: "10" };
  expect(await outcome(office, "award", award)).toBe("refused MISSING document, MISSING federal");
  expect(await outcome(office, "award", { ...award, document: "A", federal: "2" })).toBe(
    "176N 10.00",
  );
  expect(await outcome(office, "increase", invoice("5"))).toBe("176F 5.00");
});
