import { bytesOf, openInput } from "@fundline/shared";
import { describe, expect, test } from "vitest";
import { isReportable } from "../messages.ts";
import { regionOfOffice } from "../input/file-number.ts";
import { SHEET, splitIntoChunks } from "../input/split.ts";
import { readTransaction } from "../input/transaction.ts";
import { closingCodes, indexClosingCodes } from "../tables/closing-codes.ts";
import { updateCase } from "./update.ts";

const TODAY = "1980-08-29";
const standards = { today: TODAY, closingCodes: indexClosingCodes(closingCodes.defaults) };
const ON_FILE = { received: "1980-03-03", respondent: "Oak Realty" };

const read = (cells, circumstances = {}, line = 2) =>
  readTransaction(
    { line, cells: { form: "930.1A", action: "A", file_number: "05-80-03-0001-1", ...cells } },
    { today: TODAY, ...circumstances },
  );

const add = (cells = {}) => ({ action: "A", received: "1980-04-01", ...cells });
const change = (cells = {}) => ({ action: "C", ...cells });
const deletion = { action: "D" };

/** One run over one case: each transaction's codes, or else its end, in input order, and the case afterwards. */
function run(master, ...rows) {
  const updates = updateCase(
    master,
    rows.map((cells, at) => read(cells, {}, at)),
    standards,
  );
  const last = updates.findLast(({ disposition }) => disposition === "accepted");
  return {
    results: updates
      .toSorted((a, b) => a.transaction.line - b.transaction.line)
      .map(
        ({ findings, errors, disposition }) =>
          [...findings, ...errors].map(({ code }) => code).join(" ") || disposition,
      ),
    fields: !last ? master : last.transaction.action === "D" ? undefined : last.fields,
    reportable: last && isReportable(last.errors),
    last,
  };
}

describe("the collating sequence (2-5a)", () => {
  const NEW = { received: "1980-04-01" };
  // prettier-ignore
  test.for([
    ["an addition and a deletion replace the case", ON_FILE, [add(), deletion], ["accepted", "accepted"], NEW],
    ["a second deletion leaves the new case on file", ON_FILE, [deletion, add(), deletion], ["accepted", "accepted", "86"], NEW],
    ["a case cannot be changed in the run that adds it", undefined, [add(), change({ city: "Gary" })], ["accepted", "87"], NEW],
    ["nor in the run that replaces it", ON_FILE, [change({ city: "Gary" }), deletion, add()], ["87", "accepted", "accepted"], NEW],
    ["a deletion goes before a change", ON_FILE, [change({ city: "Gary" }), deletion], ["87", "accepted"], undefined],
    ["a deletion goes before an addition", undefined, [add(), deletion], ["accepted", "86"], NEW],
    ["the first of two additions stands", undefined, [add(), add({ city: "Gary" })], ["accepted", "98"], NEW],
    ["a rejected addition does not stop a change", ON_FILE, [add(), change({ city: "Gary" })], ["99", "accepted"], { ...ON_FILE, city: "Gary" }],
    ["the later of two changes stands", ON_FILE, [change({ city: "Gary" }), change({ city: "Flint" })], ["accepted", "accepted"], { ...ON_FILE, city: "Flint" }],
    ["a void transaction changes nothing (2-4a(2))", ON_FILE, [{ ...deletion, void: "x" }, change({ city: "Gary", void: "no" })], ["VOID", "accepted"], { ...ON_FILE, city: "Gary" }],
  ])("%s", ([, master, rows, results, fields]) => {
    const after = run(master, ...rows);
    expect([after.results, after.fields]).toEqual([results, fields]);
  });
});

