import { describe, expect, test } from "vitest";
import { AREA, funded, MEDIA, PROGRAM } from "../../scenario.fixture.ts";

describe.each(MEDIA)("on %s", (medium) => {
  const paid = (program) => funded({ medium, program }).given("176N 1000", "301 600");

  test("a bill is adjusted under its own date, and keeps its due date", () => {
    const books = paid({ days_to_pay: "45" }).follows(`
      401 200 date=2025-09-01     | posts
      403 50 date=2025-09-01      | posts
      403R 100 date=2025-09-01    | posts
      403 450.01 date=2025-09-01  | refused 273
      301R 450.01                 | refused 273
      401R 10                     | refused 270`);
    expect(books.facts()).toMatchObject({ billedOn: "2025-09-01", dueOn: "2025-10-16" });
    expect(books.ledger()).toMatchObject({ 131000: "150.00", 610000: "450.00", 101000: "9400.00" });
  });

  test("a collection lowers every stage, and this year's money stays with the area", () => {
    const books = paid().given("401 200");
    books
      .when("411 150")
      .records(
        "411 150.00",
        "301RG 150.00",
        "176RG 150.00",
        "153RG 150.00",
        "126RG 150.00",
        "101RG 150.00",
      );
    expect(books.balances(AREA)).toMatchObject({
      subassigned: "10000.00",
      reserved: "850.00",
      disbursed: "450.00",
    });
    expect(books.ledger()).toMatchObject({
      101000: "9550.00",
      131000: "50.00",
      461000: "-9150.00",
      480100: "-400.00",
      490200: "-450.00",
    });
    books.follows(`
      412 50  | posts
      411 1   | refused 267
      401 30  | posts`);
  });

  test("an earlier year's money goes back to the allotment, and a reversal undoes that", () => {
    const books = paid().given("401 200").on("2025-10-06");
    const before = [books.balances(PROGRAM), books.ledger()];
    books.follows("411 200 | posts");
    expect(books.balances(PROGRAM)).toMatchObject({
      allotted: "10000.00",
      assigned: "9800.00",
      subassigned: "9800.00",
    });
    expect(books.ledger()).toMatchObject({ 497200: "200.00", 490200: "-600.00" });
    books.follows("411R 200 | posts");
    expect([books.balances(PROGRAM), books.ledger()]).toEqual(before);
  });

  test.for([
    ["411R 100 document=A", "9950.00", "50.00"],
    ["411R 100", "9950.00", "50.00"],
    ["411R 20 document=A", "9950.00", "50.00"],
    ["411R 20", "9970.00", "30.00"],
    ["411R 120 document=A", "9970.00", "30.00"],
    ["412R 150", "10000.00", undefined],
  ])("after collections in two years, %s leaves %s assigned", ([reversal, assigned, refunds]) => {
    const books = paid().given("401 200", "411 100 document=A").on("2025-10-06");
    books.given("411 50 document=B").follows(`${reversal} | posts`);
    expect([books.balances(PROGRAM).assigned, books.ledger()[497200]]).toEqual([assigned, refunds]);
  });

  test("reversals in parts restore no more than was withdrawn", () => {
    const books = paid().given("401 200", "411 100").on("2025-10-06");
    books.given("411 50 document=B", "411R 40 document=B", "411R 41 document=B", "411R 69");
    expect(books.balances(PROGRAM).assigned).toBe("10000.00");
  });

  test("a refund may be dated before its bill, and a bill before one that was collected", () => {
    paid().follows(`
      401 200                 | posts
      411 200 date=2025-09-02 | posts
      401 50 date=2025-09-01  | posts`);
  });

  test("a bill that was reversed can be entered again with an earlier date", () => {
    paid().given("401 200", "401R 200").follows("401 200 date=2025-09-01 | posts");
  });

  test("a collection cannot be reversed once its money has been used again", () => {
    paid()
      .given("401 200", "411 200", "126N 9200 project=P2")
      .follows("411R 0.01 | refused 026 038");
  });
});
