import { describe, expect, test } from "vitest";
import { agency, AREA, FUND, funded, funding, PROGRAM } from "../../scenario.fixture.ts";
import { closeSeptember, closeYear, closingFund } from "./closes.fixture.ts";

const OLD = { fund: "0162/2019" };
const RECEIPTS = "3200/R";

describe("a fund that closes", () => {
  test("does not reverse a payment again that a mistyped reversal has left waiting", () => {
    const office = closingFund().given(
      "301 300 year=9 document=DUE",
      "301R 300 year=9 document=DEU",
    );
    closeSeptember(office, 2024);
    expect(office.balances(OLD).disbursed).toBe("100.00");
    expect(office.ledger(OLD.fund)).toMatchObject({ 435000: "-900.00" });
    expect(office.pay()).toEqual([]);
  });

  test("leaves due, and unpaid, the part of a payment that was refunded before it left", () => {
    const office = closingFund().given(
      "301 300 year=9 document=DUE",
      "401 150 year=9",
      "411 150 year=9",
    );
    closeSeptember(office, 2024);
    expect(office.balances(OLD).disbursed ?? "0.00").toBe("0.00");
    expect(office.payments()).toEqual(["PAID scheduled", "DUE due"]);
    expect(office.pay()).toEqual(["P1 waits"]);
    expect(office.brokenTiePoints()).toEqual([]);
  });

  test("withdraws what was due, cancels its orders, and gives the rest back", () => {
    const office = closingFund().given("301 50 year=9 document=DUE amount_2=5");
    closeSeptember(office, 2024);
    expect(office.payments()).toEqual(["PAID scheduled", "DUE withdrawn"]);
    expect(office.pay()).toEqual([]);
    expect(office.ledger(OLD.fund)).toMatchObject({ 435000: "-900.00", 487100: "500.00" });
    expect(office.balances(OLD)).toMatchObject({ contracted: "100.00", disbursed: "100.00" });
    expect(office.balances({ ...OLD, ...AREA }).subassigned).toBe("100.00");
    expect(closeYear(office.books).merged).toEqual([]);
    expect(office.ledger(OLD.fund)).toEqual({});
    office.follows(`
      301 1 year=9                    | refused FUND-CLOSED
      301 1 year=9 schedule=PH0001    | refused FUND-CLOSED
      178 1 year=9                    | refused FUND-CLOSED
      020 1 year=9                    | refused FUND-CLOSED
      902 year=9                      | refused FUND-CLOSED
      901 year=9                      | posts`);
  });

  test("cancels what a letter of credit had left", () => {
    const office = closingFund({ program: { letters_of_credit: "yes" } });
    office.given("276 300 year=9 letter_of_credit=L1", "376 20 year=9 letter_of_credit=L1");
    closeSeptember(office, 2024);
    expect(office.balances(OLD)).toMatchObject({
      letter_authorized: "20.00",
      contracted: "120.00",
    });
    expect(office.brokenTiePoints()).toEqual([]);
  });

  test("sends nothing in October while September is still open", () => {
    const office = closingFund().given("301 50 year=9").daysLater(16);
    expect(office.pay().until).toEqual([expect.stringContaining("closed on 2024-09-30")]);
    office.follows(`
      301 1 year=9 date=2024-09-29                 | refused FUND-CLOSED
      301 1 year=9 date=2024-09-29 schedule=PH0001 | posts`);
  });

  test("that was never cancelled can only be wound down, until the next September", () => {
    const office = closingFund().given("301 50 year=9 document=DUE").on("2026-02-02");
    expect(office.pay()).toEqual(["P1 waits"]);
    office.follows(`
      301 1 year=9   | refused FUND-CLOSED
      178 1 year=9   | refused FUND-CLOSED
      176D 10 year=9 | posts`);
    expect(closeSeptember(office, 2026).ledger(OLD.fund)[435000]).toBe("-900.00");
  });

  test("passes its receivables and late collections to miscellaneous receipts", () => {
    const office = closeSeptember(closingFund().given("401 30 year=9"), 2024);
    closeYear(office.books);
    expect(office.ledger(RECEIPTS)).toEqual({ 131000: "30.00", 298000: "-30.00" });
    office.follows(`
      411 45 year=9 schedule=PH9001 | posts TO-TREASURY
      411R 46 year=9                | refused 251
      411R 5 year=9                 | posts TO-TREASURY`);
    expect(office.ledger(RECEIPTS)).toMatchObject({ 101000: "40.00", 131000: "5.00" });
    expect(office.ledger(OLD.fund)).toEqual({});
    closeYear(closeSeptember(office, 2025).books);
    expect(office.ledger(RECEIPTS)).toEqual({ 131000: "5.00", 298000: "-5.00" });
  });

  test("has its late bills borne by a current fund, within both limits", () => {
    const office = closeSeptember(closingFund(), 2024).on("2025-10-06");
    office.given(funding("50000", "year=6"), funding("100000")).follows(`
      179 501 year=9 to_year=6            | refused ONE-PERCENT
      179 400 year=9 to_year=6            | posts
      179 101 year=9 to_year=6            | refused ONE-PERCENT
      179 501 year=9 to_year=X            | refused CLOSED-BALANCE
      179R 100 year=9 to_year=6           | posts
      179 600 year=9 to_year=X            | posts
      179 1 year=6 to_year=X              | refused LATE-BILL
      179 1 year=9 to_year=X project=NONE | refused 032
      301 301 year=6                      | refused 067
      301 300 year=6                      | posts`);
    expect(office.pay()).toEqual(["P1 300.00"]);
  });

  test("passes its award's FAIN and object class to a late bill, but not its DEFC", () => {
    const office = closeSeptember(closingFund(), 2024).on("2025-10-06");
    office.given(funding("100000"), "190 year=9 fain=B-1 object_class=410 defc=L");
    const { fain, object_class, defc } = office.given("179 100 year=9 to_year=X").facts();
    expect([fain, object_class, defc]).toEqual(["B-1", "410", undefined]);
  });
});

