import { describe, expect, test } from "vitest";
import { agency, funded, funding, given, MEDIA } from "../../scenario.fixture.ts";

test("a disbursement waits for its payee, and then posts by itself", () => {
  const books = given("176N 1000 project=P2");
  books.when("301 100 project=P2").isRefused("078");
  expect(books.enter("701 project=P2").released).toMatchObject([{ entries: ["301 100.00"] }]);
});

test("a payee that one region entered is not paid for another's project", () => {
  given("701 project=P2 region=06 from=6", "176N 1000 project=P2")
    .when("301 1 project=P2")
    .isRefused("078");
});

describe("who pays", () => {
  test.each(["", "from=L", "from=5 schedule=P50001", "schedule=PH0001"])(
    "301 %s posts",
    (fields) => {
      given("176N 1000").when(`301 1 ${fields}`).posts();
    },
  );

  test("a region is no disbursing station, but may reverse", () => {
    given("176N 1000").when("301 1 from=5").isRefused("271");
    funded().when("301 1 from=5").isRefused("032", "271");
    given("176N 1000", "301 5").when("301R 1 from=5").posts();
  });

  test("the system pays no more than Treasury's file can carry", () => {
    const books = agency().given(funding("900000000"), "701", "176N 900000000");
    books.when("301 99999999.99").posts();
    books.when("301 100000000").isRefused("271");
    books.when("301 100000000 schedule=PH0001").posts();
  });

  test.each(["X50001", "PZ0001", "P5I001", "P50000", "P5001"])(
    "schedule %s is invalid",
    (schedule) => {
      given("176N 1000").when(`301 1 schedule=${schedule}`).isRefused("106");
    },
  );
});

describe.each(MEDIA)("on %s", (medium) => {
  test("a fee is part of the amount charged, and comes off only as far as it was offset", () => {
    const books = funded({ medium }).given("176N 1000").follows(`
      301 400 amount_2=30   | posts
      301 100 amount_2=50   | posts
      301R 100 amount_2=50  | posts`);
    expect(books.balances()).toMatchObject({ disbursed: "400.00", fees: "30.00" });
    expect(books.ledger()).toMatchObject({ 101000: "9600.00", 490200: "-400.00" });
    expect(books.follows("301R 100 amount_2=40 | posts 090").balances()).not.toHaveProperty("fees");
  });

  test("a final payment is held to the contract like any other", () => {
    funded({ medium }).given("176N 1000", "301 400").follows(`
      302 600.01  | refused 067
      302 600     | posts
      302R 100    | posts`);
  });
});
