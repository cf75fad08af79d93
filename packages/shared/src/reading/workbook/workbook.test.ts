import { expect, test } from "vitest";
import { bytesOf, LIMITS, openInput } from "../index.ts";
import { linesOf, STYLE, tableOf, workbookOf, workbookParts, zipOf } from "../input.fixture.ts";

const HEADINGS = ["batch", "tac", "name"];
const TABLE = [HEADINGS, ["H01", 176]];
const styled = (style, value) => `<c s="${style}"><v>${value}</v></c>`;

async function read(cell, options) {
  const { cells } = await tableOf(workbookOf({ Cards: [HEADINGS, ["A", 1, cell]] }, options));
  return cells[0].name;
}

test.each([
  [0.1 + 0.2, "0.3"],
  ["<c><v>1234.5599999999999</v></c>", "1234.56"],
  ["<c><v>1.23456789012E+11</v></c>", "123456789012"],
  [1e-7, "0.0000001"],
  [99_999_999_999.99, "99999999999.99"],
  [styled(STYLE.money, -12.5), "-12.5"],
  [styled(STYLE.date, 45_658), "2025-01-01"],
  [styled(STYLE.longDate, 45_658.75), "2025-01-01"],
  [styled(STYLE.date, 45_658.999_999_999), "2025-01-02"],
  [styled(STYLE.threeDigits, 80), "080"],
  [styled(STYLE.percent, 0.0725), "7.25%"],
  ['<c t="d"><v>2025-01-01T00:00:00Z</v></c>', "2025-01-01"],
  ["<c><f>1+2</f><v>3</v></c>", "3"],
  ['<c t="str"><f>""</f><v></v></c>', undefined],
  ["<c><f>1+2</f><v/></c>", "=1+2"],
  ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', "#DIV/0!"],
  ['<c t="b"><v>1</v></c>', "TRUE"],
  ["A &amp; B_x000D_\nC", "A & B\nC"],
])("the cell %j is %j", async (cell, text) => {
  expect(await read(cell)).toBe(text);
});

test("shared texts join their runs and leave out pronunciation", async () => {
  const texts = "<si><t/></si><si><r><t>Pe</t></r><r><t>ña</t></r><rPh><t>x</t></rPh></si>";
  expect(await read('<c t="s"><v>1</v></c>', { texts })).toBe("Peña");
});

test("dates of the 1904 system", async () => {
  expect(await read(styled(STYLE.date, 44_196), { properties: 'date1904="1"' })).toBe("2025-01-01");
});

test("the table is found under a title on a later worksheet, with its own row numbers", async () => {
  const content = workbookOf({
    Notes: [["Read me"]],
    Blank: [HEADINGS],
    Cards: [["May"], [], ["", ...HEADINGS], [], ['<c r="C5"><v>176</v></c>']],
  });
  expect(await openInput(bytesOf(content))).toMatchObject({ kind: "workbook", opening: [] });
  expect(await tableOf(content)).toMatchObject({ lines: [5], cells: [{ tac: "176" }] });
  await expect(linesOf(content)).rejects.toThrow(/fixed-column/);
});

test("a second table is refused unless it is hidden", async () => {
  const sheets = { April: TABLE, May: [HEADINGS, ["H02", 301]] };
  await expect(tableOf(workbookOf(sheets))).rejects.toThrow(/"April" and "May" both/);
  const { cells } = await tableOf(workbookOf(sheets, { hidden: ["April"] }));
  expect(cells).toEqual([{ batch: "H02", tac: "301" }]);
});

test("a long worksheet is read whole", async () => {
  const rows = Array.from({ length: 5000 }, (_, at) => ["é", at]);
  const { cells } = await tableOf(workbookOf({ Cards: [HEADINGS, ...rows] }));
  expect(cells).toEqual(rows.map(([batch, tac]) => ({ batch, tac: String(tac) })));
});

function declaringSize(size) {
  const content = workbookOf({ Cards: TABLE });
  content.writeUInt32LE(size, content.lastIndexOf("PK\x01\x02") + 24);
  return content;
}

function withDigitChanged() {
  const content = zipOf(workbookParts({ Cards: TABLE }), 0);
  content.write("9", content.indexOf("<v>176") + 3);
  return content;
}

test.each([
  ["an empty one", () => workbookOf({ Cards: [] }), /workbook is empty/],
  ["another zip", () => zipOf({ "cards.csv": "batch,tac" }), /not an \.xlsx/],
  ["half of one", () => workbookOf({ Cards: TABLE }).subarray(0, 600), /cut short/],
  ["a changed digit", withDigitChanged, /checksum/],
  ["a huge one", () => declaringSize(LIMITS.workbookBytes), /unpacks to more than 1,024 MiB/],
  ["one larger than it declares", () => declaringSize(10), /cannot be unpacked/],
  ["an endless cell", () => workbookOf({ Cards: [["x".repeat(3e6)]] }), /longer than any cell/],
  ["a far cell", () => workbookOf({ Cards: [['<c r="XFD1"><v>1</v></c>']] }), /1,024 columns/],
  ["an entity", () => workbookOf({ Cards: [["&secret;"]] }), /not sound XML/],
])("refused: %s", async (_, content, cause) => {
  await expect(tableOf(content())).rejects.toThrow(cause);
});
