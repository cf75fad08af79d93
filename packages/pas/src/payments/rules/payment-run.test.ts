import { describe, expect, test } from "vitest";
import { agency, funding, given } from "../../scenario.fixture.ts";

const P2 = ["176N 1000 project=P2", "701 project=P2"];
const BANK = "routing=021000021 bank_account=666666 account_type=C";

function sent(...transactions) {
  const books = given("176N 1000", P2, ...transactions);
  books.pay();
  return books.daysLater(1);
}

describe("a reversal of a payment that is due", () => {
  test("takes one of its own amount first, and otherwise the latest", () => {
    const books = given(
      "176N 1000",
      "301 100 document=V1",
      "301 200 document=V1",
      "301 300 document=V1",
    );
    expect(books.given("301R 100 document=V01", "301R 350 document=V1").pay()).toEqual([
      "P1 150.00",
    ]);
    expect(books.payments()).toEqual(["V1 withdrawn", "V1 scheduled", "V1 withdrawn"]);
    expect(books.pay()).toEqual([]);
  });

  test("takes its share of the fee, or the part that it names, and all of it with the last cent", () => {
    const books = given("176N 1000", "301 400 amount_2=40 document=V1", "301R 100 document=V1");
    expect(books.balances().fees).toBe("30.00");
    expect(books.given("301R 100 amount_2=5 document=V1").balances().fees).toBe("25.00");
    expect(books.pay()).toEqual(["P1 175.00"]);
    expect(books.given("301R 200 amount_2=1 document=V1").balances()).not.toHaveProperty("fees");
  });

  test("leaves an offset with nothing to be taken from as an overpayment", () => {
    const books = sent("301 300").given("310 100 count=2", "311 150 document=A", "311R 50");
    expect(books.given("301R 150 document=A").pay()).toEqual([]);
    expect(books.given("301 80").pay()).toEqual(["P1 waits"]);
  });
});

describe("a reversal that brings no cash back", () => {
  test("holds the payment that it was probably meant for, and lets the others go", () => {
    const books = given("176N 1000", "301 400 document=V1", "301 250", "301R 400 document=V7");
    expect(books.pay()).toEqual(["P1 250.00", "P1 waits"]);
    expect(books.pay().until).toEqual([expect.stringContaining("$400.00 was reversed")]);
  });

  test("is set off against a later payment once a person says so", () => {
    const books = sent("301 400 document=V1").given("301R 100 document=V1");
    const later = books.when("301 250");
    expect(books.pay()).toEqual(["P1 waits"]);
    expect(books.release(later).findings[0].detail).toContain("$100.00 less");
    expect(books.pay()).toEqual(["P1 150.00"]);
    expect(books.given("301 30").pay()).toEqual(["P1 30.00"]);
  });

  test("is undone by a disbursement by hand on its document", () => {
    const books = given("176N 1000", "301 400 document=V1", "301R 400 document=V7");
    books.when("301 400 document=V7 schedule=PH1001").posts("CHARGE-MOVED");
    expect(books.pay()).toEqual(["P1 400.00"]);
  });

  test("frees none of the fund's cash for another project, until more is received", () => {
    const books = agency().given(funding("1000"), "176N 1000", "701", "301 1000 document=V1");
    books.pay();
    books.given("301R 1000 document=V1", "176CF", P2, "301 1000 project=P2");
    expect(books.pay().until).toEqual([expect.stringContaining("fund 0162/X has the cash")]);
    expect(books.given("010 1000", "020 1000").pay()).toEqual(["P2 1000.00"]);
  });
});

describe("a reversal of a payment made by hand", () => {
  const byHand = () => given("176N 1000", "301 600 document=V1 schedule=PH1001");

  test("strikes it from its own schedule", () => {
    const books = byHand().given("301R 600 document=V1 schedule=PH1001", "301 50");
    expect([books.pay(), books.payments()[0]]).toEqual([["P1 50.00"], "V1 withdrawn"]);
  });

  test("on another schedule brings cash back when Treasury confirms that", () => {
    const books = byHand().given("301R 200 document=V1 schedule=PH1002", "301 50");
    expect(books.pay()).toEqual(["P1 waits"]);
    books.given(
      "476 200 schedule=PH1002",
      "480 schedule=PH1002 certified=2025-09-15",
      "486 200 schedule=PH1002 reported=2025-09-15",
    );
    expect(books.pay()).toEqual(["P1 50.00"]);
  });
});

describe("a TAC reverses only its own kind", () => {
  const L1 = "letter_of_credit=L1";
  const drawn = () =>
    agency({ program: { letters_of_credit: "yes" } }).given(
      funding("1000"),
      ["176N 1000", "701", `276 500 ${L1}`, "276 100 letter_of_credit=L2"],
      [
        `376 300 ${L1} document=D schedule=PH1001`,
        "376 50 letter_of_credit=L2",
        "301 100 document=V",
      ],
    );

  test("and only its own letter", () => {
    drawn().follows(`
      301R 50 document=D                       | refused OTHER-KIND
      301R 101 document=X                      | refused OTHER-KIND
      376R 50 ${L1} document=V                 | refused OTHER-KIND
      376R 50 letter_of_credit=L2 document=D   | refused OTHER-KIND
      376R 50 ${L1} document=D                 | posts`);
  });

  test("a draw that is returned can be drawn again", () => {
    const books = drawn().given("320 300 document=D schedule=PH3001");
    expect(books.balances()["letter_drawn:L1:"]).toBeUndefined();
    books.when(`376 500 ${L1}`).posts();
  });
});

