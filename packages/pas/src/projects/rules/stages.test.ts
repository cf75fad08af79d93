import { describe, expect, test } from "vitest";
import { agency, funded, funding, given, PROGRAM } from "../../scenario.fixture.ts";

const NEXT_YEAR = "2025-10-06";

const recorded = (amount, codes) => codes.split(" ").map((code) => `${code} ${amount}`);

describe("the tables of Appendix 4", () => {
  const RAISES = [
    ["126", "126 101G"],
    ["153", "153 126G 101G"],
    ["176", "176 153G 126G 101G"],
  ];

  test.each(RAISES)("%sN", (tac, codes) => {
    funded()
      .when(`${tac}N 1000`)
      .posts()
      .records(...recorded("1000.00", codes));
  });

  test.each(RAISES)("%sF", (tac, codes) => {
    given("176N 500")
      .when(`${tac}F 1000`)
      .posts()
      .records(...recorded("1000.00", codes));
  });

  test.each(RAISES)("%sNX", (tac, codes) => {
    funded()
      .when(`${tac}NX 12000`)
      .posts()
      .records(...recorded("12000.00", codes));
  });

  test.each(RAISES)("%sFX", (tac, codes) => {
    given("176N 500")
      .when(`${tac}FX 9600`)
      .posts()
      .records(...recorded("9600.00", codes));
  });

  test.each([
    ["126", "126R 101RG"],
    ["153", "153R 126RG 101RG"],
    ["176", "176R 153RG 126RG 101RG"],
  ])("%sRF", (tac, codes) => {
    given(`${tac}N 1000`)
      .when(`${tac}RF 300`)
      .records(...recorded("300.00", codes));
  });

  const STAGES = [
    ["126", "reservation", "101RG", "101RG 082RG 080RG"],
    ["153", "obligation", "126RG 101RG", "126RG 101RG 082RG 080RG"],
    ["176", "contract", "153CG 126RG 101RG", "153DG 126RG 101RG 082RG 080RG"],
  ];
  describe.each(STAGES)("%s", (tac, stage, cancelled, recaptured) => {
    const program = {
      last_stage: stage,
      obligation_point: tac === "126" ? "reservation" : "obligation",
    };
    const opened = () => funded({ program }).given(`${tac}N 1000`);

    test("C", () =>
      void opened()
        .when(`${tac}C 300`)
        .records(...recorded("300.00", `${tac}C ${cancelled}`)));
    test("CB", () =>
      void opened()
        .given("301 400")
        .when(`${tac}CB`)
        .records(...recorded("600.00", `${tac}CB ${cancelled}`)));
    test("CF", () =>
      void opened()
        .when(`${tac}CF`)
        .records(...recorded("1000.00", `${tac}CF ${cancelled}`)));
    test("D", () =>
      void opened()
        .on(NEXT_YEAR)
        .when(`${tac}D 300`)
        .records(...recorded("300.00", `${tac}D ${recaptured}`)));
    test("DB", () =>
      void opened()
        .given("301 400")
        .on(NEXT_YEAR)
        .when(`${tac}DB`)
        .records(...recorded("600.00", `${tac}DB ${recaptured}`)));
    test("DF", () =>
      void opened()
        .on(NEXT_YEAR)
        .when(`${tac}DF`)
        .records(...recorded("1000.00", `${tac}DF ${recaptured}`)));
  });

  test.each(["101N", "301F", "082C", "126G", "126RG", "176X", "999"])(
    "%s is no code and modifier",
    (code) => {
      expect(given("176N 1000").when(`${code} 1`).isRefused("037").status).toBe("rejected");
    },
  );
});

describe("a project whose stages differ", () => {
  const uneven = (options) =>
    funded(options).given("101 1000", "126 900", "153 700", "176 600", "301 100");

  test("CB takes each stage down by its own amount", () => {
    uneven().when("176CB").records("176CB 500.00", "153CG 600.00", "126RG 800.00", "101RG 900.00");
  });

  test.each([
    ["obligation", "600.00"],
    ["reservation", "800.00"],
  ])("DB returns what the %s gave up", (obligation_point, returned) => {
    const books = uneven({ program: { obligation_point } }).on(NEXT_YEAR);
    expect(books.when("176DB").entries.slice(-2)).toEqual([
      `082RG ${returned}`,
      `080RG ${returned}`,
    ]);
    expect(books.ledger()).toMatchObject({ 487100: returned, 461000: "-9900.00" });
    expect(books.ledger()).not.toHaveProperty("470000");
    expect(books.brokenTiePoints()).toEqual([]);
  });

  test("an entry of zero is not recorded", () => {
    uneven().given("301 500").when("176CB").records("153CG 100.00", "126RG 300.00", "101RG 400.00");
  });

  test.each([
    ["126 101", "034"],
    ["153 201", "055"],
    ["176 101", "062"],
    ["301 501", "067"],
    ["101R 101", "033"],
    ["126R 201", "054"],
    ["153R 101", "064"],
    ["176R 501", "066"],
    ["301R 101", "020"],
    ["126C 201", "054"],
    ["153RF 101", "064"],
    ["176C 501", "066"],
    ["126CB", "142"],
    ["153CB", "263"],
    ["176CF", "265"],
    ["176N 5", "083"],
    ["176D 5", "083"],
    ["176CB 5", "PRESENT"],
    ["126FX 5", "301"],
    ["126F 5 project=P2", "032"],
  ])(
    "%s is refused with %s",
    (transaction, code) => void uneven().when(transaction).isRefused(code),
  );

  test("a refusal gives its figures", () => {
    expect(uneven().when("301 1200").findings).toMatchObject([
      { requested: "1200.00", available: "500.00" },
    ]);
  });
});

