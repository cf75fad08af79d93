import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { column, details, render, renderHtmlFragment, REPORT_FORMATS } from "./index.ts";
import {
  BEYOND_FLOATS,
  collected,
  COLUMNS,
  plainSection,
  reportOf,
  ROWS,
  sectionOf,
  textOf,
} from "./report.fixture.ts";

describe.for(REPORT_FORMATS)("%s", (format) => {
  test("reads rows only as output is taken, and lets go of them when the reader stops", async () => {
    let [pages, released] = [0, false];
    function* endless() {
      try {
        for (; pages < 500; pages++)
          yield details(
            Array.from({ length: 200 }, (_, at) => ({ name: `${Math.sin(pages * 200 + at)}` })),
          );
      } finally {
        released = true;
      }
    }
    for await (const _ of render(reportOf({ columns: COLUMNS, rows: endless() }), format))
      if (pages > 0) break;
    expect(pages).toBeLessThan(50);
    expect(released).toBe(true);
  });

  test("fails when its rows do", async () => {
    function* failing() {
      yield details(ROWS);
      throw new Error("connection lost");
    }
    await expect(textOf(reportOf({ columns: COLUMNS, rows: failing() }), format)).rejects.toThrow(
      "connection lost",
    );
  });

  test("gives the same bytes for the same report", async () => {
    const made = () => collected(render(reportOf(sectionOf(ROWS)), format));
    expect(await made()).toEqual(await made());
  });
});

describe("CSV", () => {
  test("has every column of the details, no totals, and no formulas", async () => {
    expect(parse(await textOf(reportOf(sectionOf(ROWS)), "csv"))).toEqual([
      ["region", "project", "name", "date", "items", "amount", "note"],
      ["01", "007", "'=1+1", "2024-02-29", "1200", "-0.05", ""],
      ["01", "008", ROWS[1].name, "", "", "1234.56", "one\ntwo"],
      ["02", "009", ROWS[2].name, "", "", "90071992547409.93", `'${ROWS[2].note}`],
    ]);
  });

  test("makes one table of several sections, each giving only its own columns", async () => {
    const row = { a: 1n, b: 2n };
    const report = reportOf(
      plainSection([column.amount("a", "A")], [row], "First"),
      plainSection([column.amount("b", "B")], [row]),
    );
    expect(await textOf(report, "csv")).toBe("section,a,b\nFirst,0.01,\n2,,0.02\n");
  });

  test("with no rows is its header", async () => {
    expect(await textOf(reportOf(sectionOf([])), "csv")).toBe(
      "region,project,name,date,items,amount,note\n",
    );
  });
});

test("JSON gives amounts as exact strings, and totals apart from rows", async () => {
  const { sections, ...head } = JSON.parse(
    await textOf(reportOf(sectionOf(ROWS), sectionOf([], "None")), "json"),
  );
  expect(head).toEqual({
    id: "TEST",
    title: "Status of Funds",
    asOf: "2025-09-30",
    notes: ["Headquarters copy"],
  });
  expect(sections[0].rows[2]).toEqual({
    ...ROWS[2],
    date: null,
    items: null,
    amount: "90071992547409.93",
  });
  expect(sections[0].totals).toEqual([
    { level: 1, label: "Total of 01", afterRow: 2, cells: { amount: "1234.51" } },
    { level: 1, label: "Total of 02", afterRow: 3, cells: { amount: "90071992547409.93" } },
    { level: 0, label: "All regions", afterRow: 3, cells: { amount: "90071992548644.44" } },
  ]);
  expect(sections[1]).toMatchObject({
    title: "None",
    rows: [],
    totals: [],
    columns: { length: 7 },
  });
});

describe("HTML", () => {
  test("escapes text wherever it appears", async () => {
    const hostile = '"><script>x</script>';
    const section = sectionOf(
      [{ region: hostile, name: hostile, note: hostile, amount: 1n }],
      hostile,
    );
    const columns = COLUMNS.map((each) => ({ ...each, heading: hostile }));
    const page = await textOf(
      { ...reportOf({ ...section, columns }), id: hostile, title: hostile, notes: [hostile] },
      "html",
    );
    expect(page).not.toContain("<script");
    expect(page).toContain('<td class="text">&quot;&gt;&lt;script&gt;x&lt;/script&gt;</td>');
  });

  test("puts a total under its column, and the page holds the fragment", async () => {
    const fragment = `${await collected(renderHtmlFragment(reportOf(sectionOf(ROWS))))}`;
    expect(fragment).toContain(
      '<th scope="row" colspan="4">All regions</th><td class="figure">90,071,992,548,644.44</td>',
    );
    expect(fragment).toMatch(/^<article/);
    expect(await textOf(reportOf(sectionOf(ROWS)), "html")).toContain(fragment);
  });
});

test("text keeps within 132 columns and keeps each amount whole, whatever the columns", async () => {
  const shape = fc.tuple(
    fc.constantFrom("text", "code", "amount"),
    fc.integer({ min: 1, max: 150 }),
  );
  const property = fc.asyncProperty(
    fc.array(shape, { minLength: 1, maxLength: 12 }),
    fc.string({ unit: "binary", size: "large" }),
    async (shapes, text) => {
      const columns = shapes.map(([kind, width], at) => column[kind](`c${at}`, "Heading", width));
      const cells = Object.fromEntries(
        columns.map(({ key, kind }) => [key, kind === "amount" ? -BEYOND_FLOATS : text]),
      );
      const rows = [
        [
          { kind: "detail", cells },
          { kind: "total", level: 0, label: text, cells },
        ],
      ];
      const printed = await textOf(reportOf({ columns, rows }, { columns, rows: [] }), "text");
      expect(printed.split("\n").filter((line) => line.length > 132)).toEqual([]);
      expect(printed.split("-90,071,992,547,409.93").length - 1).toBe(
        2 * shapes.filter(([kind]) => kind === "amount").length,
      );
    },
  );
  await fc.assert(property, { seed: 132, numRuns: 100 });
});
