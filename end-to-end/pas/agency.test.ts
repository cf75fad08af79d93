import { expect, test } from "vitest";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const DAY = "2025-03-14";
const DAILY = `run daily --date ${DAY} --omit reports`;
const GRANT = [...funding("1000"), "701 tin=123456789", "176N 1000", "301 100 document=A"];

test("init names the books, and nothing of HUD's goes into their payment file", async () => {
  const agency = await agencyWith();
  const init = (...more) => agency.run("init", "--agency", "Río Valley Grants", ...more);
  expect((await init("--station", "1234")).status).toBe(2);
  expect((await init("--station", "12345678", "--one-person")).status).toBe(0);
  expect(await agency.succeed("controls")).toMatch(/two-person +off.*\nyearly-apportionment +on/);

  await agency.post(DAY, GRANT);
  expect(await agency.succeed(DAILY)).not.toMatch(/told their station|no TIN/);
  const [file] = Object.values(agency.outbox(/payments-12345678-.*spr$/));
  expect(file).toMatch(/^H RIO VALLEY GRANTS +502/);
  expect(file).not.toMatch(/86010300|086|FUNDLINE/);
  for (const report of ["SF133", "SRCA", "TABLES"])
    expect(await agency.succeed(`report ${report}`)).toMatch(/^Río Valley Grants\n/);
  const [register] = Object.values(agency.outbox(/VALID-NA/));
  expect(register).toMatch(/^Río Valley Grants\n[^]*tin=\*{5}6789/);
  expect((await init("--station", "87654321")).status).toBe(1);
});

test("books that began without init have their controls off, and ask for their station", async () => {
  const agency = await agencyWith();
  await agency.post(DAY, GRANT, "702 clear=tin");
  expect(await agency.succeed("status")).toMatch(/controls off +two-person, yearly-apportionment/);
  expect(await agency.succeed(DAILY)).toMatch(
    /not been told their station[^]*1 payee had no TIN: CDB P1/,
  );

  await agency.succeed("agency --station 86010300");
  await agency.succeed("controls yearly-apportionment on");
  expect(await agency.succeed(DAILY)).not.toContain("told their station");
  expect(await agency.succeed("tables register")).toContain(
    "setting=yearly-apportionment | value=on",
  );
  expect(await agency.succeed("status")).toMatch(/last processing date +2025-03-14/);
  expect((await agency.run("tables", "set", "agency", "setting=two-person")).status).toBe(2);
});
