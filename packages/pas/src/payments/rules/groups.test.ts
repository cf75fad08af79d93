import { describe, expect, test } from "vitest";
import { agency, funded, funding, MEDIA } from "../../scenario.fixture.ts";

const summary = (results) => results.map(({ status, codes }) => [status, ...codes].join(" "));

describe.each(MEDIA)("on %s", (medium) => {
  const paid = () => funded({ medium }).given("176N 1000", "301 100");

  test("disbursements and offsets post as their net", () => {
    const books = paid().given("310 450 count=3", "311 300", "311 200", "311R 50");
    expect(books.balances().disbursed).toBe("550.00");
    expect(books.ledger()).toMatchObject({ 101000: "9450.00", 490200: "-550.00" });
  });

  test("one bad line holds them all, and all post once it can", () => {
    const books = paid();
    const before = books.state();
    expect(summary(books.enter("310 1000 count=2", "311 600", "311 400"))).toEqual([
      "recycled 281",
      "recycled 281",
      "recycled 067",
    ]);
    expect(books.enter().released).toEqual([]);
    expect(books.state()).toEqual(before);
    expect(summary(books.enter("176F 100").released)).toEqual(["posted", "posted", "posted"]);
    expect(books.balances().disbursed).toBe("1100.00");
    expect(books.brokenTiePoints()).toEqual([]);
  });

  test("a group's fate is not its neighbour's", () => {
    const results = paid().enter("310 5 count=2", "311 5", "310 7 count=1", "311 7", "301 1");
    expect(summary(results)).toEqual([
      "recycled 279",
      "recycled 279",
      "posted",
      "posted",
      "posted",
    ]);
  });

  test("its lines are paid one way", () => {
    const results = paid().enter("310 3 count=2", "311 1", "311 2 schedule=PH0001");
    expect(summary(results)).toEqual(Array(3).fill("recycled 019"));
  });

  test("it cannot pay one voucher twice", () => {
    const results = paid().enter(
      "310 10 count=2",
      "311 5 document=V1",
      "311 5 document=V1 date=2025-09-01",
    );
    expect(summary(results)).toEqual(["recycled 281", "recycled 281", "recycled 290"]);
  });

  test("as one payment, it must fit Treasury's file", () => {
    const books = agency({ medium }).given(funding("900000000"), "701", "176N 900000000");
    const results = books.enter("310 120000000 count=2", "311 60000000", "311 60000000");
    expect(summary(results)).toEqual(Array(3).fill("recycled 271"));
  });

  test("deleting a line does not let the rest through", () => {
    const books = paid();
    books.enter(["310 1000 count=2", "311 600", "311 400"].map((line) => `${line} batch=HG1`));
    books.given("802 target_batch=HG1 target_line=4");
    expect(books.waiting()).toEqual(["HG1 2 279", "HG1 3 279"]);
  });

  test("a line corrected in the cycle it came in waits for the rest", () => {
    const books = paid();
    const group = ["310 900 count=2", "311 600", "311 400"].map((line) => `${line} batch=HG1`);
    books.enter(group, "801 target_batch=HG1 target_line=4 field=amount value=300.00");
    expect(books.waiting().join()).not.toContain("019");
    expect(books.enter().released).toHaveLength(3);
  });
});
