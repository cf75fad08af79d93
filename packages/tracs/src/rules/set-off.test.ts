import { expect, test } from "vitest";
import { paidOtherwise, setOffBeyondDebt } from "./audit.ts";
import { planPayments } from "./payment.ts";
import { FIRST, givenContracts, SECOND } from "./voucher-file.fixture.ts";

const SETS_OFF = { ...FIRST, set_off_from: "2025-04" };
const [MARCH, MAY, JUNE] = ["032025", "052025", "062025"].map((month) => ({ month }));

/** Voucher 1 owes $575 for April. */
function owing(...rows) {
  const books = givenContracts(...rows);
  expect(books.send(-575)).toBe("");
  return books;
}

test.for([
  ["says nothing", FIRST],
  ["begins with a later month", { ...FIRST, set_off_from: "2025-05" }],
])("a debt is only shown where its contract %s", ([, row]) => {
  const books = owing(row);
  books.send(1000, MAY);
  expect(books.daily()).toEqual(["A 1000"]);
  expect(books.statuses()[0]).toMatch(/^accepted: its owner owes \$575.00, which .* not set off/);
});

test("a debt comes off the next months in their order, once", () => {
  const books = owing(SETS_OFF);
  books.send(1000, JUNE);
  books.send(500, MAY);
  books.send(300, MARCH);
  expect(books.daily()).toEqual(["A 925", "A 0", "A 300"]);
  books.send(1000, { month: "072025" });
  expect(books.daily()).toEqual(["A 1000"]);
  expect(books.statuses()[0]).toBe(
    "accepted: $75.00 was set against voucher 0000000002; $500.00 was set against voucher 0000000003",
  );
  const { contracts, versions } = books.file;
  expect([...paidOtherwise(contracts, versions), ...setOffBeyondDebt(versions)]).toEqual([]);
});

test("a debt takes nothing from another contract, nor from what goes to the mortgage", () => {
  const books = owing(SETS_OFF, { ...SECOND, set_off_from: "2025-04" });
  books.send(900, { ...MAY, under: SECOND });
  books.send(600, JUNE);
  books.latest(3).offsets = 200_00n;
  const plan = planPayments(books.file);
  expect(plan.get("0000000002").request.amount).toBe(900_00n);
  expect(plan.get("0000000003").request).toMatchObject({ amount: 200_00n, offset: 200_00n });
});

test("a debt that waits for approval is not set off, and then is as approved", () => {
  const approver = { from: "TRACM00800" };
  const books = owing({ ...SETS_OFF, approvers: approver.from });
  books.send(1000, { ...MAY, ...approver, approved: 1000 });
  expect(books.daily()).toEqual(["A 1000"]);
  expect(books.statuses()[0]).toMatch(/^held: .* waits for its contract's administrator/);
  books.send(-575, { corrects: 1, ...approver, approved: -600 });
  books.send(1000, { ...JUNE, ...approver, approved: 1000 });
  expect(books.daily()).toEqual(["A 400"]);
});

test("a debt that is sent again under a contract's new number is recovered once", () => {
  const books = owing(SETS_OFF);
  books.send(1000, MAY);
  expect(books.daily()).toEqual(["A 425"]);
  books.load({ ...SECOND, set_off_from: "2025-04" });
  books.send(-575, { under: SECOND });
  books.send(800, { ...JUNE, under: SECOND });
  expect(books.daily()).toEqual(["A 800"]);
});

test("a debt may be corrected down to what has been set off, and no further", () => {
  const books = owing(SETS_OFF);
  books.send(500, MAY);
  books.daily();
  const corrections = [100, -499, -500].map((dollars) => books.send(dollars, { corrects: 1 }));
  expect([...corrections, books.delete(1)]).toEqual(["V5", "V5", "", "V5"]);
  books.send(1000, JUNE);
  expect(books.daily()).toEqual(["A 1000"]);
});

test.for(["withdrawn", "returned"])(
  "a %s voucher bears its debt until it is corrected",
  (state) => {
    const books = owing(SETS_OFF);
    books.send(1000, MAY);
    books.daily();
    books.latest(2).payment = { state };
    books.send(700, JUNE);
    expect(books.daily()).toEqual(["A 700"]);
    books.send(900, { ...MAY, corrects: 2 });
    expect(books.daily()).toEqual(["A 325"]);
  },
);

test("a voucher whose batch was dropped goes again with the same set-off", () => {
  const books = owing(SETS_OFF);
  books.send(1000, MAY);
  books.daily();
  books.latest(2).payment = { state: "dropped" };
  expect(books.daily()).toEqual(["A 425"]);
});

test("the audit names a debt that was recovered twice", () => {
  const books = owing(SETS_OFF);
  books.send(1000, MAY);
  books.daily();
  const { payment, setOffs } = books.latest(2);
  books.store(2, { voucher_id: "0000000003", month: "2025-06", payment, setOffs });
  expect(setOffBeyondDebt(books.file.versions)).toEqual([
    "voucher 0000000001 owed $575.00, and $1,150.00 was set off for it",
  ]);
});
