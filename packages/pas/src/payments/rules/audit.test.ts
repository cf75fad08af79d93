import { describe, expect, test } from "vitest";
import { agency, funding, given } from "../../scenario.fixture.ts";
import { paidTwice, sentPastDisbursements } from "./audit.ts";

describe("two years of a project that have since been merged", () => {
  const appropriations = ["2", "3"].map((year) => ({
    appropriation: "0162",
    year,
    fiscal_year: `202${year}`,
    available_through: "2025",
    title: "Yearly",
  }));

  /** Each list of transactions is followed by a payment run. */
  function merged(...days) {
    const office = agency({ tables: { appropriations } }).given("701");
    for (const year of ["year=2", "year=3"]) office.given(funding("900", year), `176N 900 ${year}`);
    const { payments, records } = office.books;
    const runs = new Map();
    for (const [turn, transactions] of days.entries()) {
      office.daysLater(1).given(transactions).pay();
      const run = { turn, last_seq: office.books.lastSeq };
      for (const payment of payments.made)
        if (payment.item && !runs.has(payment)) runs.set(payment, run);
    }
    for (const fund of ["0162/2022", "0162/2023"]) records.get(fund).facts.mergedInto = "0162/M";
    const audited = payments.made.map((payment) => ({
      payment,
      moveTurns: payment.moves.map(() => 1),
      run: runs.get(payment),
    }));
    return { books: office.books, audited };
  }
  const mergedAt = (seq) => new Map(["0162/2022", "0162/2023"].map((fund) => [fund, seq]));

  test("share a ceiling only from the merge on", () => {
    const { books, audited } = merged(
      ["301 400 year=2 document=A"],
      ["301R 400 year=2 document=A", "301 300 year=3 document=B"],
    );
    expect(sentPastDisbursements(books.records, audited, mergedAt(999))).toEqual([]);
    expect(sentPastDisbursements(books.records, audited, mergedAt(1))).toEqual([
      { turn: 1, text: expect.stringContaining("$400.00 above") },
    ]);
  });

  test("could each pay a document until then", () => {
    const { books } = merged(["301 400 year=2 document=A"], ["301 400 year=3 document=A"]);
    expect(paidTwice(books, mergedAt(999))).toEqual([]);
    expect(paidTwice(books, mergedAt(1))).toEqual([expect.stringContaining("was sent, though")]);
  });
});

describe("a payment repeats none that was reversed on another project only after it went", () => {
  test("though that one shrank while it was due", () => {
    const office = given("176N 1000", "176N 1000 project=P2", "701 project=P2");
    office.given("301 300 document=A", "301R 100 document=A", "301 300 document=A project=P2");
    expect(office.pay()).toEqual(["P1 200.00", "P2 300.00"]);
    office.daysLater(1).given("301R 100 document=A");
    expect(paidTwice(office.books, new Map())).toEqual([]);
  });

  test("though that is another program's, with the same number", () => {
    const office = agency({ tables: { programs: [{ program: "TWO" }] } });
    for (const program of ["program=CDB", "program=TWO"])
      office.given(
        funding("900", program),
        `176N 900 ${program}`,
        `701 ${program}`,
        `301 300 document=A ${program}`,
      );
    expect(office.pay()).toEqual(["P1 300.00", "P1 300.00"]);
    office.daysLater(1).given("301R 100 document=A");
    expect(paidTwice(office.books, new Map())).toEqual([]);
  });
});
