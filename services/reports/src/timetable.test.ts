import { expect, test } from "vitest";
import { isBusinessDay, minuteAt, nextSlot, slotsOf } from "./timetable.ts";

const slots = (row, first, last) =>
  [...slotsOf(row, first, last)].map(({ at, period }) => `${at} for ${period}`);

test.for([
  ["2025-07-03", true],
  ["2025-07-04", false],
  ["2025-07-05", false],
  ["2025-07-06", false],
  ["2025-06-19", false],
  ["2025-11-27", false],
  ["2026-07-03", false],
  ["2021-12-31", false],
  ["2023-01-02", false],
])("whether %s is a business day", ([day, expected]) => {
  expect(isBusinessDay(day)).toBe(expected);
});

test("twice-daily skips a holiday weekend", () => {
  expect(slots({ routine: "twice-daily", at: "14:00 9:30" }, "2025-08-30", "2025-09-02")).toEqual([
    "2025-09-02 09:30 for 2025-09-02 first",
    "2025-09-02 14:00 for 2025-09-02 second",
  ]);
});

test("a weekly run that falls on a holiday moves on, and stays its own week's", () => {
  expect(
    slots({ routine: "weekly", at: "19:00", on: "friday" }, "2025-06-30", "2025-07-13"),
  ).toEqual(["2025-07-07 19:00 for week of 2025-06-30", "2025-07-11 19:00 for week of 2025-07-07"]);
});

test("a close counts business days, and is for the period before", () => {
  expect(slots({ routine: "month-end", at: "20:00", on: "3" }, "2025-12-01", "2026-01-31")).toEqual(
    ["2025-12-03 20:00 for 2025-11", "2026-01-06 20:00 for 2025-12"],
  );
  const yearEnd = { routine: "year-end", scheduled: "yes", at: "21:00", on: "5" };
  expect(nextSlot(yearEnd, "2025-10-07 21:00")).toMatchObject({
    at: "2026-10-07 21:00",
    period: "fiscal 2026",
  });
  expect(nextSlot({ ...yearEnd, scheduled: "no" }, "2025-01-01 00:00")).toBeUndefined();
});

test.for([
  ["2025-03-09T06:59Z", "2025-03-09 01:59"],
  ["2025-03-09T07:00Z", "2025-03-09 03:00"],
  ["2025-11-02T05:30Z", "2025-11-02 01:30"],
  ["2025-11-02T06:30Z", "2025-11-02 01:30"],
  ["2025-10-01T04:00Z", "2025-10-01 00:00"],
])("in New York, %s is %s", ([instant, minute]) => {
  expect(minuteAt(new Date(instant), "America/New_York")).toBe(minute);
});
