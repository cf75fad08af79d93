import { expect, test } from "vitest";
import { SPEC, tableOf, workbookOf } from "../input.fixture.ts";

const HEADINGS = "batch,tac,project,amount,amount_2,date";
const ROWS = ["H01,301,A,100,5,", "H01,301,B,200.50,,"];
const spec = { ...SPEC, identifying: ["tac"], isControl: ({ tac }) => tac === "000" };
const table = (...lines) => tableOf([HEADINGS, ...lines].join("\n"), spec);

test.each([
  "Total,,,300.50,5,",
  'GRAND TOTAL:,,,"$300.50",,',
  ",,Sum,300.5,,",
  ",,,300.50,5.00,",
  "H01,Total,,300.50,-,",
  "H01 Total,,,300.49999999999994,,",
  ",301 Total,,300.50,,",
  "Total,602,,300.50,5,",
  "Total (2 payments),,2,300.50,,",
  "Total: $300.50",
  "Total rows: 2",
])("%s is checked and passed over", async (total) => {
  const { lines, unread } = await table(...ROWS, total);
  expect([lines, unread]).toEqual([
    [2, 3],
    [expect.stringMatching(/^line 4 .*totals row that agrees/)],
  ]);
});

test.each([
  ["Total,,,400,,", /^line 4, column amount: .*\$400.00, but the sum of its rows is \$300.50/],
  ["Total,,,300.50,6,", /^line 4, column amount_2: /],
  ["Total,,,0,,", /has \$0.00/],
  [",,,400,,", /has \$400.00/],
  ["Total: $400.00", /has \$400.00/],
  ["Total,,3,300.50,,", /has 3, which is neither the count of its 2 rows/],
  [",,,kr,,", /neither a total nor a word for dollars/],
  ["Total,,,#REF!,,", /cannot be checked/],
  ["H01,301,Total,300.50,,", /may be a record or a totals row/],
])("%s refuses the file", async (total, cause) => {
  await expect(table(...ROWS, total)).rejects.toThrow(cause);
});

test("subtotals, a total above its rows, and one with or without a control row all agree", async () => {
  const subtotals = [
    ...ROWS,
    "Subtotal,,,300.50",
    "H02,301,C,50",
    "Subtotal,,,50",
    "Total,,,350.50",
  ];
  expect((await table(...subtotals)).lines).toEqual([2, 3, 5]);
  expect((await table("Total,,,300.50", ...ROWS)).lines).toEqual([3, 4]);
  await expect(table("Total,,,300", ...ROWS)).rejects.toThrow(/^line 2/);
  for (const total of ["300.50", "601"])
    expect((await table("H01,000,,300.50", ...ROWS, `Total,,,${total}`)).lines).toEqual([2, 3, 4]);
});

test("a project named Total is a record, and so is a row that only lacks its key", async () => {
  expect((await table(...ROWS, "H01,301,Total,7", "H01,,C,300.50")).lines).toEqual([2, 3, 4, 5]);
});

test("a total that was never calculated is said to be unchecked", async () => {
  const rows = [
    ["batch", "tac", "amount"],
    ["H", 301, 5],
    ["Total", "", "<c><f>SUM(C2)</f></c>"],
  ];
  const { lines, unread } = await tableOf(workbookOf({ Cards: rows }), spec);
  expect([lines, unread]).toEqual([[2], [expect.stringMatching(/^line 3 .*unchecked/)]]);
});