describe("a change (2-3b)", () => {
  test("replaces only the fields given, and remembers what they held", () => {
    const { last } = run(
      ON_FILE,
      change({ respondent: "Elm Realty", state: "il", received: "3/3/80" }),
    );
    expect(last.fields).toEqual({ received: "1980-03-03", respondent: "Elm Realty", state: "IL" });
    expect(last.replaced).toEqual({ respondent: "Oak Realty", state: "" });
  });

  test.for(["999999", "99999999", "99/99/99", "99/99/9999", "9999-99-99", "999999.0"])(
    "of %s blanks a date",
    (closed) => {
      const master = { ...ON_FILE, closed: "1980-05-01", closing_code: "01" };
      const { results, fields } = run(
        master,
        change({ closed, closing_code: "99", respondent: "9999" }),
      );
      expect([results, fields]).toEqual([["accepted"], { received: "1980-03-03" }]);
    },
  );

  test("with too few nines blanks nothing", () => {
    const { fields, results } = run(ON_FILE, change({ closed: "9999", closing_code: "9" }));
    expect(fields).toMatchObject({ closed: "9999", closing_code: "09" });
    expect(results).toEqual(["CLOSED-DATE"]);
  });

  test("of nines is an amount in the 930.1A's compensation, and a blank in the 948's", () => {
    const master = { ...ON_FILE, compensation: "100.00" };
    const nines = (form) => run(master, change({ form, compensation: "9999999" })).fields;
    expect(nines("930.1A").compensation).toBe("9999999.00");
    expect(nines("948")).toEqual(ON_FILE);
  });

  test("can make a case non-reportable, and another mends it (2-7)", () => {
    const spoilt = run(ON_FILE, change({ received: "02/30/80" }));
    expect(spoilt).toMatchObject({
      reportable: false,
      fields: { ...ON_FILE, received: "02/30/80" },
    });
    expect(run(spoilt.fields, change({ city: "Gary" })).reportable).toBe(false);
    expect(run(spoilt.fields, change({ received: "02/28/80" })).reportable).toBe(true);
  });
});

