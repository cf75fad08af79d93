import { describe, expect, test } from "vitest";
import { adjustments, inTransit, reversalOf } from "../../closes/rules/cash-adjustments.ts";
import { given, TODAY } from "../../scenario.fixture.ts";
import { totalOf } from "./schedules.ts";

const ON = "schedule=P51001";
const VERIFY = `476 300 count=2 ${ON}`;
const CERTIFY = `480 certified=${TODAY} ${ON}`;
const CONFIRM = `486 300 reported=${TODAY} ${ON}`;

const paidByHand = () =>
  given("176N 1000", `301 100 document=A ${ON}`, `301 250 amount_2=50 ${ON}`);

const adjusted = ({ books }) =>
  adjustments(books, inTransit([...books.schedules.values()]), books.openMonth);

describe("a disbursement schedule", () => {
  test("is verified net of fees, certified and confirmed, each once and in that order", () => {
    const agency = paidByHand();
    agency.given(VERIFY, CERTIFY, CONFIRM);
    agency.when(VERIFY).isRefused("253");
    agency.when(CERTIFY).isRefused("256");
    agency.when(CONFIRM).isRefused("237");
    agency.when(`301 1 ${ON}`).isRefused("253");
  });

  test("takes its steps from the recycle file when they came out of order", () => {
    const agency = paidByHand();
    agency.when(CERTIFY).isRefused("255");
    agency.when(CONFIRM).isRefused("255");
    expect(agency.enter(VERIFY).released).toHaveLength(2);
    expect(adjusted(agency)).toEqual([]);
  });

  test.for([
    [[], `476 300.01 count=2 ${ON}`, "254"],
    [[], `476 300 count=3 ${ON}`, "254"],
    [[], "476 300 schedule=P51002", "105"],
    [[], `${VERIFY} from=6`, "140"],
    [[VERIFY], CONFIRM, "NOT-CERTIFIED"],
    [[VERIFY], `488 300 reported=${TODAY} ${ON}`, "106"],
    [[VERIFY, CERTIFY], `486 299.99 reported=${TODAY} ${ON}`, "254"],
    [["401 10"], `411 10 ${ON}`, "258"],
  ])("after %j refuses %s with %s", ([earlier, transaction, code]) => {
    const agency = paidByHand();
    for (const step of earlier) agency.given(step);
    agency.when(transaction).isRefused(code);
  });

  test("stays unconfirmed in a month that ended before Treasury's date", () => {
    const agency = paidByHand().given(VERIFY, CERTIFY);
    agency.when(`486 300 reported=2025-10-01 ${ON}`).isRefused("098");
    expect(agency.on("2025-10-02").enter().released).toHaveLength(1);
  });

  test("gives up its number in a later year, but only once it is confirmed", () => {
    paidByHand().given(VERIFY).on("2025-10-02").when(`301 1 ${ON}`).isRefused("253");
    const agency = paidByHand().given(VERIFY, CERTIFY, CONFIRM).on("2025-10-02");
    agency.given(`301 1 ${ON}`, `476 1 count=1 ${ON}`);
  });

  test("keeps nothing of a group that was refused", () => {
    const agency = paidByHand();
    agency.enter("310 5010 count=2", `311 10 ${ON}`, `311 5000 ${ON}`);
    expect(totalOf(agency.books.schedules.get("P51001"))).toBe(300_00n);
  });
});

test("a deposit is verified and confirmed, and never certified", () => {
  const agency = paidByHand().given("401 40", "411 40 schedule=P52001", "476 40 schedule=P52001");
  agency.when(`480 certified=${TODAY} schedule=P52001`).isRefused("106");
  agency.when(`488 40 reported=${TODAY} schedule=P52001`).posts();
});

test("a returned check goes back to the project, once, and may be paid again", () => {
  const agency = paidByHand().given("320 100 document=A schedule=P53001");
  expect(agency.balances().disbursed).toBe("250.00");
  agency.when("320 0.01 document=A schedule=P53002").isRefused("228");
  agency.when("301 100 document=A").posts();
  expect(agency.brokenTiePoints()).toEqual([]);
});

test("a check that the system has not sent cannot come back", () => {
  given("176N 1000", "301 100 document=A")
    .when("320 100 document=A schedule=P53001")
    .isRefused("228");
});

test("month-end adjusts the accounts that PAS 5-7 names, and the reversal turns them round", () => {
  const agency = paidByHand().given(
    "401 40",
    "411 40 schedule=P52001",
    "320 100 document=A schedule=P53001",
  );
  const entries = adjusted(agency);
  expect(entries.map(({ tac, postings }) => [tac, ...postings])).toEqual([
    ["498", { debit: "103000", credit: "101000", amount: 40_00n }],
    ["496", { debit: "101000", credit: "201000", amount: 300_00n }],
    ["498", { debit: "127500", credit: "101000", amount: 100_00n }],
  ]);
  expect(reversalOf(agency.books, { ...entries[1], ...entries[1].place })).toMatchObject({
    tac: "496R",
    postings: [{ debit: "201000", credit: "101000", amount: 300_00n }],
  });
});

test("a difference with Treasury is held by document until it is cleared", () => {
  const agency = given("490 25 document=T1 date=2025-08-31");
  expect(agency.ledger()).toMatchObject({ 385000: "25.00", 385100: "-25.00" });
  agency.when("490R 25.01 document=T1").isRefused("257");
  agency.when("490R 25 document=T1").posts();
  expect(agency.ledger()).not.toHaveProperty("385000");
});
