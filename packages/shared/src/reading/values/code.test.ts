import { expect, test } from "vitest";
import { readCode } from "./code.ts";

test.each([
  ["80", 3, "080"],
  ["5", 2, "05"],
  ["2139", 5, "02139"],
  ['="080"', 3, "080"],
  ["'080", undefined, "080"],
  ["80.0", 3, "080"],
  ["1234", 3, "1234"],
  [" b-88-mc ", 15, "B-88-MC"],
  ["h1", 3, "H1"],
  ["1e5", 3, "1E5"],
  ["", 3, ""],
])("%j of %s digits is %j", (text, digits, value) => {
  expect(readCode(text, digits)).toEqual({ value });
});

test.each([
  ["1.23E+11", /scientific notation/],
  ["1,00E+05", /scientific notation/],
  ["1e+05", /scientific notation/],
  ["1.2345678901234568E16", /scientific notation/],
  ["#N/A", /spreadsheet error/],
  ["=A1", /formula/],
])("%j is refused", (text, problem) => {
  expect(readCode(text).problem).toMatch(problem);
});
