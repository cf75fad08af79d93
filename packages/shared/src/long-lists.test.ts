import { expect, test } from "vitest";
import { orderedBy, runningSummary } from "./long-lists.ts";

const items = (...numbers) => numbers.map((n) => ({ n }));

test("an ordered list takes each number once, wherever it belongs", () => {
  const { insert, remove, lastBetween } = orderedBy(({ n }) => n);
  const list = [];
  expect(items(5, 9, 1, 5, 7).map((item) => insert(list, item))).toEqual([
    true,
    true,
    true,
    false,
    true,
  ]);
  remove(list, list[1]);
  expect(list).toEqual(items(1, 7, 9));
  expect(lastBetween(list, 0, 9, () => true)).toEqual({ n: 7 });
  expect(lastBetween(list, 1, 7, () => true)).toBeUndefined();
});

test("a running summary reads each item once, and starts again if the list was altered", () => {
  let reads = 0;
  const total = runningSummary(
    () => ({ sum: 0 }),
    (summary, { n }) => (reads++, (summary.sum += n)),
  );
  const list = items(...Array(20).fill(1));
  total(list);
  list.push({ n: 5 });
  expect([total(list).sum, reads]).toEqual([25, 21]);
  list.splice(-1, 1, { n: 7 });
  expect(total(list).sum).toBe(27);
  list.splice(3, 0, { n: 100 });
  expect(total(list).sum).toBe(127);
});
