import { addDays } from "@fundline/shared";
import { expect, test } from "vitest";
import { isBusinessDay, minuteAt, slotsAfter } from "./timetable.ts";

function slots(row, first, last, closed = []) {
  const found = [];
  for (const { day, at, period } of slotsAfter(row, `${first} 00:00`, new Set(closed))) {
    if (day > last) break;
    found.push(`${at} for ${period}`);
  }
  return found;
}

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
  expect(isBusinessDay(day, new Set())).toBe(expected);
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
  expect(slots({ routine: "year-end", at: "21:00", on: "5" }, "2025-10-08", "2026-12-31")).toEqual([
    "2026-10-07 21:00 for fiscal 2026",
  ]);
});

test("a day that is closed by order is as a holiday", () => {
  const closed = ["2025-12-24", "2025-12-26", "2026-01-02"];
  const from = (row, last) => slots({ at: "19:00", ...row }, "2025-12-24", last, closed);
  expect(from({ routine: "daily" }, "2025-12-29")).toEqual(["2025-12-29 19:00 for 2025-12-29"]);
  expect(from({ routine: "weekly", on: "friday" }, "2025-12-31")).toEqual([
    "2025-12-29 19:00 for week of 2025-12-22",
  ]);
  expect(from({ routine: "month-end", on: "3" }, "2026-01-31")).toEqual([
    "2026-01-07 19:00 for 2025-12",
  ]);
});

test("a closing of many weeks puts the closes off, and loses none", () => {
  const closed = Array.from({ length: 43 }, (_, at) => addDays("2025-10-01", at));
  const reopened = (routine, on) =>
    slots({ routine, at: "20:00", on }, "2025-11-13", "2025-11-30", closed);
  expect(reopened("month-end", "3")).toEqual([
    "2025-11-17 20:00 for 2025-09",
    "2025-11-17 20:00 for 2025-10",
  ]);
  expect(reopened("year-end", "5")).toEqual(["2025-11-19 20:00 for fiscal 2025"]);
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
