import { expect, test } from "vitest";
import { FIRST, givenContracts, SECOND } from "./voucher-file.fixture.ts";

const [OWNER, STRANGER, ADMINISTRATOR] = ["TRACM00001", "TRACM00002", "TRACM00800"];

const PERFORMANCE_BASED = { caId: "IL800", approved: 800 };
const TRADITIONAL = { approved: 800 };

// Who sent the voucher, who would change it, and the message for a correction and for a deletion.
// prettier-ignore
test.for([
  ["an owner's, by itself", {}, {}, "", ""],
  ["an owner's, by a stranger", {}, { from: STRANGER }, "K", "K"],
  ["an owner's, by a stranger's forwarder", {}, { from: STRANGER, forwarded: true }, "K", "K"],
  ["an owner's, by an administrator", {}, { ...PERFORMANCE_BASED, from: ADMINISTRATOR }, "", ""],
  ["an approved one, by its owner", PERFORMANCE_BASED, {}, "2", "2"],
  ["an approved one, by a forwarder", PERFORMANCE_BASED, { forwarded: true }, "2", "2"],
  ["an approved one, by its administrator", PERFORMANCE_BASED, PERFORMANCE_BASED, "", ""],
  ["one approved with no CA ID, by its owner", TRADITIONAL, {}, "2", "2"],
  ["one approved with no CA ID, by its administrator", TRADITIONAL, TRADITIONAL, "", ""],
  ["one approved with no CA ID, by another's forwarder", TRADITIONAL, { from: STRANGER, forwarded: true }, "2", "2"],
])("changing %s", ([, first, then, correction, deletion]) => {
  const [correcting, deleting] = [givenContracts(FIRST), givenContracts(FIRST)];
  for (const books of [correcting, deleting]) books.send(1000, first);
  expect(correcting.send(1500, { ...then, corrects: 1 })).toBe(correction);
  expect(deleting.delete(1, then)).toBe(deletion);
});

test.for(["withdrawn", "returned"])("an approval outlasts a payment that was %s", (state) => {
  const books = givenContracts(FIRST);
  books.send(1000, PERFORMANCE_BASED);
  books.latest(1).payment = { state };
  const tries = [books.send(1500, { corrects: 1 }), books.delete(1), books.send(1500)];
  expect(tries).toEqual(["2", "2", "V1"]);
  expect(books.daily()).toEqual([]);
});

test.for([800, 0])(
  "an approval of $%i is not dodged under the contract's new number",
  (approved) => {
    const books = givenContracts(FIRST);
    books.send(1000, { approved });
    books.load({ ...FIRST, program: undefined, project: undefined }, SECOND);
    expect(books.send(1500, { under: SECOND, corrects: 1 })).toBe("2");
    expect(books.send(1500, { under: SECOND })).toBe("V9");
    expect(books.daily()).toEqual([]);
  },
);

test("of two that may be one bill, the approved one is paid, though it came second", () => {
  const books = givenContracts(FIRST);
  books.send(1000);
  books.load(SECOND);
  books.send(1000, { under: SECOND, approved: 800 });
  expect(books.daily()).toEqual(["A 800"]);
});

test("an administrator's deletion frees the month", () => {
  const books = givenContracts(FIRST);
  books.send(1000, PERFORMANCE_BASED);
  books.delete(1, PERFORMANCE_BASED);
  books.send(900);
  expect(books.daily()).toEqual(["A 900"]);
});

test("a contract that names its senders takes nobody else's voucher, and pays none on file", () => {
  const books = givenContracts(FIRST);
  books.send(1000, { from: STRANGER });
  books.load({ ...FIRST, senders: OWNER });
  const may = { month: "052025" };
  expect(books.send(700, { ...may, ...PERFORMANCE_BASED, from: STRANGER })).toBe("K");
  expect(books.send(700, may)).toBe("");
  expect(books.daily()).toEqual(["A 700"]);
});

test("a contract that names its approvers pays only what they approve", () => {
  const books = givenContracts({ ...FIRST, senders: OWNER, approvers: ADMINISTRATOR });
  expect(books.send(1000)).toBe("");
  expect(books.send(1000, { ...PERFORMANCE_BASED, corrects: 1 })).toBe("2");
  expect(books.daily()).toEqual([]);
  expect(books.statuses()).toEqual([
    "held: it waits for its contract's administrator to approve it",
  ]);
  books.send(1000, { ...TRADITIONAL, from: ADMINISTRATOR, corrects: 1 });
  expect(books.delete(1, PERFORMANCE_BASED)).toBe("2");
  expect(books.daily()).toEqual(["A 800"]);
});

test.for([
  ["its row loses them", [FIRST], () => {}],
  [
    "it is corrected under a new number",
    [SECOND],
    (books) => books.send(900, { under: SECOND, corrects: 1 }),
  ],
  ["it is sent again under a new number", [SECOND], (books) => books.send(900, { under: SECOND })],
])("a voucher that came in under approvers waits for one, though %s", ([, rows, then]) => {
  const books = givenContracts({ ...FIRST, approvers: ADMINISTRATOR });
  books.send(1000);
  books.load(...rows);
  then(books);
  expect(books.daily()).toEqual([]);
  books.send(1000, { ...PERFORMANCE_BASED, from: ADMINISTRATOR, corrects: 1 });
  expect(books.daily()).toEqual(["A 800"]);
});
