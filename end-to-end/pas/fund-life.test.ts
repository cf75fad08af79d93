import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const OLD = "fund=086-2019/2024-0162-000";
const close = (routine, day) => `run ${routine} --final --omit reports --date ${day}`;

test("September cancels a closing fund, and October begins with last year's apportionment lapsed", async () => {
  const agency = await agencyWith({
    appropriations: "symbol,title\n086-X-0162-000,Lives on\n086-2019/2024-0162-000,Closes\n",
  });
  const report = async (line) =>
    parse(await agency.succeed(`report ${line} --format csv`), { columns: true });
  await agency.succeed("controls yearly-apportionment on");
  await agency.post(
    "2024-09-16",
    funding("1000", OLD),
    ["701", `176N 600 ${OLD}`, `301 100 ${OLD} document=SENT`, `401 30 ${OLD}`],
    funding("9000"),
    ["176N 2000 project=P2", "126N 500 project=P3"],
  );
  await agency.succeed("run daily --date 2024-09-16 --omit reports");
  await agency.post("2024-09-17", `301 50 ${OLD} document=DUE`);
  // This spares the test five years of month-ends.
  await agency.db.query(
    `insert into pipeline.table_change (submission_id, table_name, key, before, after)
     select (select max(id) from pipeline.submission), table_name, key, after, after::jsonb || '{"available_through": "2019"}'
     from pipeline.table_change where table_name = 'appropriations' and key like '0162 9%'`,
  );
  expect(await report("EXPIRING")).toMatchObject([
    { event: "closes", on: "2024-09-30", unobligated: "400.00", unpaid: "450.00" },
    { project: "P1", at_risk: "450.00" },
  ]);
  expect(await agency.succeed("report CICA")).toContain("NOT AVAILABLE");

  expect(await agency.succeed(close("month-end", "2024-09-30"))).toContain(
    "$500.00 of unpaid orders cancelled, and $900.00 in all. Withdrawn, and never to be sent: 1 payment",
  );
  const refused = await agency.enter("2024-10-01", "176N 1 project=P4");
  expect(refused).toMatchObject([{ status: expect.not.stringMatching(/posted/) }]);
  await agency.succeed(close("year-end", "2024-10-01"));
  const lines = (await report("SF133 --month 2024-09")).filter(({ fund }) => fund.includes("2019"));
  expect(Object.fromEntries(lines.map(({ line, amount }) => [line, amount]))).toMatchObject({
    1021: "500.00",
    1029: "-900.00",
    2490: "0.00",
    3020: "-100.00",
    3041: "-500.00",
    3050: "0.00",
  });

  const draft = agency.write("draft.csv", await agency.succeed("export lapsed"));
  const outcomes = await agency.process("2024-10-02", draft);
  // Its five rows, and then the award that was waiting for them.
  expect(outcomes.map(({ status }) => status)).toEqual(Array(6).fill("posted"));
  await agency.post(
    "2024-10-03",
    `411 30 ${OLD} schedule=PH9001`,
    `179 90 ${OLD} to_year=X document=LATE`,
    "301 90 year=X document=LATE",
  );
  await agency.succeed("run daily --date 2024-10-03 --omit reports");
  expect(agency.paid()).toEqual(["P1 10000", "P1 9000"]);
  expect(await agency.succeed("report SF224")).toMatch(/^3200 R .* 30\.00 +0\.00 +-30\.00$/m);
  await agency.succeed(close("month-end", "2024-10-31"));
  await agency.succeed("verify");
});

test("a collection that is reversed in a later file restores all that it withdrew", async () => {
  const agency = await agencyWith({ appropriations: "symbol,title\n086-X-0162-000,Lives on\n" });
  await agency.post("2024-09-16", funding("1000"), [
    "701",
    "176N 1000",
    "301 600 document=V1",
    "401 90",
  ]);
  await agency.succeed(close("month-end", "2024-09-30"));
  const before = await agency.succeed("export funding");
  await agency.post("2024-10-02", "411 90");
  expect(await agency.succeed("export funding")).not.toBe(before);
  await agency.post("2024-10-03", "411R 90");
  expect(await agency.succeed("export funding")).toBe(before);
});
