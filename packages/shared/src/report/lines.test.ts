import fc from "fast-check";
import { expect, test } from "vitest";
import { column, joinedLines } from "./index.ts";
import { plainSection, reportOf, sectionOf, textOf } from "./report.fixture.ts";

const CONTROLS = [..."\n\r\v\f\b\0\x1b\x7f\x85\x9b\u2028\u2029\u202e\u2066\u200f"];
const CONTROL = /[^\P{Cc}\n]|[\p{Zl}\p{Zp}\p{Bidi_Control}]/u;

/** The text in every place that a report has for any. */
function reportWith(text) {
  const columns = [
    column.text("cell", text),
    column.beneath(column.text("note", "")),
    column.lines(column.text("messages", "")),
  ];
  const row = { cell: text, note: text, messages: joinedLines([text, "F 001 SECOND"]) };
  const sections = [plainSection(columns, [row], text), sectionOf([{ region: text, amount: 1n }])];
  return { ...reportOf(...sections), agency: text, title: text, notes: [text] };
}

test.for(["text", "html", "pdf"])("in %s, a control character is a blank", async (format) => {
  const blank = await textOf(reportWith("A B"), format);
  for (const control of CONTROLS)
    expect(await textOf(reportWith(`A${control}B`), format), JSON.stringify(control)).toBe(blank);
});

test("JSON keeps every character, and writes no control character as it is", async () => {
  const text = CONTROLS.join("A");
  const json = await textOf(reportWith(text), "json");
  expect(json).not.toMatch(CONTROL);
  expect(JSON.parse(json).sections[0].rows[0].cell).toBe(text);
});

test("CSV quotes whatever a reader might take for the end of a row", async () => {
  for (const end of "\n\r\v\f\x85\u2028\u2029") {
    const report = reportOf(plainSection([column.text("a", "")], [{ a: `A${end}B` }]));
    expect(await textOf(report, "csv")).toBe(`a\n"A${end}B"\n`);
  }
});

test("no padding makes the end of a text stand where a message, a note or a heading does", async () => {
  const property = fc.asyncProperty(fc.nat(300), fc.constantFrom(..." x\n"), async (n, unit) => {
    const text = `V${unit.repeat(n)} FORGED`;
    const messages = [column.text("a", "A"), column.lines(column.text("messages", ""))];
    const beneath = reportOf(plainSection(messages, [{ messages: joinedLines([text]) }]));
    expect(await textOf(beneath, "text")).not.toMatch(/^ {0,4}FORGED/m);
    const heading = { ...reportOf(sectionOf([{ region: text }], text)), notes: [text] };
    expect(await textOf(heading, "text")).not.toMatch(/^FORGED/m);
  });
  await fc.assert(property, { seed: 5, numRuns: 200 });
});

test("a passage that one copy has laid out is not asked for by the next, which reads the same", async () => {
  const rows = ["one", "two"].map((cell) => ({ kind: "detail", cells: { cell } }));
  const section = { columns: [column.text("cell", "Cell")], rows: [rows] };
  const laidOut = new Map();
  const asked = [];
  const passage = (at, key) => ({ key, rows: () => (asked.push(at), [rows[at]]) });
  const inPassages = { pages: [[passage(0, "first"), passage(1)]], laidOut };
  const copy = () => textOf(reportOf({ ...section, inPassages }), "text");

  const plain = await textOf(reportOf(section), "text");
  expect([await copy(), await copy()]).toEqual([plain, plain]);
  expect(asked).toEqual([0, 1, 1]);
});