describe("the edits (2-6a)", () => {
  test.for([
    [{ file_number: "11-80-03-0001-1" }, "01"],
    [{ file_number: "00-80-03-0001-1" }, "01"],
    [{ file_number: "05-68-03-0001-1" }, "02"],
    [{ file_number: "05-86-03-0001-1" }, "02"],
    [{ file_number: "05-80-13-0001-1" }, "03"],
    [{ file_number: "05-80-03-0000-1" }, "04"],
    [{ file_number: "05-80-03-00A1-1" }, "04"],
    [{ file_number: "05-80-03-0001-8" }, "05"],
    [{ file_number: "05-80-03-0001" }, "05"],
    [{ file_number: "5.8003E+09" }, "01 02 03 04 05"],
    [{ file_number: undefined }, "01 02 03 04 05"],
    [{ action: "X" }, "88"],
    [{ action: undefined }, "88"],
    [{ form: "930.5" }, "FORM"],
  ])("reject %o with %s", ([cells, codes]) => {
    expect(run(undefined, add(cells))).toMatchObject({ results: [codes], fields: undefined });
  });

  test.for([
    [{ received: undefined }, "RECEIVED-DATE", false],
    [{ received: "13/45/80" }, "RECEIVED-DATE", false],
    [{ closed: "soon", closing_code: "01" }, "CLOSED-DATE", false],
    [{ closed: "1980-03-31", closing_code: "01" }, "CLOSED-DATE", false],
    [{ closing_code: "01" }, "CLOSED-DATE", false],
    [{ closed: "1980-05-01" }, "CLOSING-CODE", false],
    [{ closed: "1980-05-01", closing_code: "99" }, "CLOSING-CODE", false],
    [{ closed: "1980-04-01", closing_code: "1" }, "accepted", true],
    [
      { state: "ZZ", basis: "height", compensation: "-5" },
      "INVALID-DATA INVALID-DATA INVALID-DATA",
      true,
    ],
    [{ investigation_started: "1980-03-01" }, "DATE-ORDER", true],
    [{ referred: "1980-06-01", closed: "1980-05-01", closing_code: "11" }, "DATE-ORDER", true],
    [{ received: "1980-08-30" }, "RECEIVED-DATE", false],
    [{ closed: "1980-08-30", closing_code: "01" }, "CLOSED-DATE", false],
    [{ received: TODAY, closed: TODAY, closing_code: "01" }, "accepted", true],
    [{ referred: "1980-08-30" }, "FUTURE-DATE", true],
    [{ basis: "race, height" }, "INVALID-DATA", true],
    [{ basis: "and", issue: "national" }, "INVALID-DATA INVALID-DATA", true],
    [{ file_number: "05-80-03-0001-6" }, "OTHER-AUTHORITY", true],
    [{ form: "930.1B", compensation: "5" }, "NOT-ON-FORM", true],
  ])("accept %o with %s", ([cells, codes, reportable]) => {
    expect(run(undefined, add(cells))).toMatchObject({ results: [codes], reportable });
  });

  test.for([
    ["69", "1980-08-29", true],
    ["85", "1980-08-29", true],
    ["tq", "1980-08-29", true],
    ["89", "1988-09-30", false],
    ["89", "1988-10-01", true],
    ["00", "1999-09-30", false],
    ["25", "2025-03-14", true],
    ["26", "2025-03-14", false],
  ])("fiscal year %s on %s is valid: %s", ([year, today, valid]) => {
    const { findings } = read({ file_number: `05-${year}-03-0001-1` }, { today });
    expect(findings.map(({ code }) => code)).toEqual(valid ? [] : ["02"]);
  });

  test.for([
    ["5", []],
    ["H", []],
    ["0", ["OTHER-REGION"]],
    ["L", ["OTHER-REGION"]],
  ])("office %s, sending a case of region 05, gets %o", ([office, codes]) => {
    const { findings } = read({}, { onlyRegion: regionOfOffice(office) });
    expect(findings.map(({ code }) => code)).toEqual(codes);
  });

  test("never repeat a complainant's details", () => {
    const { last } = run(undefined, add({ complainant: "private ".repeat(20) }));
    expect(last.errors).toMatchObject([{ code: "INVALID-DATA", field: "complainant" }]);
    expect(JSON.stringify(last.errors)).not.toContain("private");
  });
});

describe("input as people and spreadsheets write it", () => {
  test.for([
    ["930.1a", "930.1A"],
    ["HUD-930.1 b", "930.1B"],
    ["930.20", "930.2"],
    ["930,3", "930.3"],
    ["'930.4", "930.4"],
    ["948.00", "948"],
    ["9480", ""],
  ])("form %s is %s", ([form, number]) => expect(read({ form }).form).toBe(number));

  test.for([
    "5-80-3-1-1",
    "05800300011",
    "5800300011",
    "5800300011.0",
    "05 80 03 0001 1",
    "05–80–03–0001–1",
    '="05-80-03-0001-1"',
  ])("file number %s", (file_number) =>
    expect(read({ file_number })).toMatchObject({ fileNumber: "05-80-03-0001-1", findings: [] }),
  );

  async function split(...dates) {
    const text = `form,action,file_number,received\n${dates.map((date) => `948,A,1,${date}\n`).join("")}`;
    const chunks = splitIntoChunks(await (await openInput(bytesOf(text))).sheet(SHEET));
    return (await chunks.next()).value.records;
  }

  test("one date with the day first is its own case's error, and a file of them is refused", async () => {
    expect(await split("13/01/80", "01/15/80", "03/04/80")).toBe(3);
    await expect(split("03/04/80", "13/01/80")).rejects.toThrow(/line 3.*day first/);
  });
});

test.for([
  "race, national-origin",
  "National Origin;RACE",
  "race national origin",
  "national_origin and race / race",
])("the bases %s have one spelling", (basis) => {
  expect(run(undefined, add({ basis }))).toMatchObject({
    results: ["accepted"],
    fields: { basis: "race, national-origin" },
  });
});
