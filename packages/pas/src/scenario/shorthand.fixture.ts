import { expect } from "vitest";
import { readFields } from "../cards/entered.ts";
import { FIELDS } from "../cards/fields.ts";
import { ADDRESS_LINES } from "../cards/layouts.ts";
import { RULEBOOK } from "../subjects.ts";
import { writeBatch } from "../write-cards.ts";

// A transaction is written as "176N 1000.00 project=P2". Each field that its TAC requires has a
// usual value; "field=" leaves one blank, "_" stands for a blank, and "from=5" sends it from region 5.

export const USUAL = { program: "CDB", allotment: "A", region: "05", area: "01", project: "P1" };

const USUAL_ADDRESS = { program: "CDB", project: "P1" };
const WHOLE_ADDRESS = {
  ...USUAL_ADDRESS,
  region: "05",
  area: "01",
  name: "City of Gary",
  address: "401 Broadway",
  city: "Gary",
  state: "IN",
  zip: "46402",
};

/** `own` has the usual date and document. */
export function toRow(transaction, batch, own) {
  const [code, ...words] = transaction.trim().split(/\s+/);
  const standard = RULEBOOK.tacs.find(({ tac }) => code.startsWith(tac));
  const usual = { ...USUAL, ...own };
  const required = Object.fromEntries(
    (standard?.required ?? "").split(" ").map((field) => [field, usual[field]]),
  );
  const isWhole = code.startsWith("701") && !/line_code=[^A]|address_code=S/.test(transaction);
  const address = isWhole ? WHOLE_ADDRESS : USUAL_ADDRESS;
  const given = Object.fromEntries(
    words.map((word) => (word.includes("=") ? word.split(/=(.*)/) : ["amount", word])),
  );
  const { from = "H", ...cells } = {
    ...(standard?.format === "address" ? address : required),
    ...given,
  };
  const filled = Object.entries(cells).filter(([, cell]) => cell);
  expect(filled.filter(([name]) => !(name in FIELDS) && name !== "batch")).toEqual([]);
  return {
    batch: from + batch,
    tac: code,
    ...Object.fromEntries(
      filled.map(([name, cell]) => [name, cell.replace(/(?<![a-z])_|_(?![a-z\d])/g, " ")]),
    ),
  };
}

/** A batch's rows punched under a header. A new address with no line code takes lines A and B. */
export function toCards(batch, rows, today) {
  const cards = rows.flatMap((row) => {
    const { values, unreadable } = readFields(row, {}, today);
    expect(unreadable).toEqual([]);
    if (!row.tac.startsWith("70")) return [{ tac: row.tac, ...values }];
    const lines = row.line_code ? [row.line_code] : row.tac === "701" ? ["A", "B"] : ["A"];
    return lines.map((line_code) => ({
      tac: row.tac,
      address_code: "P",
      ...Object.fromEntries(
        Object.entries(values).filter(([field]) => field in ADDRESS_LINES[line_code]),
      ),
      line_code,
    }));
  });
  return writeBatch(batch, cards).trimEnd().split(/ *\n/);
}