describe("a returned check", () => {
  const back = (amount, fields = "") => `320 ${amount} document=V1 schedule=PH3001 ${fields}`;

  test.each(["360", "400"])("entered as %s undoes the charge and the fee, once", (amount) => {
    const books = sent("301 400 amount_2=40 document=V1").given(back(amount));
    expect(books.balances()).not.toHaveProperty("disbursed");
    expect(books.balances()).not.toHaveProperty("fees");
    expect(books.payments()).toEqual(["V1 returned"]);
    books.when(back("1")).isRefused("228");
    books.given(`320R ${amount} document=V1 schedule=PH3002`);
    expect(books.balances()).toMatchObject({ disbursed: "400.00", fees: "40.00" });
  });

  test("must have gone out", () => {
    given("176N 1000", "301 400 document=V1").when(back("400")).isRefused("228");
  });

  test("is not credited again where its payment had been reversed, and lifts the ceiling", () => {
    const books = sent("301 400 document=V1", "301 100").given("301R 400 document=V1", back("400"));
    expect(books.balances().disbursed).toBe("100.00");
    expect(books.given("301 50").pay()).toEqual(["P1 50.00"]);
  });

  test("of a group is for the check's net amount, and undoes its offsets too", () => {
    const books = sent("301 300", "310 400 count=2", "311 500 document=V1", "311R 100");
    books.when(back("500")).isRefused("228");
    expect(books.given(back("400")).balances().disbursed).toBe("300.00");
    expect(books.brokenTiePoints()).toEqual([]);
  });
});

describe("a charge that is moved", () => {
  const MOVE = "330 400 document=V1 to_project=P2";

  test("takes its fee along, and pays nobody", () => {
    const books = sent("301 400 amount_2=40 document=V1");
    books.when(MOVE).records("330 400.00", "330G 400.00");
    expect(books.balances({ project: "P2" })).toMatchObject({ disbursed: "400.00", fees: "40.00" });
    expect(books.balances()).not.toHaveProperty("disbursed");
    expect([books.pay(), books.ledger()[101000], books.brokenTiePoints()]).toEqual([
      [],
      "9600.00",
      [],
    ]);
    books.when("301 400 document=V1 project=P2").isRefused("290");
    books.when("301 400 document=V1").isRefused("290");
  });

  test("needs a payment that has gone, and a project that can bear it", () => {
    given("176N 1000", P2, "301 400 document=V1").when(MOVE).isRefused("228");
    sent("301 400 document=V1", "301 700 project=P2").follows(`
      ${MOVE}                              | refused 067
      330 401 document=V1 to_project=P2    | refused 228
      330 400 document=V1 to_project=P9    | refused 032
      330 400 document=V1 to_project=P1    | refused 018
      330 300 document=V1 to_project=P2    | posts`);
  });

  test("refuses to move nothing of a charge that is wholly reversed", () => {
    const books = sent("301 400 document=V1").given("301R 400 document=V1");
    expect(books.when("330 0.00 document=V1 to_project=P2").status).toBe("recycled");
  });

  test("frees the first project if both have one payee, and otherwise when a person says so", () => {
    expect(sent("301 400 document=V1").given(MOVE, "301 50").pay()).toEqual(["P1 50.00"]);
    const books = sent("301 400 document=V1", "702 project=P2 name=Another").given(MOVE);
    const later = books.when("301 50");
    expect(books.pay()).toEqual(["P1 waits"]);
    books.release(later);
    expect(books.pay()).toEqual(["P1 50.00"]);
  });

  test("is returned on the project that now has it", () => {
    const books = sent("301 400 document=V1").given(MOVE);
    books.when("320 400 document=V1 schedule=PH3001").isRefused("228");
    books.deleteWaiting();
    books.given("320 400 document=V1 schedule=PH3001 project=P2");
    expect(books.payments()).toEqual(["V1 returned", "V1 returned"]);
    expect(books.ledger()[101000]).toBe("10000.00");
  });
});

describe("money goes only where the project's own office, or Headquarters, said", () => {
  const planted = () =>
    agency().given(funding("1000"), `701 from=6 region=06 ${BANK}`, "176N 1000");

  test("a payee filed for one region is good for no other, though Headquarters edits it", () => {
    const books = planted().given("702 name=Gary", "301 100");
    expect(books.pay().until).toEqual([expect.stringContaining("filed for region 06")]);
  });

  test("editing one field vouches for no other", () => {
    const books = planted().given(
      "702 region=05 area=01 name=Gary state=IN zip=46402 address=Main city=Gary",
      "301 100",
    );
    expect(books.pay().until).toEqual([
      expect.stringContaining("routing, bank_account, account_type"),
    ]);
    expect(books.given("703 line_code=C").pay()).toEqual(["P1 100.00"]);
  });

  test("a region adds only to its own schedules", () => {
    given("176N 1000").follows(`
      301 5 from=5 schedule=P61001  | refused 140
      301 5 from=5 schedule=PH1001  | refused 140
      301 5 from=5 schedule=P51001  | posts`);
  });
});
