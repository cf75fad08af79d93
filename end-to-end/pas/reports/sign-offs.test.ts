import { expect, test } from "vitest";
import { agencyWith, funding } from "../../shorthand.fixture.ts";

const DAY = "2025-03-14";

/** Certified by nobody, since the books know of no second person. */
const blockFor = (subject) =>
  new RegExp(`^${subject}\\n\\nPrepared by +closer .*\\n\\nCertified by +_+ `, "m");

test("a schedule and a final close name who ran them, and a trial has nothing to sign", async () => {
  const agency = await agencyWith();
  await agency.post(DAY, [...funding("5000"), "701", "176N 1000", "301 100 document=A"]);
  await agency.succeed("users add closer --role controller");
  agency.environment.FUNDLINE_TOKEN = (await agency.succeed("users token closer")).trim();

  await agency.succeed(`run daily --date ${DAY} --omit reports`);
  expect(await agency.succeed("report A96ARCA")).toMatch(blockFor(String.raw`Schedule \w+`));
  expect(await agency.succeed("report A96ARCA --format html")).toContain(
    "<b>Prepared by</b> closer",
  );
  expect(await agency.succeed("report A96ARCA --format csv")).not.toContain("closer");

  await agency.succeed("run month-end --trial --date 2025-04-02");
  expect(Object.values(agency.outbox(/SF133/))).toEqual([
    expect.not.stringContaining("Prepared by"),
  ]);
  await agency.succeed("run month-end --final --date 2025-04-02");
  const closed = blockFor("The close of 2025-03");
  expect(Object.values(agency.outbox(/SF133/))).toContainEqual(expect.stringMatching(closed));
  expect(await agency.succeed("report BBCA --month 2025-03")).toMatch(closed);
  expect(await agency.succeed("report BBCA")).not.toContain("Prepared by");
});
