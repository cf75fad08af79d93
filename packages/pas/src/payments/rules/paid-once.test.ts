import { describe, expect, test } from "vitest";
import { documentKey } from "../../books/rules/document-key.ts";
import { given } from "../../scenario.fixture.ts";

const P2 = ["176N 1000 project=P2", "701 project=P2"];
const due = () => given("176N 1000", P2, "301 100 document=V1").daysLater(1);
const sent = () => {
  const books = due();
  expect(books.pay()).toEqual(["P1 100.00"]);
  return books;
};

test.each([
  ["V1", "V01", "V-001", "V 1", "V.1", "0V1"],
  ["12", "00012", "012"],
  ["2025_7", "2025-07", "2025/7", "2025 - 007"],
])("%s is one document however it is padded", (key, ...spellings) => {
  expect(spellings.map(documentKey)).toEqual(spellings.map(() => key));
});

test("digits that are parted otherwise, and zeros that count, make another document", () => {
  expect(new Set(["1-23", "12-3", "123", "V10", "V1", "V100"].map(documentKey)).size).toBe(6);
});

describe("a second payment of the same amount on a document", () => {
  test("waits while the first is due, however long, and for 18 months after it went", () => {
    due().on("2028-01-03").when("301 100 document=V1").isRefused("290");
    sent().on("2027-03-16").when("301 100 document=V-001").isRefused("290");
    sent().on("2027-03-17").when("301 100 document=V1").posts();
  });

  test("does not post by itself when the 18 months run out", () => {
    const books = sent();
    books.when("301 100 document=V1");
    expect(books.on("2028-01-03").enter().released).toEqual([]);
  });

  test("is no second payment with another amount, document or project", () => {
    sent().follows(`
      301 101 document=V1             | posts
      301 100 document=V2             | posts
      301 100 document=V1 project=P2  | posts`);
  });

  test.each([
    ["stays held if the first is reversed after it went", sent, "301R 100", 0],
    ["stays held if the first is reversed in part", due, "301R 60", 0],
    ["posts if the first is withdrawn", due, "301R 100", 1],
    ["posts if the first comes back", sent, "320 100 schedule=PH3001", 1],
  ])("%s", (_, open, undoing, released) => {
    const books = open();
    books.when("301 100 document=V1").isRefused("290");
    expect(books.enter(`${undoing} document=V1`).released).toHaveLength(released);
  });

  test("is known by what the first was shrunk to", () => {
    due().given("301R 60 document=V1").when("301 40 document=V1").isRefused("290");
  });

  test("is named though something else holds it too", () => {
    sent().given("176CB", "901").when("301 100 document=V1").isRefused("288", "290");
  });

  test("waits where the first was paid by hand, even if that was reversed", () => {
    given("176N 1000", "301 100 document=V1 schedule=PH1001", "301R 100 document=V1")
      .when("301 100 document=V1")
      .isRefused("290");
  });

  test("waits on another project, where the first went and was reversed", () => {
    sent().given("301R 100 document=V1").when("301 100 document=V01 project=P2").isRefused("290");
    due().given("301R 100 document=V1").when("301 100 document=V1 project=P2").posts();
  });
});

describe("a payment that is due", () => {
  test("waits if its twin on another project is reversed after it posted", () => {
    const books = sent().given("301 100 document=V1 project=P2", "301R 100 document=V1");
    expect(books.pay()).toEqual(["P2 waits"]);
  });

  test("waits while a line on the recycle file says that it was paid by hand", () => {
    const books = due();
    books.when("301 100 document=V1 schedule=PH1001").isRefused("290");
    expect(books.pay()).toEqual(["P1 waits"]);
    books.deleteWaiting();
    expect(books.pay()).toEqual(["P1 100.00"]);
  });

  test("waits for a claim that it was paid by hand, if that came after its release", () => {
    const books = sent();
    books.release(books.when("301 100 document=V1"));
    const released = books.books.payments.made.at(-1);
    books.when("301 100 document=V1 schedule=PH1001").isRefused("290");
    expect(books.pay().until).toEqual([expect.stringContaining("paid by hand")]);
    books.release(released);
    // Nothing posts between the second release and the next claim, so only their turns part them.
    released.moves.at(-1).turn = books.books.cycleId;
    books.when("301 100 document=V1 schedule=PH1002").isRefused("290");
    expect(books.pay()).toEqual(["P1 waits"]);
    books.release(released);
    expect(books.pay()).toEqual(["P1 100.00"]);
  });

  test("names every doubt that its release would lift", () => {
    const books = due();
    books.when("301 100 document=V1 schedule=PH1001").isRefused("290");
    const [payment] = books.books.payments.made;
    books.books.payments.struck = new Map([[payment.id, "cy struck it: doubtful"]]);
    expect(books.release(payment).findings[0].detail).toMatch(/paid by hand.*cy struck it/);
  });

  test("waits if the check that it replaces turns out not to have come back", () => {
    const books = sent().given("320 100 document=V1 schedule=PH3001", "301 100 document=V1");
    books.when("320R 100 document=V1 schedule=PH3002").isRefused("290");
    expect(books.given("301R 100 document=V1").payments()).toEqual([
      "V1 scheduled",
      "V1 withdrawn",
    ]);
  });
});

describe("a release", () => {
  test("lets the second payment post and go, and no third", () => {
    const books = sent();
    expect(books.release(books.when("301 100 document=V1")).released).toHaveLength(1);
    books.daysLater(1).when("301 100 document=V1").isRefused("290");
    expect(books.pay()).toEqual(["P1 100.00"]);
  });

  test("does not lift funds control, and still holds once the funds come", () => {
    const books = sent().given("301 900");
    const held = books.when("301 100 document=V1").isRefused("067", "290");
    expect(books.release(held).released).toEqual([]);
    expect(books.enter("176F 100").released).toHaveLength(1);
  });

  test("is void once the line is changed", () => {
    const books = sent().given("301 900");
    const held = books.when("301 100 document=V1");
    books.release(held);
    books.given(`801 target_batch=${held.batch} target_line=${held.line} field=federal value=1`);
    expect(books.enter("176F 100").released).toEqual([]);
  });

  test.each([
    ["what only lacks funds", "301 5000", "It is sound", "H", "138"],
    ["no reason", "301 100 document=V1", " ", "H", "138"],
    ["another office's batch", "301 100 document=V1", "It is sound", "5", "140"],
  ])("is refused for %s", (_, transaction, reason, office, code) => {
    const books = sent();
    const { findings, released } = books.release(books.when(transaction), reason, office);
    expect([findings.map((finding) => finding.code), released]).toEqual([[code], []]);
  });
});

test("a copy that says it was paid by hand still waits when only a part of its twin is reversed", () => {
  const office = given("176N 1000", "301 180 document=A");
  office.pay();
  office.daysLater(1).when("301 180 document=A schedule=PH1001").isRefused("290");
  expect(office.enter("301R 90 document=A").released).toEqual([]);
});
