import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { render } from "../index.ts";
import { collected, reportOf, ROWS, sectionOf } from "../report.fixture.ts";

/** The texts that each page draws, in order. */
async function drawnBy(report) {
  const file = (await collected(render(report, "pdf"))).toString("latin1");
  expect(file).toMatch(/^%PDF-.*\/MediaBox \[0 0 792 612\].*%%EOF\n$/s);
  const streams = new Map(
    [...file.matchAll(/\n(\d+) 0 obj\n<<[^>]*>>\nstream\n(.*?)\nendstream/gs)].map(
      ([, id, packed]) => [id, inflateSync(Buffer.from(packed, "latin1")).toString()],
    ),
  );
  return [...file.matchAll(/\/Contents \[(\d+) 0 R (\d+) 0 R\]/g)].map(([, own, number]) => [
    ...[...streams.get(own).matchAll(/\[(.*)\] TJ/g)].map(([, runs]) =>
      Buffer.from(runs.match(/(?<=<)\w*/g).join(""), "hex").toString("latin1"),
    ),
    /\((.*)\) Tj/.exec(streams.get(number))[1],
  ]);
}

const pagesOf = (...sections) => drawnBy(reportOf(...sections));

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
    expect(page.at(-1)).toBe(`Page ${at + 1} of ${pages.length}`);
    expect(page.at(-3)).not.toMatch(/^Region/);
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

test("every page has the agency and the time, and a block to sign is never split", async () => {
  const signOffs = Array.from({ length: 9 }, (_, at) => ({
    subject: `Schedule ${at}`,
    preparedBy: `clerk${at}`,
  }));
  const madeAt = new Date("2025-10-02T14:05:59Z");
  const pages = await drawnBy({
    ...reportOf(sectionOf(ROWS)),
    agency: "Housing Agency",
    madeAt,
    signOffs,
  });
  expect(pages.length).toBeGreaterThan(2);
  for (const page of pages) {
    expect(page[0]).toBe("Housing Agency");
    expect(page).toContain("TEST   Made 2025-10-02 14:05 UTC");
    const counts = [/^Schedule/, /^clerk/, /^Certified by$/].map(
      (kind) => page.filter((text) => kind.test(text)).length,
    );
    expect(counts).toEqual([counts[0], counts[0], counts[0]]);
  }
  expect(pages.flat().filter((text) => text === "Prepared by")).toHaveLength(9);
});
