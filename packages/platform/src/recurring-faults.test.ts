import { expect, test } from "vitest";
import { tallyFaults } from "./recurring-faults.ts";

/** The tally after failures at these seconds, each of a try that took `trySeconds`. */
function after(failures, { now = failures.at(-1), trySeconds = 0 } = {}) {
  let clock = 0;
  const tally = tallyFaults(() => clock * 1000);
  for (clock of failures) tally.met("update", new Error("full"), trySeconds * 1000);
  clock = now;
  return tally;
}

test("a fault recurs once it has come three times, over two seconds", () => {
  expect(after([0, 5]).recurring()).toEqual([]);
  expect(after([0, 0.1, 0.2, 0.3]).recurring()).toEqual([]);
  expect(after([0, 1, 2]).recurring()).toMatchObject([
    { what: "update", problem: "full", times: 3, seconds: 2 },
  ]);
});

test("it is over once the work gets somewhere, or when it stops coming", () => {
  const mended = after([0, 1, 2]);
  mended.cleared("update");
  expect(mended.recurring()).toEqual([]);
  expect(after([0, 1, 2], { now: 20 }).recurring()).toEqual([]);
});

test("faults far apart do not add up, unless each try takes that long", () => {
  expect(after([0, 300, 600]).recurring()).toEqual([]);
  expect(after([0, 300, 600], { now: 899, trySeconds: 299 }).recurring()).toHaveLength(1);
});
