import fc from "fast-check";
import { expect, test } from "vitest";
import { dollars, groupedAmount, plainAmount } from "../../money.ts";
import { readAmount } from "./amount.ts";

test.each([
  ["1250", 125_000n],
  ["1250.5", 125_050n],
  [".5", 50n],
  ["5.", 500n],
  ["12.5000", 1250n],
  [" $ 1,250.50 ", 125_050n],
  ["1\xa0250.50 USD", 125_050n],
  ["+5", 500n],
  ["１２", 1200n],
  ['="5.25"', 525n],
  ["$ -", 0n],
  ["1.25050E+03", 125_050n],
  ["1e+05", 10_000_000n],
  ["1234.5600000000002", 123_456n],
  ["19.989999999999998", 1999n],
  ["0.100000000000023", 10n],
  ["19.98999999999999843681", 1999n],
  ["5.551115123125783e-17", 0n],
  ["98765432109.869995", 9_876_543_210_987n],
  ["90071992547409.93", 9_007_199_254_740_993n],
  ...["-5", "(5.00)", "5-", "\u22125", "-$5", "$-5", "($5)", "$ (5.00)"].map((text) => [
    text,
    -500n,
  ]),
])("%j is %s cents", (text, value) => {
  expect(readAmount(text)).toEqual({ value });
});

test.each([
  ["12,5", 1250n],
  ["1.234", 123_400n],
  ["1.234.567,89", 123_456_789n],
  ["1\u202f234,50", 123_450n],
])("%j is %s cents with a decimal comma", (text, value) => {
  expect(readAmount(text, { decimalComma: true })).toEqual({ value });
});

test.each([
  ["1.005", /fraction of a cent/],
  ["1.0000000000000000000000001", /fraction of a cent/],
  ["1234.5601", /fraction of a cent/],
  ["1.0049999999999999", /fraction of a cent/],
  ["33.333333333333336", /fraction of a cent/],
  ["12345678901.005", /fraction of a cent/],
  ["500 EUR", /currency other/],
  ["C$500", /currency other/],
  ["$25K", /thousands/],
  ["12,50", /decimal comma/],
  ["1.23E+11", /scientific notation/],
  ["1e999", /too large/],
  ["€5", /not in dollars/],
  ["#DIV/0!", /spreadsheet error/],
  ["", /blank/],
  ...["1,23,456", "1$2", "--5", "(-5)", "-", ".", "$", "NaN", "0x10", "5%", "1 2"].map((text) => [
    text,
    /not an amount/,
  ]),
])("%j is refused", (text, problem) => {
  expect(readAmount(text).problem).toMatch(problem);
});

test("every amount that we write is read back", () => {
  fc.assert(
    fc.property(fc.bigInt(-(10n ** 25n), 10n ** 25n), (value) => {
      for (const write of [plainAmount, groupedAmount, dollars]) {
        expect(readAmount(write(value))).toEqual({ value });
      }
    }),
    { seed: 1 },
  );
});
