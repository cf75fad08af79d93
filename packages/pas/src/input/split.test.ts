import { LIMITS } from "@fundline/shared";
import { expect, test } from "vitest";
import { standardRuleOf } from "../subjects.ts";
import { splitIntoChunks } from "./split.ts";

const rows = (count, tac, more = {}) =>
  Array(count).fill({ batch: "H01", tac, project: "P1", ...more });

async function sizes(...parts) {
  const lines = parts.flat().map((entered, at) => ({ line: at + 2, entered }));
  const found = [];
  for await (const { records } of splitIntoChunks([lines], standardRuleOf)) found.push(records);
  return found;
}

test.each([
  ["310", "311"],
  ["910", "911"],
])(
  "a chunk runs on to the end of a group of %s and %s, and no further",
  async (control, member) => {
    const others = rows(5, "301");
    expect(await sizes(rows(4990, "301"), rows(1, control), rows(1100, member), others)).toEqual([
      6091, 5,
    ]);
    expect(await sizes(rows(5000, member), rows(5, member, { project: "P2" }))).toEqual([5000, 5]);
  },
);

test("long rows make short chunks", async () => {
  expect(await sizes(rows(100, "301", { note: "x".repeat(50_000) }))).toEqual([40, 40, 20]);
});

test("a group that is too large to hold is refused by its first line, with the limit", async () => {
  const group = (count, more) => sizes(rows(3, "301"), rows(1, "310"), rows(count, "311", more));
  expect(await group(LIMITS.groupLines - 1)).toEqual([LIMITS.groupLines + 3]);
  await expect(group(LIMITS.groupLines)).rejects.toThrow(/line 5.*50,000 lines/);
  await expect(group(400, { note: "x".repeat(50_000) })).rejects.toThrow(/16,000,000 characters/);
});
