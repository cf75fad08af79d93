import { expect, test } from "vitest";
import {
  changedWithoutRight,
  movedAway,
  paidOtherwise,
  paidTwice,
  replacedInPas,
} from "./audit.ts";
import { FIRST, givenContracts, SECOND } from "./voucher-file.fixture.ts";

const audit = ({ file: { contracts, versions } }) => [
  ...replacedInPas(versions),
  ...paidTwice(contracts, versions),
  ...paidOtherwise(contracts, versions),
  ...changedWithoutRight(versions),
];

const PAID = { state: "paid", paid: 1000_00n };
const OWNERS_OWN = { approved: null, forwarded: false };

test("sibling contracts, and a returned voucher paid by its correction, are no fault", () => {
  const books = givenContracts(FIRST, SECOND);
  books.send(1000);
  books.send(700, { under: SECOND });
  books.daily();
  books.latest(1).payment = { state: "returned" };
  books.send(1000, { corrects: 1, approved: 800 });
  expect(books.daily()).toEqual(["A 800"]);
  expect(audit(books)).toEqual([]);
});

test("a Rent Supplement month that was paid under two numbers is named", () => {
  const under = { ...FIRST, subsidy_type: "2" };
  const books = givenContracts(under);
  books.send(1000, { under });
  books.daily();
  books.load({ ...under, project_number: undefined }, { ...under, contract: "IL02" });
  books.store(1, { voucher_id: "0000000002", contract: "IL02", revision: 3, payment: PAID });
  expect(audit(books)).toEqual([expect.stringMatching(/^voucher 0000000002 .* same bill/)]);
});

test("a voucher that PAS moved to another project is noted, until its contract follows", () => {
  const books = givenContracts(FIRST);
  const notes = () => movedAway(books.file.contracts, books.file.versions);
  books.send(1000);
  books.latest(1).payment = { ...PAID, movedTo: { program: "CDB", project: "B" } };
  expect(notes()).toEqual([expect.stringContaining("moved in PAS to project CDB B")]);
  books.load({ ...FIRST, project: "B" });
  expect(notes()).toEqual([]);
});

test("a voucher that was paid as an original and as a correction is named", () => {
  const books = givenContracts(FIRST);
  books.send(1000);
  books.daily();
  books.store(1, { action: "correction", payment: PAID });
  expect(audit(books)).toEqual(["voucher 0000000001 was replaced while PAS had it"]);
});

test.for([
  [{ payment: { ...PAID, paid: 1100_00n, reason: "it was changed" } }, "PAS paid $1,100.00"],
  [{ payment: { ...PAID, paid: 900_00n } }, "PAS paid $900.00"],
  [{ asked: { program: "CDB", project: "A", amount: 900_00n } }, "PAS was asked for $900.00"],
  [{ asked: { program: "CDB", project: "B" } }, "was sent to project CDB B"],
])("a voucher that was not paid as accepted is named (%#)", ([differences, fault]) => {
  const books = givenContracts(FIRST);
  books.send(1000);
  Object.assign(books.latest(1), differences);
  expect(audit(books)).toEqual([expect.stringContaining(fault)]);
});

test("a stored override of an approval is named, and held until an administrator mends it", () => {
  const books = givenContracts(FIRST);
  books.send(1000, { approved: 800 });
  books.store(1, { action: "correction", ...OWNERS_OWN });
  expect(audit(books)).toEqual([expect.stringContaining("was approved, and then replaced")]);
  expect(books.daily()).toEqual([]);
  books.send(1000, { corrects: 1, approved: 900 });
  expect(books.daily()).toEqual(["A 900"]);
  expect(audit(books)).toEqual([]);
});

test("an owner's stored deletion of an approval is named, and its new original held", () => {
  const books = givenContracts(FIRST);
  books.send(1000, { approved: 800 });
  books.store(1, { action: "deletion", forwarded: false });
  books.send(1500);
  expect(audit(books)).toEqual([expect.stringContaining("was approved, and then deleted")]);
  expect(books.daily()).toEqual([]);
  books.send(1500, { corrects: 2, approved: 900 });
  expect(books.daily()).toEqual(["A 900"]);
});
