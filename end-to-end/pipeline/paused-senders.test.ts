import { closeSync, ftruncateSync, openSync, readdirSync, writeSync } from "node:fs";
import { join } from "node:path";
import { untakenNow } from "@fundline/intake";
import { pipelineStatus } from "@fundline/platform";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BLOCK_GRANTS, CHICAGO, contractsTable } from "../../tools/fixtures/src/index.ts";
import { eventually } from "../agency.fixture.ts";
import { RECORD_FORMS, TABLE_FORMS } from "../command/saved-as.fixture.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";
import { asCsv, cards, cases, DAY, rows, vouchers } from "./paused.fixture.ts";

const workbook = Object.values(TABLE_FORMS).find((save) =>
  Buffer.from(save(rows(0)))
    .toString("latin1")
    .startsWith("PK"),
);

/** The total follows its rows, so nothing says that more is to come. */
const totalled = (n) =>
  asCsv([
    ...rows(n).map((row, at) => [...row, at ? "" : "count"]),
    [rows(n)[1][0], "000", "", "", "", "", "", "", "3561.00", "3"],
  ]);

const KINDS = [
  (n) => RECORD_FORMS.clean(cards(n)),
  (n) => RECORD_FORMS["CRLF and a DOS end mark"](cards(n)),
  (n) => RECORD_FORMS.clean(vouchers(n)),
  (n) => asCsv(rows(n)),
  (n) => TABLE_FORMS["UTF-16"](rows(n)),
  (n) => asCsv(cases(n)),
  (n) => workbook(rows(n)),
  totalled,
  (n) => asCsv([...rows(n), ["Total", "", "", "", "", "", "", "", "3561.00"]]),
];

/** Each kind is cut at every line end, where it may look whole, and at a few other bytes. */
const SENDERS = KINDS.flatMap((kind, seed) => {
  const sample = Buffer.from(kind(0));
  const width = sample[0] === 0xff ? 2 : 1;
  const lineEnds = sample[0] === 0x50 ? [] : [...sample.keys()].filter((at) => sample[at] === 10);
  const shares = fc.sample(fc.double({ min: 0, max: 0.99, noNaN: true }), { seed, numRuns: 2 });
  return [
    ...lineEnds.slice(0, -1).map((_, line) => ({ kind, line, width })),
    ...[...shares, 0.9].map((share, at) => ({ kind, share, reserves: at === 2 })),
  ];
}).map(({ kind, line, width, share, reserves }, index) => {
  const whole = Buffer.from(kind(index + 100));
  const lineEnds = [...whole.keys()].filter((at) => whole[at] === 10);
  const at = share === undefined ? lineEnds[line] + width : Math.floor(share * whole.length);
  return { name: `file-${index}`, whole, at, reserves };
});

async function fundedAgency() {
  const paying = Array.from({ length: 200 }, () => ({
    ...BLOCK_GRANTS,
    ...CHICAGO,
    project: "P1",
  }));
  const agency = await agencyWith(
    { contracts: contractsTable(paying) },
    { environment: { FUNDLINE_SETTLE_SECONDS: "0.1", FUNDLINE_UNFINISHED_SECONDS: "600" } },
  );
  await agency.post(DAY, funding(1_000_000));
  return agency;
}

async function booksOf(agency) {
  await agency.succeed("run weekly --omit reports");
  await agency.succeed("verify");
  const accepted = await agency.export("vouchers");
  return {
    projects: await agency.export("projects"),
    recycle: await agency.export("recycle"),
    cases: await agency.export("cases"),
    // A voucher is numbered as it arrives.
    vouchers: accepted
      .map(({ contract, month, requested }) => contract + month + requested)
      .toSorted(),
  };
}

test("files that pause and are then finished leave the books of the whole files", async () => {
  const [paused, plain] = [await fundedAgency(), await fundedAgency()];
  const inbox = join(paused.home, "inbox");
  const idle = async () =>
    expect((await pipelineStatus(paused.db)).oldestWaitingSeconds).toBeNull();

  const open = SENDERS.map(({ name, whole, at, reserves }) => {
    const file = openSync(join(inbox, name), "w");
    if (reserves) ftruncateSync(file, whole.length);
    writeSync(file, whole, 0, at, 0);
    return file;
  });
  await eventually(async () => {
    const waiting = (await untakenNow(paused.runtime)).filter(
      ({ cause }) => cause === "unfinished",
    );
    expect(waiting.reduce((total, { count }) => total + count, 0)).toBe(readdirSync(inbox).length);
    await idle();
  });
  expect(readdirSync(inbox).length).toBeLessThan(SENDERS.length - 4);
  for (const [index, { whole, at }] of SENDERS.entries()) {
    writeSync(open[index], whole, at, whole.length - at, at);
    closeSync(open[index]);
  }
  await eventually(async () => {
    const { rows: sizes } = await paused.db.query(
      "select name, max(size)::integer as size from pipeline.file where name like 'file-%' group by 1",
    );
    expect(sizes).toEqual(
      expect.arrayContaining(SENDERS.map(({ name, whole }) => ({ name, size: whole.length }))),
    );
    await idle();
  });

  const paths = SENDERS.map(({ name, whole }) => plain.write(name, whole));
  await plain.succeed(`process ${paths.join(" ")}`);
  const expected = await booksOf(plain);
  expect(Math.min(expected.cases.length, expected.vouchers.length)).toBeGreaterThan(8);
  expect(await booksOf(paused)).toEqual(expected);
}, 300_000);
