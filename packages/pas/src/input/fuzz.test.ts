import { bytesOf, openInput, UnreadableInput } from "@fundline/shared";
import { expect, test } from "vitest";
import { fuzzRuns } from "../../../shared/src/fuzz.fixture.ts";
import { FIELDS } from "../cards/fields.ts";
import { pas } from "../index.ts";
import { RULEBOOK } from "../subjects.ts";
import fc from "fast-check";

const RUNS = fuzzRuns(300);

const editor = await pas.editor(undefined, { processingDate: "2025-03-14", submittedBy: "test" });
const settings = { requireControlTotals: false };

const batch = fc.constantFrom("H01", "501", "L01", "h01", "   ");
const tac = fc.constantFrom("000", "000", "999", ...RULEBOOK.tacs.map((standard) => standard.tac));
const suffix = fc.constantFrom("", "", "", "N", "R", "C", "CB", "NX", "?");
// prettier-ignore
const cell = fc.constantFrom(
  "", "0", "5", "05", "A", "P", "X", "CDB", "P1", "031425", "2025-03-14", "2/30/25", "1250.50", "0000000125050",
  "-5", "1.005", "9".repeat(40), "1.23E+11", "#REF!", "__proto__", "constructor", "é", "😀", "\\", "\x7f", " ", "\x1a",
);

// One of these refuses a whole sheet, so most sheets go without them and reach the edits.
const passingCell = cell.filter((text) => !["#REF!", "2025-03-14", "2/30/25"].includes(text));

const card = fc
  .tuple(batch, tac, suffix, fc.array(cell, { maxLength: 30, size: "max" }))
  .map(([number, code, modifier, rest]) => number + code + modifier.padEnd(2) + rest.join(""));
// One long line would be cut into cards, as a file with no line ends is.
const cards = fc.array(card, { minLength: 2 });

const rows = fc
  .tuple(
    fc.shuffledSubarray(Object.keys(FIELDS), { maxLength: 20 }),
    fc.constantFrom(passingCell, passingCell, passingCell, cell),
  )
  .chain(([names, cells]) =>
    fc
      .array(fc.tuple(batch, tac, suffix, ...names.map(() => cells)), { minLength: 1 })
      .map((body) => [["batch", "tac", "modifier", ...names], ...body].map((row) => row.join(","))),
  );

/** As `check` does it. Chunks and findings pass through JSON, as they do between the services. */
async function outcomesOf(text) {
  const chunks = await pas.split(await openInput(bytesOf(text)));
  if (!chunks) return undefined;
  const edited = [];
  for await (const { body } of chunks)
    edited.push(JSON.parse(JSON.stringify({ body, ...editor.edit(body) })));
  const file = { name: "fuzz", summaries: edited.map(({ summary }) => summary) };
  const outcomes = [];
  for await (const page of editor.preview(file, edited, settings)) outcomes.push(...page.outcomes);
  return outcomes;
}

test.for([
  ["cards", cards, 0],
  ["rows", rows, 1],
])("any %s are refused whole, or each gets an outcome", async ([, files, headings]) => {
  let judged = 0;
  const property = fc.asyncProperty(files, async (lines) => {
    const outcomes = await outcomesOf(`${lines.join("\n")}\n`).catch((error) => {
      if (!(error instanceof UnreadableInput)) throw error;
    });
    if (!outcomes) return;
    judged++;
    const transactions = lines.flatMap((text, at) =>
      at < headings || /^...,?000/.test(text) ? [] : [at + 1],
    );
    expect(outcomes.map(({ line }) => line)).toEqual(transactions);
    for (const { status, messages } of outcomes)
      expect(status === "posted" || messages.length > 0).toBe(true);
  });
  await fc.assert(property, RUNS);
  expect(judged).toBeGreaterThan(RUNS.numRuns / 2);
});
