import { expect, test } from "vitest";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const DAY = "2025-03-14";

/** A chunk ends at 2,000,000 characters, which is every 34 rows with this note. */
const LONG = "x".repeat(60_000);

const times = (length, line) => Array.from({ length }, (_, n) => line(n + 1));

const SHARING = [
  times(40, (n) => `301 ${n} document=V1`),
  "310 40 count=40",
  times(40, (n) => `311 1 document=G${n}`),
  times(20, (n) => `301 ${n * 2} document=V-01`),
  times(20, (n) => `301 ${n} document=V1 project=P2`),
  "310 40 count=40 project=P2",
  times(40, (n) => `311 1 document=G${n} project=P2`),
];

const UNDOING = [
  times(20, (n) => `301R ${n} document=V1`),
  times(20, (n) => `320 ${n + 20} document=V1 schedule=PH3001`),
  "401 100",
  times(12, (n) => `411 ${n} document=C`),
  times(40, (n) => `301 ${n} document=V1`),
  times(12, (n) => `411R ${n} document=C`),
];

/** Has the writer take so many chunks for a full commit. */
const commitEvery = ({ db }, chunks) =>
  db.query(`create function padded() returns trigger language plpgsql as 'begin new.records = ${500_000 / chunks}; return new; end';
            create trigger padded before insert on pipeline.chunk for each row execute function padded()`);

async function booksWith(note) {
  const agency = await agencyWith();
  await commitEvery(agency, 2);
  const noted = (lines) => lines.flat().map((line) => `${line} note=${note}`);
  await agency.post(DAY, funding("900000"), "701", "701 project=P2", "176N 9000");
  await agency.enter(DAY, noted(SHARING));
  await agency.enter(DAY, "176N 9000 project=P2");
  await agency.succeed(`run daily --date ${DAY} --reports A96ARCA`);
  await agency.enter(DAY, noted(UNDOING));
  await agency.succeed("verify");
  const [{ chunks }] = (await agency.db.query("select max(n) as chunks from pipeline.chunk")).rows;
  return { chunks, books: await agency.everyExport(), paid: agency.paid() };
}

test("the books do not depend on where chunks, commits and pages were cut", async () => {
  const [{ chunks: one, ...whole }, { chunks: many, ...cut }] = [
    await booksWith("x"),
    await booksWith(LONG),
  ];
  expect([one, many]).toEqual([1, 4]);
  expect(whole.paid).toContain("P2 4000");
  expect(cut).toEqual(whole);
});

/** A project's documents by twos, so that others can fall between them. */
const evens = (spell) => times(45, (n) => `301 ${n} document=${spell(n * 2)}`);

test("a copy is held wherever it falls among documents that were passed over as new", async () => {
  const agency = await agencyWith();
  await agency.post(DAY, funding("900000"), "701", "176N 90000");
  await agency.post(DAY, "301 501 document=151", "301 502 document=V-0151");
  await commitEvery(agency, 2);
  const lines = [
    evens((n) => 100 + n),
    ["301 501 document=151", "301 1 document=0102", "301 45 document=190", "301 7 document=103"],
    evens((n) => `V${100 + n}`),
    ["301 502 document=V151", "301 2 document=V-104", "301 7 document=103", "301 8 document=V3"],
    evens((n) => `W${n}`),
    ["301 8 document=V3", "301 44 document=W88", "301 4 document=W8"],
  ].flat();
  await agency.enter(
    DAY,
    lines.map((line) => `${line} note=${LONG}`),
  );

  const held = await agency.export("recycle");
  expect(held.map(({ line }) => /document=(\S+)/.exec(lines[line - 2])[1]).join(" ")).toBe(
    "151 0102 190 V151 V-104 103 V3 W88 W8",
  );
  const { rows } = await agency.db.query(
    "select chunk from pipeline.commit where chunk > 1 order by 1",
  );
  expect(rows.map(({ chunk }) => chunk)).toEqual([2, 4, 5]);
  await agency.succeed("verify");
});
