import { expect, test } from "vitest";
import { planPayments } from "./payment.ts";
import { FIRST, givenContracts, mat30 } from "./voucher-file.fixture.ts";

function billed() {
  const books = givenContracts(FIRST);
  books.send(1000);
  return books;
}

test("PAS is asked for what was approved less reserves, and to keep back the offsets", () => {
  const books = billed();
  Object.assign(books.latest(1), { approved: 800_00n, from_reserves: 100_00n, offsets: 50_25n });
  expect(planPayments(books.file).get("0000000001").request).toEqual({
    program: "CDB",
    project: "A",
    document: "0000000001",
    amount: 700_00n,
    offset: 50_25n,
  });
});

// The status, what the next run pays, and the message for a correction.
test.for([
  ["queued", "sent", [], "V5"],
  ["posted", "sent", [], "V5"],
  ["held", "held", [], "V5"],
  ["paid", "paid", [], "V5"],
  ["withdrawn", "held", [], ""],
  ["returned", "returned", [], ""],
  ["dropped", "accepted", ["A 1000"], "V5"],
])("a voucher whose payment is %s is %s", ([state, status, paid, message]) => {
  const books = billed();
  books.latest(1).payment = { state };
  expect(books.statuses()[0].split(":")[0]).toBe(status);
  expect(books.daily()).toEqual(paid);
  expect(books.send(900, { corrects: 1 })).toBe(message);
  expect(books.daily()).toEqual(message ? [] : ["A 900"]);
});

test.for([
  ["its correction", (books) => books.send(900, { corrects: 1 })],
  ["a new original", (books) => [books.delete(1), books.send(900)]],
])("once a 301 pays a returned voucher again, %s waits", ([, replace]) => {
  const books = billed();
  const original = books.latest(1);
  original.payment = { state: "returned" };
  replace(books);
  original.payment = { state: "posted" };
  expect(books.daily()).toEqual([]);
  expect(books.statuses()[0]).toMatch(/^held: PAS already has a disbursement for 2025-04/);
});

test("a voucher follows its contract to another PAS project, but not to another owner", () => {
  const [moved, reused] = [billed(), billed()];
  moved.load({ ...FIRST, project: "B" });
  reused.load({ ...FIRST, project: "B", project_number: "07135002" });
  expect([moved.daily(), reused.daily()]).toEqual([["B 1000"], []]);
});

test.for([
  ["032026", "2025-03-01", ""],
  ["042026", "2025-03-31", "F"],
  ["042026", "2025-04-01", ""],
  ["042019", "2025-03-14", ""],
])("a voucher for %s, sent on %s, gets '%s'", ([month, day, message]) => {
  expect(givenContracts(FIRST).take(mat30(1000, { month }), day)).toBe(message);
});

test("a stored voucher for a far month is not paid, even when the month comes", () => {
  const books = billed();
  books.latest(1).month = "2052-04";
  expect([books.daily(), books.daily("2052-04-01")]).toEqual([[], []]);
});

test.for([
  ["a later correction", (books) => books.send(900, { corrects: 1 }), ["A 900"]],
  ["a withdrawal", (books) => (books.latest(1).payment = { state: "withdrawn" }), []],
  ["a returned check", (books) => (books.latest(1).payment = { state: "returned" }), []],
])("a correction that comes again in another file does not undo %s", ([, then, paid]) => {
  const books = billed();
  const correct = () => books.take(mat30(1500, { corrects: 1 }), undefined, "the same records");
  expect(correct()).toBe("");
  then(books);
  expect(correct()).toBe("V3");
  expect(books.daily()).toEqual(paid);
});
