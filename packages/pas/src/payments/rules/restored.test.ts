import { expect, test } from "vitest";
import { mayHaveLeft, stillLost } from "./restored.ts";

const LOST = {
  file: "f",
  schedule: "PHA001",
  scheduledOn: "2025-03-14",
  document: "V1",
  amounts: [400n, 300n],
  requested: false,
  noticedTurn: 9,
};
const DUE = {
  kind: "single",
  place: { project: "A" },
  document: "V1",
  amount: 400n,
  fee: 0n,
  moves: [],
  postedOn: "2025-03-15",
  requested: false,
};
const MONTHS = new Map([["1 3", "2025-03"]]);
const RESENT = { submissionId: 1, line: 3, document: "V2", amount: 1n, requested: true };
const billing = (month) => ({ requested: true, month });
const resend = (turn) => ({ moves: [{ kind: "resend", turn, change: {} }] });

test.for([
  ["the same", {}, {}, true],
  ["its document, padded, for another amount", {}, { document: "V-001", amount: 1n }, true],
  ["another document", {}, { document: "V2" }, false],
  ["another project", {}, { place: { project: "B" } }, false],
  ["no document, and the amount that went", {}, { document: "", amount: 300n }, true],
  ["no document, and another amount", { document: "" }, { document: "", amount: 1n }, false],
  ["a voucher under a new number", { requested: true }, { document: "V2", requested: true }, true],
  ["a voucher for its month, with a new number and amount", billing("2025-03"), RESENT, true],
  ["a voucher for another month", billing("2025-02"), RESENT, false],
  ["the same, for the lost amount", billing("2025-02"), { ...RESENT, amount: 400n }, true],
  ["any voucher, where the receipt has no month", billing(undefined), RESENT, true],
  ["a voucher whose own month was not kept", billing("2025-02"), { ...RESENT, line: 4 }, true],
  ["a person's payment beside a lost voucher", billing(undefined), { document: "V2" }, false],
  ["one from over 18 months before", { scheduledOn: "2023-01-01" }, {}, false],
  ["one released before the loss was noticed", {}, resend(9), true],
  ["one released after", {}, resend(10), false],
  [
    "one released for another doubt",
    {},
    { moves: [{ kind: "release", turn: 10, change: {} }] },
    true,
  ],
])("a payment that is like a lost one: %s", ([, lost, due, waits]) => {
  const gap = { lost: new Map([["A", [{ ...LOST, ...lost }]]]), months: MONTHS };
  expect(mayHaveLeft({ ...DUE, ...due }, gap) !== undefined).toBe(waits);
});

test("an entry by hand accounts for one lost payment, on its own schedule", () => {
  const entry = { schedule: "PHA001", document: "V1", amount: 300n };
  expect(stillLost([LOST, LOST], [entry])).toHaveLength(1);
  expect(
    stillLost(
      [LOST],
      [
        { ...entry, schedule: "PH1001" },
        { ...entry, amount: 1n },
      ],
    ),
  ).toHaveLength(1);
});

test("a lost voucher that is entered by hand then holds only another for its month", () => {
  const entry = { schedule: "PHA001", document: "V1", amount: 300n };
  const waits = (month, due) => {
    const lost = new Map([["A", stillLost([{ ...LOST, ...billing(month) }], [entry])]]);
    return mayHaveLeft({ ...DUE, ...due }, { lost, months: MONTHS }) !== undefined;
  };
  expect(waits("2025-03", RESENT)).toBe(true);
  expect(waits("2025-03", {})).toBe(false);
  expect(waits("2025-02", { ...RESENT, amount: 400n })).toBe(false);
  expect(waits(undefined, RESENT)).toBe(false);
});