test("CB needs a disbursement, and the latest stage", () => {
  given("176N 1000").when("176CB").isRefused("264");
  given("153N 1000").when("176CF").isRefused("083");
});

test("a CB with nothing to cancel says so", () => {
  given("176N 1000", "301 1000").when("176CB").posts("061").records();
});

test("a project is prior-year from its first entry at the point of obligation", () => {
  given("176N 1000").on(NEXT_YEAR).when("176C 1").isRefused("083");
  given("126N 1000").on(NEXT_YEAR).when("126C 1").posts();
  given("126N 1000").on(NEXT_YEAR).given("153 1000").when("153D 1").isRefused("083");
  funded({ program: { obligation_point: "reservation" } })
    .given("126N 1000")
    .on(NEXT_YEAR)
    .when("126C 1")
    .isRefused("083");
});

test("N may open a project again once nothing is prevalidated", () => {
  given("176N 1000", "176CF").when("126N 50").posts();
});

describe("the point of consumption", () => {
  test.each([
    ["reservation", "126", "038"],
    ["obligation", "153", "300"],
    ["contract", "176", "291"],
  ])("at the %s, %s is refused with %s", (consumption, tac, code) => {
    const books = funded({ program: { consumption } }).given(funding("10000").slice(0, 4));
    books.when("101 20000").posts("026");
    for (const earlier of ["126", "153"].filter((stage) => stage < tac))
      books.given(`${earlier} 20000`);
    books.when(`${tac} 10000.01`).isRefused(code);
    books.when(`${tac} 10000`).posts();
    books.when("082R 0.01").isRefused("012");
  });

  test("an overdrawn subassignment can be mended, but not drawn further", () => {
    const books = given("176NX 12000");
    books.when("176RF 500").posts();
    books.when("301 100").posts();
    books.when("176F 1").isRefused("038", "026");
  });

  test("X is for Headquarters, and on 126 for programs that consume there", () => {
    funded().when("126NX 12000 from=5").isRefused("292");
    funded({ program: { consumption: "contract" } })
      .when("126NX 12000")
      .isRefused("299");
  });

  test("the recapture of an override withdraws only what was assigned", () => {
    const books = given("176NX 12000").on(NEXT_YEAR).given("176DF");
    expect(books.balances(PROGRAM)).toEqual({ allotted: "10000.00" });
  });
});

test.each([
  ["reservation", "126", "054"],
  ["obligation", "153", "064"],
])("a program that ends at the %s pays from it", (last_stage, tac, tooLow) => {
  const books = funded({ program: { last_stage, obligation_point: "reservation" } }).given(
    `${tac}N 1000`,
    "301 900",
  );
  books.when("301 101").isRefused("068");
  books.when(`${tac}R 101`).isRefused(tooLow);
  books.when("176F 1").posts("004");
});

describe("a card that names another office than its project's", () => {
  const twoAreas = () =>
    agency().given(
      funding("6000").slice(0, 4),
      "080 1000",
      "082 1000",
      "080 5000 region=06",
      "082 5000 region=06",
      "701",
      "176N 1000",
      "301 400",
    );

  test("is refused from a region", () => {
    twoAreas().when("301 1 region=06 from=6 schedule=P60001").isRefused("140");
    twoAreas().when("153R 1 area=02 from=5").isRefused("032");
  });

  test("goes to the project where it is from Headquarters", () => {
    const books = twoAreas();
    books.when("301 100 region=06").posts("OTHER-AREA");
    expect(books.balances({ project: "" }).disbursed).toBe("500.00");
  });

  test("moves the project if Headquarters adds to it there", () => {
    const books = twoAreas();
    books.when("176F 4001 region=06").isRefused("PROJECT-MOVED", "026", "038");
    expect(books.balances({ project: "" }).reserved).toBe("1000.00");
    books.when("176F 4000 region=06").posts("PROJECT-MOVED");
    expect(books.balances({ project: "" })).toEqual({ subassigned: "1000.00" });
    expect(books.balances({ project: "", region: "06" })).toMatchObject({
      reserved: "5000.00",
      disbursed: "400.00",
    });
    expect(books.brokenTiePoints()).toEqual([]);
  });
});
