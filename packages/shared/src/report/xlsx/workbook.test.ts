import { strFromU8, unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { bytesOf } from "../../reading/index.ts";
import { workbookGrids } from "../../reading/workbook/workbook.ts";
import { collected, reportOf, ROWS, sectionOf } from "../report.fixture.ts";
import { renderXlsx } from "./workbook.ts";

async function opened(report, mostRows?) {
  const file = await collected(renderXlsx(report, mostRows));
  const parts = Object.fromEntries(
    Object.entries(unzipSync(file)).map(([path, bytes]) => [path, strFromU8(bytes)]),
  );
  for (const xml of Object.values(parts)) new SaxesParser({ xmlns: true }).write(xml).close();
  return {
    first: parts["xl/worksheets/sheet1.xml"],
    names: parts["xl/workbook.xml"].match(/(?<=<sheet name=")[^"]*/g),
    sheets: (await workbookGrids(bytesOf(file))).map(({ top }) =>
      top.map(({ cells }) => [...cells]),
    ),
  };
}

const HEADINGS = ["Region", "Project", "Name", "Date", "Items", "Amount", "Note"];

test("details read back as they were, with totals on a sheet apart", async () => {
  const { names, sheets } = await opened(reportOf(sectionOf(ROWS)));
  expect(names).toEqual(["TEST", "TEST totals", "About"]);
  expect(sheets[0]).toEqual([
    HEADINGS,
    ["01", "007", "=1+1", "2024-02-29", "1200", "-0.05"],
    ["01", "008", ROWS[1].name, "", "", "1234.56", "one\ntwo"],
    ["02", "009", ROWS[2].name, "", "", "90071992547409.93", ROWS[2].note],
  ]);
  expect(sheets[1][1]).toEqual(["Total of 01", "Region 01", "1", "", "1234.51"]);
  expect(sheets[2]).toContainEqual(["As of", "2025-09-30"]);
});

test("figures and dates are numbers, unless a spreadsheet would change them", async () => {
  const rows = [
    { date: "2024-02-29", amount: 10n ** 15n - 1n },
    { date: "2023-02-29", amount: -(10n ** 15n) },
  ];
  const { first } = await opened(reportOf(sectionOf(rows)));
  expect(first.match(/(?<=<v>)[^<]*/g)).toEqual(["45351", "9999999999999.99"]);
  expect(first).toMatch(/<t>2023-02-29<.*<t>-10000000000000.00</);
  expect(first).toMatch(/state="frozen".*<autoFilter ref="A1:G3"/s);
});

test("rows beyond a sheet's limit go on under the same headings", async () => {
  const { names, sheets } = await opened(reportOf(sectionOf(ROWS)), 3);
  expect(names).toEqual(["TEST", "TEST totals", "TEST (2)", "TEST totals (2)", "About"]);
  expect(sheets[2]).toEqual([HEADINGS, expect.arrayContaining(["009"])]);
});

test("sheet names are legal and distinct, and an empty section has its headings", async () => {
  const long = "'Part [A]: receipts/disbursements by appropriation";
  const { names, sheets } = await opened(
    reportOf(...[long, long, "about", "?"].map((title) => sectionOf([], title))),
  );
  expect(names).toEqual([
    "Part A receipts disbursements b",
    "Part A receipts disbursemen (2)",
    "about",
    "Report",
    "About (2)",
  ]);
  expect(sheets[0]).toEqual([HEADINGS]);
});
