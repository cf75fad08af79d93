import { expect, test } from "vitest";
import { SYSTEMS } from "../../packages/cli/src/systems.ts";
import { agencyWith } from "../shorthand.fixture.ts";

const NAMES = ["-North", "'=Twice", "=1+1", "-", "#N/A", "Two\r\nlines", "Cafe\u0301", "Total"];

test("every table loads again as it was listed, and nothing changes", async () => {
  const agency = await agencyWith();
  await agency.succeed("tables set routines routine=daily reports=-SF224");
  for (const [at, name] of NAMES.entries()) {
    const row = ["region=05", `area=${10 + at}`, `name=${name}`];
    expect(await agency.run("tables", "set", "areas", ...row)).toMatchObject({ status: 0 });
  }
  // As release 0.1.0 stored it.
  await agency.db.query(
    `insert into pipeline.table_change (submission_id, table_name, key, after)
     select max(id), 'areas', '05 30', $1 from pipeline.submission`,
    [{ region: "05", area: "30", name: "Re\u0301unions\rand more" }],
  );

  for (const { name } of SYSTEMS.flatMap(({ tables }) => tables)) {
    const listed = agency.write("listed.csv", await agency.succeed(`tables list ${name}`));
    expect(await agency.succeed(`tables load ${name} ${listed}`)).toMatch(
      new RegExp(`^${name}: 0 added, 0 changed, \\d+ already there\n$`),
    );
  }
});

test("a name copied from an export into a file comes in without its guard", async () => {
  const agency = await agencyWith();
  const added = (serial, respondent) =>
    `form,action,file_number,received,respondent,state\n930.1A,A,05-25-01-000${serial}-1,2025-01-15,${respondent},IL\n`;
  await agency.process("2025-03-14", agency.write("first.csv", added(1, "@Home Realty")));
  const [{ respondent }] = await agency.export("cases");
  await agency.process("2025-03-14", agency.write("second.csv", added(2, respondent)));
  expect((await agency.export("cases")).map((row) => row.respondent)).toEqual([
    "'@Home Realty",
    "'@Home Realty",
  ]);
});
