import { bytesOf, UnreadableInput } from "@fundline/shared";
import { expect, test } from "vitest";
import { SYSTEMS } from "../../packages/cli/src/systems.ts";
import { grewFrom } from "../../services/intake/src/changes/compare.ts";
import { resumesAfter } from "../../services/intake/src/changes/record.ts";
import { recognise } from "../../services/intake/src/recognise.ts";
import { whyUnfinished } from "../../services/intake/src/unfinished.ts";
import { RECORD_FORMS, TABLE_FORMS } from "../command/saved-as.fixture.ts";
import { cards, cases, deletions, rows, vouchers } from "./paused.fixture.ts";

// The inbox's decisions, with no clock and no database. paused-senders.test.ts takes them to the books.

/** The records that intake hands on, or nothing if it rejects the file. */
async function recordsOf(content, afterLine = 0) {
  const records = [];
  try {
    const { system, chunks } = await recognise(SYSTEMS, bytesOf(content), afterLine);
    for await (const { body } of chunks) {
      if (system.name === "pas") records.push(...body.map(([line, , entered]) => [line, entered]));
      else records.push(...(body.rows ?? body));
    }
  } catch (error) {
    if (!(error instanceof UnreadableInput)) throw error;
    return [];
  }
  return records;
}

/** What is handed on of a file that stands for a while as `part`, and is then finished. */
async function afterPause(part, whole) {
  if (await whyUnfinished(SYSTEMS, bytesOf(part))) return "waits";
  const first = await recordsOf(part);
  if (first.length === 0)
    return (await grewFrom(bytesOf(part), bytesOf(whole))) ? recordsOf(whole) : [];
  const afterLine = await resumesAfter(SYSTEMS, bytesOf(part), bytesOf(whole));
  return afterLine === undefined ? first : [...first, ...(await recordsOf(whole, afterLine))];
}

const saved = (what, forms, content) =>
  Object.entries(forms).map(([form, save]) => [what, form, Buffer.from(save(content))]);

const FILES = [
  ...saved("cards", RECORD_FORMS, cards(0)),
  ...saved("a PAS table", TABLE_FORMS, rows(0)),
  ...saved("cases", TABLE_FORMS, cases(0)),
  ...saved("deletions of vouchers", RECORD_FORMS, deletions(0)),
  ...saved("vouchers", { clean: RECORD_FORMS.clean }, vouchers(0)),
];

test.for(FILES)("%s, %s, cut at every byte", async ([, , whole]) => {
  const expected = await recordsOf(whole);
  expect(expected.length).toBeGreaterThan(1);
  for (let at = 0; at < whole.length; at++) {
    const part = whole.subarray(0, at);
    // Some senders set the length first.
    for (const standing of [part, Buffer.concat([part], whole.length)]) {
      if (standing.equals(whole)) continue;
      const handedOn = await afterPause(standing, whole);
      if (handedOn !== "waits")
        expect(handedOn, `at ${at} of ${standing.length}`).toEqual(expected);
    }
  }
});

test("a whole file waits no longer unless it lacks its last line end", async () => {
  const waiting = new Set();
  for (const [, form, whole] of FILES)
    if (await whyUnfinished(SYSTEMS, bytesOf(whole))) waiting.add(form);
  expect([...waiting]).toEqual([
    "no line ends",
    "EBCDIC with no line ends",
    "trimmed blanks and empty lines",
  ]);
});

test.for([
  ["a letter", "Dear Sir,\n", undefined],
  ["a PDF", "%PDF-1.7\0\0", undefined],
  ["a header after its rows", "batch,tac,count\nH01,301,\nH01,000,2\n", undefined],
  ["a group with a row to come", "batch,tac,count\nH01,310,2\nH01,311,\n", "control records"],
  ["a gap of zero bytes", `batch,tac\nH01,301\n${"\0".repeat(9)}\nH01,301\n`, "zero bytes"],
  ["a long tail of zero bytes", `${"H01,301\n".repeat(2000)}${"\0".repeat(99_999)}`, "zero bytes"],
])("%s", async ([, content, sign]) => {
  const why = await whyUnfinished(SYSTEMS, bytesOf(content));
  expect(why).toEqual(sign && expect.stringContaining(sign));
});
