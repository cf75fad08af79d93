import fc from "fast-check";
import { expect, test } from "vitest";
import { isVacant, occupy } from "./vacancies.ts";

const key = fc.stringMatching(/^[12A]{0,3}$/);
const step = fc.record({ stores: fc.boolean(), project: fc.constantFrom("P", "Q"), key });

test("no key that has been stored is ever taken to be vacant", () => {
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: "max" }), (steps) => {
      const stored = { P: [], Q: [] };
      const vacancies = new Map();
      for (const { stores, project, key: own } of steps) {
        const before = stored[project].toSorted().find((other) => other >= own) ?? null;
        if (stores) {
          occupy(vacancies, project, own);
          stored[project].push(own);
        } else if (before !== own) vacancies.set(project, { after: own, before });
        for (const [number, keys] of Object.entries(stored))
          expect(keys.filter((each) => isVacant(vacancies, number, each))).toEqual([]);
      }
    }),
    { seed: 1 },
  );
});

test("rising documents stay vacant up to the next that is stored", () => {
  const vacancies = new Map([["P", { after: "10", before: "15" }]]);
  occupy(vacancies, "P", "12");
  const vacant = ["10", "11", "12", "13", "14", "15"].filter((n) => isVacant(vacancies, "P", n));
  expect(vacant).toEqual(["13", "14"]);
  expect(isVacant(vacancies, "Q", "13")).toBe(false);
});
