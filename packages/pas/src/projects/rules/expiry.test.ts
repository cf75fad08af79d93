import { expect, test } from "vitest";
import { agency, funding } from "../../scenario.fixture.ts";

const FUND = "0162/2025";

function obligatedIn2025(available_through = "2025") {
  const appropriations = [
    { appropriation: "0162", year: "5", fiscal_year: "2025", available_through, title: "Annual" },
  ];
  return agency({ tables: { appropriations } })
    .given(
      funding("1000", "year=5"),
      "701",
      "153N 600 year=5",
      "176 500 year=5",
      "126N 100 year=5 project=P2",
    )
    .on("2025-10-06");
}

test.for([
  "101 1 year=5 project=P3",
  "126N 1 year=5 project=P3",
  "153 1 year=5 project=P2",
  "176F 1 year=5",
  "176F 1 year=5 date=2025-09-30",
  "178 1 year=5 project=P2",
])("an expired fund refuses %s", (transaction) => {
  obligatedIn2025().when(transaction).isRefused("FUND-EXPIRED");
});

test("an expired fund still contracts for, pays and recaptures what it obligated", () => {
  const books = obligatedIn2025().given("176 100 year=5", "301 450 year=5", "176DB year=5");
  expect(books.balances({ fund: FUND })).toMatchObject({
    obligated: "450.00",
    disbursed: "450.00",
  });
  expect(books.ledger(FUND)).toMatchObject({ 487100: "150.00", 465000: "-150.00" });
  expect(books.brokenTiePoints()).toEqual([]);
});

test("a two-year fund obligates in its second year, and so takes no upward adjustment", () => {
  const books = obligatedIn2025("2026");
  books.when("176F 1 year=5").posts();
  books.when("178 1 year=5").isRefused("083");
});

test("an upward adjustment raises every stage, for Headquarters and within the funds left", () => {
  const books = obligatedIn2025();
  books.when("178 1 year=5 from=5").isRefused("140");
  books.when("178 400.01 year=5").isRefused("EXPIRED-BALANCE");
  books
    .when("178 300 year=5")
    .records("178 300.00", "176G 300.00", "153G 300.00", "126G 300.00", "101G 300.00");
  expect(books.ledger(FUND)).toMatchObject({ 465000: "300.00", 488100: "-300.00" });
  expect(books.brokenTiePoints()).toEqual([]);
});

test("only what was adjusted upward can be reversed as such; the rest is a recapture", () => {
  obligatedIn2025().follows(`
    178R 1 year=5      | refused 064
    178 30 year=5      | posts
    178R 30.01 year=5  | refused 064
    178R 30 year=5     | posts`);
});

test("an upward adjustment draws on money that was never allotted, which then stays in the fund", () => {
  obligatedIn2025().follows(`
    010 500 year=5     | posts
    020 500 year=5     | posts
    178 900.01 year=5  | refused EXPIRED-BALANCE
    178 900 year=5     | posts
    020R 0.01 year=5   | refused 008
    176D 1400 year=5   | posts
    020R 500 year=5    | posts`);
});
