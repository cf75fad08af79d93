import { expect, test } from "vitest";
import { dateRefusal, dateWarning, unbegunMonthRefusal } from "./dates-ahead.ts";

const real = { today: "2025-03-31", training: false };
const training = { ...real, training: true };

test.for([
  ["1988-09-30", false, false],
  ["2025-03-31", false, false],
  ["2025-04-01", true, false],
  ["2025-06-29", true, false],
  ["2025-06-30", true, true],
  ["2052-03-31", true, true],
])("on 31 March 2025, the date %s is warned of: %s, and refused: %s", ([date, warned, refused]) => {
  expect(dateWarning(date, real) !== undefined).toBe(warned);
  expect(dateRefusal(date, real) !== undefined).toBe(refused);
  expect(dateWarning(date, training)).toBe(dateWarning(date, real));
  expect(dateRefusal(date, training)).toBeUndefined();
});

test("a month may be closed from its first day on, and sooner only in training books", () => {
  expect(unbegunMonthRefusal("2025-04", real)).toContain("2025-04 has not begun");
  expect(unbegunMonthRefusal("2025-04", { ...real, today: "2025-04-01" })).toBeUndefined();
  expect(unbegunMonthRefusal("2024-12", real)).toBeUndefined();
  expect(unbegunMonthRefusal("2025-04", training)).toBeUndefined();
});
