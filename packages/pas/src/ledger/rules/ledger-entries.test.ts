import { describe, expect, test } from "vitest";
import { funded, MEDIA } from "../../scenario.fixture.ts";

const entry = (debit, credit) =>
  `599 25 account=${debit} debit_credit=1 account_2=${credit} debit_credit_2=2 amount_2=25`;

describe.each(MEDIA)("on %s", (medium) => {
  test("a direct entry moves the ledger alone, whichever side comes first", () => {
    const books = funded({ medium });
    const [records] = books.state();
    books.follows(`
      ${entry("103000", "101000")}  | posts
      599 10 account=103000 debit_credit=2 account_2=101000 debit_credit_2=1 amount_2=10  | posts`);
    expect(books.ledger()).toMatchObject({ 101000: "9985.00", 103000: "15.00" });
    expect(books.state()[0]).toEqual(records);
  });

  test("none may break a tie point", () => {
    funded({ medium }).follows(`
      ${entry("610000", "101000")}                   | refused 247
      ${entry("461000", "480100")}                   | refused 247
      ${entry("411900", "461000")}                   | refused 247
      ${entry("411900", "490200")}                   | refused 247
      ${entry("497200", "490200")}                   | refused 247
      ${entry("490200", "497200")}                   | refused 247
      ${entry("421000", "445000")}                   | refused 247
      ${entry("420100", "411900")}                   | posts
      ${entry("131000", "610000")}                   | refused 247
      ${entry("101000", "101000")}                   | refused 247
      ${entry("999999", "101000")}                   | refused NO-ACCOUNT
      ${entry("103000", "101000")} debit_credit_2=1  | refused 103
      ${entry("103000", "101000")} from=5            | refused 140
      ${entry("385000", "385100")}                   | posts`);
  });

  test("it goes to the region named, unless an account is the department's", () => {
    const { books } = funded({ medium }).given(
      `${entry("103000", "101000")} region=05`,
      `${entry("109000", "101000")} region=05`,
    );
    expect(books.changes.journal.slice(-2).map(({ place }) => place.region)).toEqual(["05", ""]);
  });
});

test("a direct entry makes refunds of no more than was collected", () => {
  const refund = (amount) =>
    `599 ${amount} account=497200 debit_credit=1 account_2=490200 debit_credit_2=2 amount_2=${amount}`;
  funded().given("176N 100", "301 100", "401 40", "411 40").follows(`
    ${refund(30)}  | posts
    ${refund(11)}  | refused 247
    ${refund(10)}  | posts`);
});
