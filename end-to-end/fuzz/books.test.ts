import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openBackupFile, writeBackupFile } from "../../packages/platform/src/backup/file.ts";
import { damaged, fuzzRuns } from "../../packages/shared/src/fuzz.fixture.ts";
import { BLOCK_GRANTS, CHICAGO, contractsTable } from "../../tools/fixtures/src/index.ts";
import { newAgency } from "../agency.fixture.ts";
import { agencyWith } from "../shorthand.fixture.ts";
import { DAY, SAMPLES } from "./samples.fixture.ts";

// What the edits let through must be storable too, so these inputs go all the way to Postgres.

const CRASH = /set aside|^ +at /m;

async function booksInUse() {
  const contracts = contractsTable([{ ...BLOCK_GRANTS, ...CHICAGO, project: "P1" }]);
  const agency = await agencyWith({ contracts });
  for (const [sample] of Object.values(SAMPLES))
    await agency.process(DAY, agency.write("sound", sample));
  return agency;
}

test("damaged files are posted, held or refused, and the books still verify", async () => {
  const agency = await booksInUse();
  let batches = 10;
  const files = fc.array(damaged(...Object.values(SAMPLES).flat()), { minLength: 8, maxLength: 8 });
  const property = fc.asyncProperty(files, async (texts) => {
    // A batch number that is in use would be refused before its cards were looked at.
    const renumbered = (text) =>
      text.replace(/H0\d/g, `H${(++batches % 1296).toString(36).padStart(2, "0").toUpperCase()}`);
    const paths = texts.map((text, at) => agency.write(`${at}.txt`, renumbered(text)));
    const { stderr } = await agency.run("process", "--date", DAY, ...paths);
    expect(stderr).not.toMatch(CRASH);
  });
  await fc.assert(property, { ...fuzzRuns(2), endOnFailure: true });
  await agency.succeed(`run daily --date ${DAY}`);
  await agency.succeed("verify");
});

test("a backup whose content was changed under a right checksum is restored or refused", async () => {
  const [source, target] = await Promise.all([booksInUse(), newAgency()]);
  const path = join(source.home, "backup");
  await source.succeed(`backup ${path}`);
  const file = await openBackupFile(path);
  const sections = [];
  while (!file.isAtEnd()) sections.push((await buffer(file.section())).toString());
  await file.close();

  // Half of the changes are to the list of contents.
  const filled = [...sections.keys()].filter((at) => sections[at] !== "");
  const changed = fc
    .oneof(fc.constant(0), fc.noBias(fc.constantFrom(...filled)))
    .chain((at) => fc.tuple(fc.constant(at), damaged(sections[at])));
  const property = fc.asyncProperty(changed, async ([at, text]) => {
    await writeBackupFile(
      path,
      sections.with(at, text).map((section) => [Buffer.from(section)]),
      async () => {},
    );
    const { status, stderr } = await target.run("restore", "--replace", "--forget-payments", path);
    if (status !== 0) expect(stderr).toMatch(new RegExp(`(^|\n)fundline: ${path} .*\n$`));
  });
  await fc.assert(property, { ...fuzzRuns(2), endOnFailure: true });
});
