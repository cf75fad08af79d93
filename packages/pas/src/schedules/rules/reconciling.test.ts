import { expect, test } from "vitest";
import { reconcile, stepsFor } from "./reconciling.ts";

const DATES = { today: "2025-04-10", openMonth: "2025-03" };

const schedule = (number, more) => ({
  number,
  fiscalYear: 2025,
  kind: "disbursement",
  method: "check",
  openedOn: "2025-03-10",
  verifiedOn: "2025-03-10",
  count: 1,
  parts: { "0162/X 05": "10000" },
  ...more,
});

function findings(lines, schedules = [schedule("PHA001")]) {
  const rows = lines.map((text, at) => {
    const [date, number, amount] = text.split(" ");
    return { line: at + 2, cells: { date, schedule: number, amount } };
  });
  return reconcile({ rows, decimalComma: false }, schedules, DATES).map(({ finding }) => finding);
}

test.for([
  [["2025-03-12 PHA001 100.00"], ["matched"]],
  [["3/12/2025 00000000pha001 ($100.00)"], ["matched"]],
  [["2025-03-12 PHA001 60", "2025-03-13 PHA001 40"], ["matched"]],
  [["2025-03-12 PHA001 100", "2025-03-12 PHA001 100"], ["amount-differs"]],
  [["2025-03-12 PHA001 100", "2025-03-12 PHA001 ten"], ["unreadable"]],
  [["2025-03-12 PHA001 100.01"], ["amount-differs"]],
  [["2025-03-09 PHA001 100"], ["date-differs"]],
  [["2025-04-11 PHA001 100"], ["date-differs"]],
  [["2025-04-02 PHA001 100"], ["later-month"]],
  [["2025-03-12 PHA002 100"], ["not-in-books", "not-on-sheet"]],
])("Treasury's %j, against $100 on PHA001, is %j", ([lines, expected]) =>
  expect(findings(lines)).toEqual(expected),
);

test("last year's confirmation of a number does not confirm this year's schedule", () => {
  const old = schedule("P50001", {
    fiscalYear: 2024,
    confirmedOn: "2024-03-12",
    method: undefined,
  });
  const both = [old, schedule("P50001", { method: undefined })];
  expect(findings(["2024-03-12 P50001 100"], both)).toEqual(["confirmed-before"]);
  expect(findings(["2024-03-13 P50001 100"], both)).toEqual(["date-differs"]);
});

test("a confirmation brings the steps that its schedule lacks, dated in the open month", () => {
  const days = { certified: "2025-02-20", reported: "2025-02-27" };
  const steps = (more) =>
    stepsFor(schedule("P50001", more), days, DATES).map(({ tac, date }) => `${tac} ${date}`);
  expect(steps({ certifiedOn: "2025-02-20" })).toEqual(["486 2025-03-01"]);
  expect(steps({})).toEqual(["480 2025-03-01", "486 2025-03-01"]);
  expect(steps({ kind: "deposit", verifiedOn: undefined })).toEqual([
    "476 2025-03-01",
    "488 2025-03-01",
  ]);
});