describe("with yearly apportionment", () => {
  const yearly = (program) => funded({ controls: ["yearly-apportionment"], program });

  test("what was not obligated lapses, and waits for a new apportionment", () => {
    const office = yearly().given("176N 3000", "126N 500 project=P2", "024 70", "030 70", "032 20");
    closeSeptember(office, 2025);
    expect(office.ledger()).toMatchObject({ 445000: "-7000.00", 480100: "-3000.00" });
    expect(Object.keys(office.ledger()).filter((account) => /^4(21|5|6|7)/.test(account))).toEqual(
      [],
    );
    expect(office.balances({ project: "P2" })).toEqual({ prevalidated: "500.00" });
    office.follows(`
      126 1 project=P2 | refused 038
      040 1            | refused 010
      301 100          | posts`);
    office.given(funding("500").slice(2)).when("126 500 project=P2").posts();
  });

  test.for(["subassignment", "assignment", "program", "allotment", "apportionment"])(
    "a recovery or refund waits too, where projects draw on the %s",
    (control) => {
      const office = closeSeptember(yearly({ control }).given("176N 3000", "301 900"), 2025);
      office.given("176D 200", "401 50", "411 50");
      expect(office.ledger()[445000]).toBe("-7250.00");
      expect(office.balances(FUND).apportioned).toBe("2750.00");
      expect(office.when("176N 1 project=P3").status).not.toBe("posted");
      office.deleteWaiting();
      office.follows("411R 50 | posts");
      expect(office.balances(PROGRAM).allotted).toBe("2800.00");
    },
  );

  test("an exempt fund keeps its distribution, in its own account", () => {
    const appropriations = [{ appropriation: "0162", year: "X", title: "Fund", exempt: "yes" }];
    const office = agency({ controls: ["yearly-apportionment"], tables: { appropriations } });
    closeSeptember(office.given(funding("100"), "176N 30"), 2025);
    expect(office.ledger()).toMatchObject({ 462000: "-70.00" });
    office.when("176N 70 project=P2").posts();
  });
});

test("a transfer is of an old balance once the year of the appropriation has passed", () => {
  const tables = {
    appropriations: [{ appropriation: "0170", year: "X", title: "Other" }],
    programs: [{ program: "UDA", appropriation: "0170" }],
  };
  const office = agency({ tables }).given("010 100", "020 100", "050 10 to_program=UDA");
  office.on("2025-10-06").given("050 20 to_program=UDA");
  expect(office.ledger("0170/X")).toMatchObject({ 417000: "10.00", 419000: "20.00" });
});
