import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { render } from "../index.ts";
import { collected, reportOf, ROWS, sectionOf } from "../report.fixture.ts";

/** The texts that each page draws, in order. */
async function pagesOf(...sections) {
  const file = (await collected(render(reportOf(...sections), "pdf"))).toString("latin1");
  expect(file).toMatch(/^%PDF-.*\/MediaBox \[0 0 792 612\].*%%EOF\n$/s);
  return [...file.matchAll(/\nstream\n(.*?)\nendstream/gs)]
    .map(([, packed]) => inflateSync(Buffer.from(packed, "latin1")).toString())
    .map((drawn) =>
      [...drawn.matchAll(/\[(.*)\] TJ/g)].map(([, runs]) =>
        Buffer.from(runs.match(/(?<=<)\w*/g).join(""), "hex").toString("latin1"),
      ),
    );
}

test("amounts are exact, and letters that the faces lack are respelled with a notice", async () => {
  const [page] = await pagesOf(sectionOf(ROWS));
  expect(page).toEqual(
    expect.arrayContaining([
      "=1+1",
      "Lódz Café Moskva",
      "90,071,992,547,409.93",
      "90,071,992,548,644.44",
    ]),
  );
  expect(page.join()).toContain("respelled");
  expect((await pagesOf(sectionOf(ROWS.slice(0, 2)))).join()).not.toContain("respelled");
});

test("every page has its headings and number, whole rows, and no heading at its foot", async () => {
  const rows = Array.from({ length: 400 }, (_, at) => ({
    region: `${Math.floor(at / 3)}`,
    project: `P${at}`,
    name: "Housing Authority ".repeat(at % 11),
    amount: 1n,
    note: `end of P${at}`,
  }));
  const pages = await pagesOf(sectionOf(rows));
  expect(pages.length).toBeGreaterThan(20);
  for (const [at, page] of pages.entries()) {
    expect(page).toEqual(
      expect.arrayContaining(["As of 2025-09-30", "Headquarters copy", "Project"]),
    );
    expect(page.at(-1)).toBe(`TEST   Page ${at + 1}`);
    expect(page.at(-2)).not.toMatch(/^Region/);
    for (const { project, note, region } of rows.filter((row) => page.includes(row.project))) {
      const begunHere = page.includes(`P${region * 3}`);
      expect(page, project).toContain(note);
      expect(page, project).toContain(`Region ${region}${begunHere ? "" : " (continued)"}`);
    }
  }
  expect(pages.flat().filter((text) => /^P\d/.test(text))).toEqual(
    rows.map(({ project }) => project),
  );
});

test("a row taller than a page loses nothing", async () => {
  const pages = await pagesOf(sectionOf([{ region: "01", name: "Z".repeat(9000) }]));
  expect(pages.length).toBeGreaterThan(2);
  expect(pages.join().match(/Z/g)).toHaveLength(9000);
});

test("a section with no rows has its headings", async () => {
  expect(await pagesOf(sectionOf([]))).toEqual([
    expect.arrayContaining(["Amount", "Nothing to report."]),
  ]);
});
