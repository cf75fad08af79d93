import { expect, test } from "vitest";
import { meansNoDate, readDate } from "./date.ts";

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
  "01/02/2025 09:30 EST",
  "1/2/2025 11:30 p.m. PT",
  "1/2/2025 9 AM Eastern Time",
  "1/2/2025 EST",
  "January 2, 2025 at 9:30\u202fAM CST",
  "2025-01-02 09:30:00 America/New_York",
  "2025-01-02 09:30:00 -0500 EST",
  "2025-01-02T09:30-05:00[America/New_York]",
  "2025-01-02 23:30 UTC-5",
  "Thu Jan 02 2025 09:30:00 GMT-0500 (Eastern Standard Time)",
  "Thu Jan  2 09:30:00 EST 2025",
  "02-JAN-25 09.30.00.000000 AM US/EASTERN",
  "Jan  2 2025  9:30:00:000AM",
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

test.each(
  `1899-12-30|12/30/1899 12:00:00 AM|1899-12-31|1900-01-01|19000101|1900-01-00|1/0/1900|0-Jan-00|0|000000
|0000-00-00 00:00:00|00/00/0000|0001-01-01T00:00:00|1/1/0001|1753-01-01|1601-01-01|1904-01-01|1970-01-01
|12/31/1969 19:00 EST|1/1/70|9999-12-31|12/31/4712|00:00:00|NaT|NULL`.split(/\n?\|/),
)("%j means no date", (text) => expect(meansNoDate(text, TODAY)).toBe(true));

test.each(["2025-01-01", "1999-12-30", "1/1/2000", "1970-01-02", "13/45/2025", "0025-01-02"])(
  "%j is a date, or a mistake",
  (text) => expect(meansNoDate(text, TODAY)).toBe(false),
);

test("five digits are ambiguous when both readings are near today", () => {
  expect(readDate("32588", "1988-03-30").problem).toMatch(/1988-03-25 or .* 1989-03-21/);
});
