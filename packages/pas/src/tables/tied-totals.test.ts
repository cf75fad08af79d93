import { defaultRows } from "@fundline/shared";
import { expect, test } from "vitest";
import { RULEBOOK, TABLES } from "../subjects.ts";
import { brokenReferences } from "./references.ts";

function problemsOf(table, key, change) {
  const rows = { ...defaultRows(TABLES) };
  const before = rows[table].find((row) => (row.tac ?? row.account) === key);
  const after = { ...before, ...change };
  rows[table] = rows[table].map((row) => (row === before ? after : row));
  return brokenReferences(table, [{ line: 2, key, before, after }], rows, RULEBOOK).map(
    ({ problem }) => problem,
  );
}

test.each([
  ["tacs", "301", { postings: "461000/490200 610000/101000" }, "unpaid obligations"],
  ["tacs", "301", { postings: "480100/490200" }, "cash against"],
  ["tacs", "401", { postings: "310000/610000" }, "receivables"],
  ["tacs", "176", { postings: "461000/480100" }, "unpaid obligations"],
  ["tacs", "301", { postings: "480100/411900 610000/101000" }, "outlays"],
  ["tacs", "176", { postings: "411900/490200" }, "outlays"],
  ["tacs", "010", { postings: "421000/445000" }, "anticipated"],
  ["accounts", "488100", { role: "paid" }, "TAC 178"],
  ["accounts", "465000", { role: "paid" }, "must stay unobligated"],
  ["accounts", "487100", { closes_to: "420100" }, "closing 487100"],
])("%s %s may not become %o", (table, key, change, reason) => {
  expect(problemsOf(table, key, change)).toEqual([expect.stringContaining(reason)]);
});

test("postings may move to other accounts with the same roles", () => {
  expect(problemsOf("tacs", "301", { postings: "488100/490200 331000/109000" })).toEqual([]);
});
