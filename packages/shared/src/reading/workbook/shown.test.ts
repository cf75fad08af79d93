import { describe, expect, test } from "vitest";
import { OWN_STYLE, SPEC, tableOf, workbookOf } from "../input.fixture.ts";

const WITH_NAMES = { ...SPEC, texts: ["name"] };
const number = (stored) => `<c s="${OWN_STYLE}"><v>${stored}</v></c>`;
const text = (words) => `<c s="${OWN_STYLE}" t="inlineStr"><is><t>${words}</t></is></c>`;

async function read(column, cell, options) {
  const content = workbookOf(
    {
      Cards: [
        ["batch", "tac", column],
        ["A", 1, cell],
      ],
    },
    options,
  );
  return (await tableOf(content, WITH_NAMES)).cells[0][column];
}

describe("a code", () => {
  test.each([
    ["417.0", "00000", "00417"],
    ["4.17E2", "00000;@", "00417"],
    [417, "[Red][$-409]00000_)", "00417"],
    [417, "#00000", "00417"],
    [417, "0####", "0417"],
    [417, '"00"General', "00417"],
    [417, "\\0#", "0417"],
    [417, '"B-25-"0000', "B-25-0417"],
    [417, "00\\-000", "00-417"],
    [417, "00000.00", "00417"],
    [417, "00\\.000", "00.417"],
    [123_456, "000", "123456"],
    [2139, "[<=99999]00000;00000\\-0000", "02139"],
    [21_391_234, "[<=99999]00000;00000\\-0000", "02139-1234"],
    [4170, '"$"#,##0.00', "4170"],
    [4170, "#,##0", "4170"],
    [4170, '_(* #,##0_);_(* \\(#,##0\\);_(* "-"_);_(@_)', "4170"],
    [12.1, 2, "12.10"],
    [12.1, 0, "12.1"],
    [999_999_999_999_999, 1, "999999999999999"],
    [123_456_789_012, 11, "123456789012"],
  ])("%s in the format %s is %s", async (stored, format, shown) => {
    expect(await read("project", number(stored), { format })).toBe(shown);
  });

  test("has the prefix that a format gives to text, and all the digits of a text", async () => {
    expect(await read("project", text("417"), { format: '"00"@' })).toBe("00417");
    expect(await read("project", "12345678901234500")).toBe("12345678901234500");
    expect(await read("project", "1-Mar")).toBe("1-Mar");
  });

  test("that is a numeral keeps its format's zeros, and not its dashes", async () => {
    expect(await read("category_a", number(12_345_678), { format: "0000\\-000 000" })).toBe(
      "0012345678",
    );
  });

  test.each([
    ["1.23456789012345E+16", 0, /15 digits/],
    ["1234567890123456", 1, /15 digits/],
    ["12345678901234567", "00000000000000000", /15 digits/],
    [417.5, "00000", /format rounds it/],
    [45_717, 16, /into a date/],
    [45_717, "mmm\\-yy", /into a date/],
    [0.5, 20, /or a time/],
    [12_000, 11, /scientific/],
    [417, "*0#", /fills/],
    [417, ";;;", /hides/],
  ])("%s in the format %s is refused", async (stored, format, cause) => {
    const reading = read("project", number(stored), { format });
    await expect(reading).rejects.toThrow(cause);
    await expect(reading).rejects.toThrow(/^line 2, column project: /);
  });

  test("is refused in a cell of the date type", async () => {
    await expect(read("project", '<c t="d"><v>2025-03-01</v></c>')).rejects.toThrow(/into a date/);
  });
});

describe("an amount", () => {
  test.each([
    '"$"#,##0.00_);[Red]\\("$"#,##0.00\\)',
    '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)',
    "[$$-409]#,##0.00;[RED]\\-[$$-409]#,##0.00",
    "[$$]#,##0.00",
    "[$$-en-US]#,##0",
    "[$USD]\\ #,##0.00",
    "[$-10409]#,##0.00",
    '"US$"0',
    '0" dollars"',
    "#,##0.00\\ _€",
    '"$"#,##0,"K"',
    '[>=1000000]0.0,,"M";0',
    44,
  ])("in the format %s is dollars", async (format) => {
    expect(await read("amount", number(25_000), { format })).toBe("25000");
  });

  test.each([
    ["[$€-2]\\ #,##0.00", /currency other/],
    ["#,##0.00\\ €", /currency other/],
    ['"£"0', /currency other/],
    ["[$CAD]\\ 0", /currency other/],
    ["[$$-1009]0", /currency other/],
    ["[$$-en-AU]0", /currency other/],
    ['"R$" 0', /currency other/],
    ['0 "kr"', /currency other/],
    ['0"K"', /thousands/],
    ['0",000"', /thousands/],
    ["#,##0,", /thousands/],
    ['0,"M"', /thousands/],
    [";;;", /hides/],
    ["[h]:mm", /time/],
  ])("in the format %s is refused", async (format, cause) => {
    await expect(read("amount", number(25), { format })).rejects.toThrow(cause);
  });
});

