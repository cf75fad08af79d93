import { expect, test } from "vitest";
import { readDate } from "./date.ts";

const TODAY = "2025-06-30";

test.each([
  "2025-01-02",
  "2025/1/2",
  "2025-Jan-02",
  "2025-01-02T23:30:00.000-05:00",
  "2025-01-02 00:00:00",
  "1/2/2025",
  "01-02-25",
  "1.2.2025",
  "1/2/25 3:04 PM",
  "Jan 2, 2025",
  "Thursday, January 2nd, 2025",
  "2-Jan-25",
  "02JAN2025",
  "2 Jan. 2025",
  "010225",
  "10225",
  "'010225",
  "20250102",
  "01022025",
  "1022025",
])("%j is 2 January 2025", (text) => {
  expect(readDate(text, TODAY)).toEqual({ value: "2025-01-02" });
});

test.each([
  ["Sept 30 88", "1988-09-30"],
  ["063035", "2035-06-30"],
  ["070135", "1935-07-01"],
  ["102019", "2019-10-20"],
  ["41525", "2025-04-15"],
  ["2/29/24", "2024-02-29"],
])("%j is %s", (text, value) => {
  expect(readDate(text, TODAY)).toEqual({ value });
});

test.each([
  ["13/45/2025", /no such date/],
  ["2/29/25", /no such date/],
  ["000000", /no such date/],
  ["Ju 4 2025", /no such date/],
  ["31/01/2025", /day first/],
  ["45658", /serial number for 2025-01-01; format the column/],
  ["41599", /1999-04-15 or .* 2013-11-21/],
  ["Jan 2025", /not a date/],
  ["1/2", /not a date/],
  ["1/2/202", /not a date/],
  ["########", /widen the column/],
  ["", /blank/],
])("%j is refused", (text, problem) => {
  expect(readDate(text, TODAY).problem).toMatch(problem);
});

test("five digits are ambiguous when both readings are near today", () => {
  expect(readDate("32588", "1988-03-30").problem).toMatch(/1988-03-25 or .* 1989-03-21/);
});
