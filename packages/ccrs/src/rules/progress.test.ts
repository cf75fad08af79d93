import { addDays } from "@fundline/shared";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isReportable } from "../messages.ts";
import { readTransaction } from "../input/transaction.ts";
import { closingCodes, indexClosingCodes } from "../tables/closing-codes.ts";
import { nameKey } from "./names.ts";
import { bandOf, caseloadIn, stageOn } from "./progress.ts";
import { updateCase } from "./update.ts";

test("open at the start, plus received, less closed, is open at the end, whatever was keyed", () => {
  const today = "1980-08-29";
  const standards = { today, closingCodes: indexClosingCodes(closingCodes.defaults) };
  const day = fc.integer({ min: 0, max: 12 }).map((days) => addDays("1980-02-23", days));
  const date = fc.oneof(
    { arbitrary: day, weight: 6 },
    fc.constantFrom("999999", "02/30/80", undefined),
  );
  const row = fc.record({
    action: fc.constantFrom("A", "A", "C", "C", "D"),
    received: date,
    closed: fc.option(date, { nil: undefined, freq: 2 }),
    closing_code: fc.constantFrom("01", "11", "99", undefined),
  });
  const runs = fc.array(fc.array(row, { maxLength: 3 }), { maxLength: 4 });

  function caseAfter(weeks) {
    let standing;
    for (const rows of weeks) {
      const transactions = rows.map((cells, line) =>
        readTransaction(
          { line, cells: { form: "930.1A", file_number: "05-80-03-0001-1", ...cells } },
          { today },
        ),
      );
      for (const update of updateCase(standing?.fields, transactions, standards))
        if (update.disposition === "accepted")
          standing = update.transaction.action === "D" ? undefined : update;
    }
    return standing && isReportable(standing.errors) ? [standing.fields] : [];
  }

  let closures = 0;
  fc.assert(
    fc.property(fc.array(runs, { minLength: 10, maxLength: 20 }), day, day, (histories, a, b) => {
      const [from, to] = [a, b].toSorted();
      const loads = histories.flatMap(caseAfter).map(caseloadIn({ from, to }));
      const total = (key) => loads.reduce((sum, load) => sum + load[key], 0);
      expect(total("open_at_start") + total("received") - total("closed")).toBe(
        total("open_at_end"),
      );
      closures += total("closed");
    }),
    { seed: 8000, numRuns: 300 },
  );
  expect(closures).toBeGreaterThan(50);
});

test.for([
  ["1980-02-29", undefined],
  ["1980-03-09", { stage: "awaiting-investigation", days: 8 }],
  ["1980-03-10", { stage: "under-investigation", days: 0 }],
  ["1980-04-20", { stage: "awaiting-conciliation", days: 5 }],
  ["1980-05-02", { stage: "in-conciliation", days: 1 }],
  ["1980-05-31", { stage: "awaiting-closure", days: 11 }],
  ["1980-06-01", undefined],
])("on %s a case stood at %o", ([day, standing]) => {
  const fields = {
    received: "1980-03-01",
    referred: "no date",
    investigation_started: "1980-03-10",
    investigation_completed: "1980-04-15",
    conciliation_started: "1980-05-01",
    conciliation_completed: "1980-05-20",
    closed: "1980-06-01",
  };
  expect(stageOn(fields, day)).toEqual(standing);
});

test("a 30-day category includes its thirtieth day, and the last has no end", () => {
  expect([0, 30, 31, 60, 61, 5000].map((days) => bandOf(days, 3))).toEqual([0, 0, 1, 1, 2, 2]);
});

test.for([
  ["Oak Realty, Inc.", "OAK REALTY INC", true],
  ["The Oak Realty Incorporated", "oak  realty inc", true],
  ["Café & Loft L.L.C.", "CAFE AND LOFT LLC", true],
  ["Oak Realty Inc", "Oak Realty LLC", false],
  ["12 Oak Apartments", "21 Oak Apartments", false],
])("%s and %s are one respondent: %s", ([a, b, same]) => {
  expect(nameKey(a) === nameKey(b)).toBe(same);
});