test.each([
  ['<c t="inlineStr"><v>75</v><is><t>75</t></is></c>', "75"],
  ['<c t="inlineStr"><v>0</v><is><r><t>7</t></r><r><t>5</t></r></is></c>', "75"],
  ['<c t="inlineStr"><v>75</v></c>', "75"],
  ['<c t="n"><is><t>75</t></is><v>75</v></c>', "75"],
  ['<c t="s"><v>0</v><is><t>0</t></is></c>', "75"],
])("the cell %s has one value", async (cell, shown) => {
  expect(await read("amount", cell, { texts: "<si><t>75</t></si>" })).toBe(shown);
});

describe.each([
  { calculation: 'fullCalcOnLoad="1"' },
  { calculation: 'calcCompleted="false"' },
  { calculation: 'calcMode="manual" calcOnSave="0"' },
  { after: '<sheetCalcPr fullCalcOnLoad="true"/>' },
])("in a workbook with %j", (options) => {
  test.each([
    ["<c><f>A1</f><v>0</v></c>", "=A1"],
    ["<c><f>A1</f><v>0.0</v></c>", "=A1"],
    ['<c t="str"><f>A1</f><v></v></c>', "=A1"],
    ['<c><f t="shared" si="0"/><v>0</v></c>', "="],
    ["<c><f>A1</f><v>20</v></c>", "20"],
    ["<c><v>0</v></c>", "0"],
  ])("%s is %s", async (cell, shown) => expect(await read("amount", cell, options)).toBe(shown));

  test("an array formula's later cells are uncalculated too", async () => {
    const first = '<c><f t="array" ref="C2:C3">B2:B3</f><v>0</v></c>';
    const rows = [
      ["batch", "tac", "amount"],
      ["A", 1, first],
      ["A", 1, 0],
      ["A", 1, 0],
    ];
    const { cells } = await tableOf(workbookOf({ Cards: rows }, options));
    expect(cells.map(({ amount }) => amount)).toEqual(["=B2:B3", "=", "0"]);
  });
});

test("a calculated zero is zero, and neither a formula nor an error passes for a name", async () => {
  expect(await read("amount", "<c><f>A1</f><v>0</v></c>")).toBe("0");
  await expect(read("name", '<c t="str"><f>A1</f></c>')).rejects.toThrow(/column name: .*formula/);
  await expect(read("name", '<c t="e"><v>#N/A</v></c>')).rejects.toThrow(/column name: #N\/A/);
  expect(await read("name", "=A1")).toBe("=A1");
});

describe("merged cells", () => {
  const HEADINGS = ["batch", "tac", "project", "amount", "amount_2"];
  async function merged(rows, ...ranges) {
    const after = `<mergeCells>${ranges.map((ref) => `<mergeCell ref="${ref}"/>`).join("")}</mergeCells>`;
    const { cells } = await tableOf(workbookOf({ Cards: [HEADINGS, ...rows] }, { after }));
    return cells.map((row) =>
      HEADINGS.map((name) => row[name] ?? "")
        .join(" ")
        .trim(),
    );
  }

  test("a code is each row's, whatever is kept beneath it", async () => {
    const rows = [
      ["H", 301, "A", 1],
      ["", "", "B", 2],
      ["", 301, "C", 3],
    ];
    expect(await merged(rows, "A2:A4", "B2:B3", "C2:C3")).toEqual([
      "H 301 A 1",
      "H 301 A 2",
      "H 301 C 3",
    ]);
  });

  test("a record that is two rows high is one record", async () => {
    const row = ["H", 301, "A", 500];
    expect(await merged([row, row], "A2:A3", "B2:B3", "C2:C3", "D2:D3")).toEqual(["H 301 A 500"]);
  });

  test("what is kept under an empty merge, or beside a merge's first cell, is not read", async () => {
    const rows = [
      ["H", 301, "A", 1],
      ["H", 301, "B", 2, 9],
    ];
    expect(await merged(rows, "E2:E3", "B3:C3")).toEqual(["H 301 A 1", "H 301  2"]);
  });

  test.each([
    ["D2:D3", /^line 2, column amount: .*merged with line 3/],
    ["E2:E3", /^line 2, column amount_2: .*merged with line 3/],
    ["D2:E2", /^line 2, column amount: .*merged with the column amount_2/],
  ])("an amount merged over %s is refused", async (range, cause) => {
    const rows = [
      ["H", 301, "A", 500, 5],
      ["H", 301, "B", 500],
    ];
    await expect(merged(rows, range)).rejects.toThrow(cause);
  });
});
