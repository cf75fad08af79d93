import fc from "fast-check";
import { expect, test } from "vitest";
import { fuzzRuns } from "../fuzz.fixture.ts";
import { isDay } from "../calendar.ts";
import { readAmount, readCode, readDate, UnreadableInput } from "./index.ts";
import { linesOf, STYLE, tableOf, workbookParts, zipOf } from "./input.fixture.ts";

const RUNS = fuzzRuns(200);

const madeOf = (...units) => fc.string({ unit: fc.constantFrom(...units), size: "medium" });

const PARTS = workbookParts(
  {
    Cards: [
      ["batch", "tac", "date"],
      ['<c r="A2" t="s"><v>0</v></c>', 17.6, `<c s="${STYLE.date}"><v>45658</v></c>`],
    ],
  },
  { texts: "<si><t>H01</t></si>" },
);

async function readsOrRefuses(content) {
  for (const read of [linesOf, tableOf]) {
    await read(content).catch((error) => expect(error).toBeInstanceOf(UnreadableInput));
  }
}

const holdsFor = (contents) => fc.assert(fc.asyncProperty(contents, readsOrRefuses), RUNS);

test("any bytes are read or refused", async () => {
  const start = fc.constantFrom(
    "",
    "\xff\xfe",
    "\xfe\xff",
    "\xef\xbb\xbf",
    "PK\x03\x04",
    `batch,tac\n${" ".repeat(900)}`,
  );
  await holdsFor(
    fc
      .tuple(start, fc.uint8Array({ size: "medium" }))
      .map(([head, rest]) => Buffer.concat([Buffer.from(head, "latin1"), rest])),
  );
});

test("any jumble of a table's punctuation is read or refused", async () => {
  const start = fc.constantFrom("", "sep=", "batch,tac,amount,date\n", "batch;tac;amount;date\n");
  const body = madeOf(...',;\t"\n\r .1\x1a\ufeff\\]é😀', "batch", "tac", "13/1/25", "1,234");
  await holdsFor(fc.tuple(start, body).map((parts) => parts.join("")));
});

test("a workbook with damaged bytes is read or refused", async () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  await holdsFor(
    fc.tuple(fc.constantFrom(zipOf(PARTS), zipOf(PARTS, 0)), changes).map(([sound, edits]) => {
      const content = Buffer.from(sound);
      for (const [at, byte] of edits) content[at % content.length] = byte;
      return content;
    }),
  );
});

test("a workbook with strange values in its XML is read or refused", async () => {
  const strange = fc.constantFrom(
    "",
    "-1",
    "0",
    "1e308",
    "1e999",
    "0x1f",
    "2957003",
    "99999999",
    "ZZZZ9",
    "..",
    "<",
    "<row/>",
    "s",
    "d",
  );
  await holdsFor(
    fc
      .tuple(fc.constantFrom(...Object.keys(PARTS)), fc.nat(), strange)
      .map(([path, choice, value]) => {
        const places = [...PARTS[path].matchAll(/(?<==")[^"]*|(?<=>)[^<]+/g)];
        const { index, 0: old } = places[choice % places.length];
        const xml = PARTS[path].slice(0, index) + value + PARTS[path].slice(index + old.length);
        return zipOf({ ...PARTS, [path]: xml }, 0);
      }),
  );
});

test("any text gives a value or a problem", () => {
  const unit = fc.constantFrom(..."0123456789.,-+/eE$() '=\"", "Jan", "2025");
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit }), fc.string({ unit: "binary" })), (text) => {
      const date = readDate(text, "2025-06-30");
      expect(date.value === undefined || isDay(date.value)).toBe(true);
      for (const reading of [
        date,
        readCode(text, 3),
        readAmount(text),
        readAmount(text, { decimalComma: true }),
      ]) {
        expect(reading.value === undefined).toBe(reading.problem !== undefined);
      }
    }),
    { ...RUNS, numRuns: RUNS.numRuns * 10 },
  );
});
