import { expect, test } from "vitest";
import { fitsTreasuryFile, methodFor, netOf, paymentsFor } from "./payments.ts";
import { agency } from "./scenario.fixture.ts";

const appropriations = [
  { appropriation: "0162", year: "M", title: "Merged" },
  { appropriation: "0162", year: "2", fiscal_year: "2022", title: "Old" },
  { appropriation: "0162", year: "5", fiscal_year: "2025", title: "New" },
];
const { tables } = agency({ tables: { appropriations } }).books;

/** Each row is a TAC, cents and a document, and then perhaps a fee, a fund's year and a batch. */
function payments(rows) {
  const journal = rows.split(", ").map((row, at) => {
    const [code, amount, document, fee = 0, year = "X", batch = "H01"] = row.split(" ");
    return {
      seq: BigInt(at + 1),
      submissionId: 1,
      batch,
      tac: code.slice(0, 3),
      modifier: code.slice(3),
      fund: `0162/${year}`,
      document,
      schedule: "",
      month: "2025-09",
      amount: BigInt(amount),
      fee: BigInt(fee),
    };
  });
  return paymentsFor(journal, tables);
}

test.for([
  ["a reversal withdraws its payment", "301 100 A, 301R 100 A", [0]],
  ["a smaller one shrinks it", "301 100 A, 301R 30 A", [70]],
  ["a larger one is never paid", "301 100 A, 301R 130 A", [0]],
  ["another document is left alone", "301 100 A, 301R 100 B", [100]],
  ["so is a later payment", "301R 100 A, 301 100 A", [100]],
  ["so is another fund", "301 100 A 0 2025, 301R 100 A, 301R 100 A 0 M", [100]],
  ["the M account reverses for a merged fund", "301 100 A 0 2022, 301R 100 A 0 M", [0]],
  ["the same amount goes first", "301 100 A, 301 60 A, 301R 100 A", [0, 60]],
  ["otherwise the latest does", "301 100 A, 301 60 A, 301R 70 A", [90, 0]],
  ["a fee is kept back", "301 100 A 10", [90]],
  ["a reversal may give back part of the fee", "301 100 A 10, 301R 50 A -5", [45]],
  ["a fee is never more than what is left", "301 100 A 10, 301R 95 A", [0]],
  ["a group is one payment, less its offsets", "311 100 A, 311R 30 B, 311 5 C", [75]],
  ["a reversal reaches into a group", "311 100 A, 311 5 C, 301R 100 A", [5]],
  ["each batch has its own group", "311 100 A, 311 5 C 0 X H02", [100, 5]],
])("%s", ([, rows, nets]) => {
  expect(payments(rows).map(netOf)).toEqual(nets.map(BigInt));
});

test.for([
  ["301 9999999999 A", true],
  ["311 9999999999 A, 311 1 B", false],
  ["311 9999999999 A, 311 9999999999 B, 311R 10000000000 C", false],
])("whether Treasury's file can carry %s", ([rows, fits]) => {
  expect(payments(rows).map(fitsTreasuryFile)).toEqual([fits]);
});

test.for([
  [{ routing: "011000015", bank_account: "1" }, "ach"],
  [{ routing: "011000016", bank_account: "1" }, "check"],
  [{ routing: "011000015" }, "check"],
  [{}, "check"],
])("a payee with %j is paid by %s", ([payee, method]) => {
  expect(methodFor(payee)).toBe(method);
});
