import { describe, expect, test } from "vitest";
import { agency, FUND, MEDIA } from "../../scenario.fixture.ts";

const tables = {
  appropriations: [
    { appropriation: "0170", year: "X", title: "Action Grants" },
    { appropriation: "0170", year: "4", fiscal_year: "2024", title: "Action Grants" },
  ],
  programs: [{ program: "UDA", appropriation: "0170" }],
};

describe.each(MEDIA)("on %s", (medium) => {
  test("a warrant takes the place of a continuing resolution without adding to it", () => {
    const books = agency({ medium }).follows(`
      015 300                 | posts
      030 300                 | posts
      040 300                 | posts
      030 0.01                | refused 005
      015R 0.01               | refused 003
      010 1000                | posts
      020 1000 amount_2=301   | refused 003
      020 200 amount_2=300    | refused 007 003
      020 1000 amount_2=300   | posts
      030 700.01              | refused 005`);
    expect(books.balances(FUND)).toEqual({
      authorized: "1000.00",
      realized: "1000.00",
      apportioned: "300.00",
      allotted: "300.00",
    });
    expect(books.ledger()).toEqual({
      101000: "1000.00",
      310100: "-1000.00",
      411900: "1000.00",
      445000: "-700.00",
      461000: "-300.00",
    });
  });

  test("a reimbursement is apportioned when anticipated, and allotted only once it has come", () => {
    const books = agency({ medium }).follows(`
      024 500     | posts
      030 500     | posts
      040 0.01    | refused 010
      025 200     | posts
      040 200.01  | refused 010
      040 200     | posts
      025R 0.01   | refused 012
      024R 0.01   | refused 012`);
    expect(books.ledger()).toEqual({
      101000: "200.00",
      520000: "-200.00",
      421000: "300.00",
      425200: "200.00",
      451000: "-300.00",
      461000: "-200.00",
    });
  });

  test("three amounts establish a fund, and its unfunded part cannot be allotted", () => {
    const books = agency({ medium });
    books
      .when("035 900 amount_2=800 amount_3=700")
      .records("035 900.00", "020G 800.00", "030G 700.00");
    books.follows(`
      035 1 amount_2=102 amount_3=1   | refused 006
      035 1 amount_2=1 amount_3=102   | refused 005
      032 200                         | posts
      040 500.01                      | refused 010
      040 500                         | posts
      032R 200.01                     | refused 012
      032R 50                         | posts`);
    expect(books.ledger()).toMatchObject({
      445000: "-100.00",
      451000: "-50.00",
      459000: "-150.00",
      461000: "-500.00",
    });
  });

  test("a transfer moves unapportioned money, and both funds stay in balance", () => {
    const books = agency({ medium, tables }).given("035 1000 amount_2=1000 amount_3=600");
    books.when("050 300 to_program=UDA").records("050 300.00", "050G 300.00");
    books.follows(`
      050 100.01 to_program=UDA       | refused 012
      050 1 to_program=UDA to_year=4  | refused 018
      050 1 to_program=ZZZ            | refused 018
      030 250 program=UDA             | posts
      050R 50.01 to_program=UDA       | refused 012
      050R 50 to_program=UDA          | posts
      030 150.01                      | refused 005`);
    expect(books.ledger()).toMatchObject({ 101000: "750.00", 417000: "-250.00", 310300: "250.00" });
    expect(books.ledger("0170/X")).toEqual({
      101000: "250.00",
      310200: "-250.00",
      417000: "250.00",
      451000: "-250.00",
    });
  });

  test("money that is only anticipated cannot be transferred", () => {
    agency({ medium, tables }).given("024 500").when("050 1 to_program=UDA").isRefused("012");
  });
});
