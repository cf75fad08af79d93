import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeBatch } from "@fundline/pas";
import { expect, test } from "vitest";
import { eventually, fundingCards, newAgency, projectCard, trapWriter } from "../agency.fixture.ts";

const DAY = "2025-03-14";

test("an input large enough for a second thread posts whole, and each office gets its register", async () => {
  const agency = await newAgency();
  await agency.loadTables();
  const rows = Array.from(
    { length: 10_001 },
    (_, n) => `H02,126N,CDB,A,05,01,P${n},1.00,${DAY},${"remark ".repeat(120)}\n`,
  );
  const header = "batch,tac,program,allotment,region,area,project,amount,date,note\n";
  const files = [
    agency.write("funds.txt", writeBatch("H01", fundingCards(20_000_00n, DAY))),
    agency.write("large.csv", header + rows.join("")),
  ];
  const { status, stdout, stderr } = await agency.spawn("process", ...files, "--date", DAY).ended;
  expect(stdout).toContain("large.csv: 10,001 posted");
  expect([status, stderr.includes('"level"')]).toEqual([0, false]);
  const outbox = join(agency.home, "outbox");
  const offices = readdirSync(outbox).filter((name) => !name.startsWith("."));
  expect(offices).toEqual(["headquarters", "region-05"]);
  for (const office of offices) {
    const register = readFileSync(join(outbox, office, DAY, "cycle-1-VALID.txt"), "utf8");
    expect(register).toMatch(/Accepted: 10,001 transactions +10,001\.00/);
  }
});

test("an inbox file need not wait for a long recycle file, all of which is then tried", async () => {
  const agency = await newAgency({
    serving: true,
    environment: { FUNDLINE_SETTLE_SECONDS: "0.1" },
  });
  await agency.loadTables();
  const unfunded = Array.from({ length: 2010 }, (_, n) => projectCard("126N", `P${n}`, 1_00n, DAY));
  await agency.process(DAY, agency.write("early.txt", writeBatch("H01", unfunded)));

  const trap = await trapWriter(agency, "pas.recycle");
  agency.write("inbox/funds.txt", writeBatch("H02", fundingCards(5000_00n, DAY)));
  await trap.sprung();
  agency.write("inbox/next.txt", writeBatch("H03", [projectCard("126N", "NEXT", 1_00n, DAY)]));
  await eventually(async () => {
    const ready = "select from pipeline.submission where state = 'ready' and unattended";
    expect((await agency.db.query(ready)).rowCount).toBe(1);
  });
  trap.release();

  await eventually(async () => expect(await agency.export("recycle")).toEqual([]));
  const { rows } = await agency.db.query(
    "select project from pas.journal where project <> '' order by seq",
  );
  const posted = rows.map(({ project }) => project);
  expect(posted.slice(1, -1)).toContain("NEXT");
  expect(posted.filter((name) => name !== "NEXT")).toEqual(unfunded.map(({ project }) => project));
  expect((await agency.run("verify")).status).toBe(0);
});
