import { expect, test } from "vitest";
import { toFund } from "../../tables/appropriations.ts";
import { paymentFile, record } from "./payment-file.ts";
import { forTreasury } from "./treasury-text.ts";

const NO_YEAR = toFund({ appropriation: "0162", year: "X" });
const TWO_YEAR = toFund({
  appropriation: "0163.2",
  year: "5",
  fiscal_year: "2025",
  available_through: "2026",
});
const PAYEE = {
  name: "City of Gary",
  address: "401 Broadway",
  address_2: "Room 2",
  city: "Gary",
  state: "IN",
  zip: "46402-1236",
};
const CHECK = {
  id: 7n,
  schedule: "PHA002",
  station: "86010300",
  method: "check",
  project: "P1",
  payee: PAYEE,
  shares: [{ fund: NO_YEAR, amount: 12_34n }],
};

async function fileOf(...pages) {
  let text = "";
  for await (const part of paymentFile(pages)) text += part;
  return text.split("\n").slice(0, -1);
}

/** A record with these values at these columns, and blanks everywhere else. */
const columns = (values) =>
  Object.entries(values)
    .reduce((line, [start, value]) => line.padEnd(start - 1) + value, "")
    .padEnd(850);

test("every field is at its column in the Standard Payment Request", async () => {
  const credit = {
    ...CHECK,
    id: 5n,
    schedule: "PHA001",
    method: "ach",
    payee: { ...PAYEE, routing: "011000015", bank_account: "00123", account_type: "S" },
    shares: [
      { fund: TWO_YEAR, amount: 500_00n },
      { fund: NO_YEAR, amount: -20_00n },
    ],
  };
  expect(await fileOf([credit], [CHECK])).toEqual(
    // prettier-ignore
    [
      { 1: "H", 3: "FUNDLINE", 43: "502" },
      { 1: "01", 7: "00000000PHA001", 21: "Vendor", 46: "CCD", 49: "86010300" },
      { 1: "02", 3: "P1", 19: "0000048000", 31: "City of Gary", 66: "401 Broadway", 101: "Room 2", 136: "Gary", 173: "IN", 175: "46402", 180: "1236", 187: "011000015", 196: "00123", 213: "32", 259: "5" },
      { 1: "G", 3: "5", 28: "086", 31: "2025", 35: "2026", 40: "0163", 44: "002", 47: "DISB", 55: "0000050000", 65: "0" },
      { 1: "G", 3: "5", 28: "086", 39: "X", 40: "0162", 44: "000", 47: "COLL", 55: "0000002000", 65: "1" },
      { 1: "T", 13: "00000001", 24: "000000000048000" },
      { 1: "11", 3: "00000000PHA002", 17: "Vendor", 42: "86010300" },
      { 1: "12", 3: "P1", 19: "0000001234", 31: "City of Gary", 66: "401 Broadway", 101: "Room 2", 206: "Gary", 243: "IN", 245: "46402", 250: "1236", 469: "7" },
      { 1: "G", 3: "7", 28: "086", 39: "X", 40: "0162", 44: "000", 47: "DISB", 55: "0000001234", 65: "0" },
      { 1: "T", 13: "00000001", 24: "000000000001234" },
      { 1: "E", 3: "000000000000000011", 21: "000000000000000002", 39: "000000000000049234" },
    ].map(columns),
  );
});

test("text is transliterated before it is fitted, so no record changes length", async () => {
  const payee = { ...PAYEE, name: "Peñuelas “Æther” Straße Coöperative Housing", city: "Mayagüez" };
  const [, , check] = await fileOf([{ ...CHECK, payee }]);
  expect(check).toMatch(/^[ -~]{850}$/);
  expect([30, 65, 100, 205].map((at) => check.slice(at, at + 35).trim())).toEqual([
    'Penuelas "Aether" Strasse',
    "Cooperative Housing",
    "401 Broadway",
    "Mayaguez",
  ]);
});

test("whatever had to be cut is named", () => {
  const long = { ...PAYEE, name: "N".repeat(36), address: "A".repeat(120), city: "C".repeat(28) };
  expect(forTreasury(long, "check").shortened).toEqual(["name", "address", "city"]);
  expect(forTreasury(long, "ach").shortened).toEqual(["name"]);
  expect(forTreasury({ ...PAYEE, name: "N".repeat(35) }, "ach").shortened).toEqual([]);
});

test.for([100_000_000_00n, -1n])(
  "an amount of %s cents is an error that names the field",
  async (amount) => {
    await expect(fileOf([{ ...CHECK, shares: [{ fund: NO_YEAR, amount }] }])).rejects.toThrow(
      /amount/,
    );
  },
);

test("a file's total keeps every cent past 2^53", () => {
  expect(record("E", { amount: 2n ** 53n + 1n }).slice(38, 56)).toBe("009007199254740993");
});

test("a payee's TIN and terms are in the file, and a long project number gives way to the payment's id", async () => {
  const payee = {
    ...PAYEE,
    tin: "12-3456789",
    payment_type: "Refund",
    entry_class: "PPD",
    offset: "no",
  };
  const bank = { routing: "011000015", bank_account: "1", tin_kind: "ITIN", offset: "yes" };
  const credit = { ...CHECK, schedule: "PHA001", method: "ach", payee: { ...payee, ...bank } };
  const [, schedule, ach, , , , check] = await fileOf([
    credit,
    { ...CHECK, payee, project: "P".repeat(17) },
  ]);
  expect([schedule.slice(20, 26), schedule.slice(45, 48)]).toEqual(["Refund", "PPD"]);
  expect([ach[29], ach.slice(378, 388)]).toEqual(["1", "1234567893"]);
  expect([check.slice(2, 18).trim(), check[29], check.slice(638, 647), check[697]]).toEqual([
    "7",
    "0",
    "123456789",
    "2",
  ]);
});
