import { pas, writeBatch } from "@fundline/pas";
import {
  createLog,
  MOST_DEATHS,
  pack,
  storeFile,
  submitCycle,
  submitOrder,
  transaction,
} from "@fundline/platform";
import { bytesOf, openInput } from "@fundline/shared";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { SERVICES } from "../../packages/cli/src/workers.ts";
import {
  eventually,
  fundingCards,
  jsonLines,
  newAgency,
  openAgency,
  projectCard,
  QUEUE_BACKENDS,
} from "../agency.fixture.ts";

const DAY = "2025-03-14";

async function fund(agency, amount) {
  await agency.process(DAY, agency.write("f.txt", writeBatch("HF1", fundingCards(amount, DAY))));
  return agency;
}

const claims = (count, prefix) =>
  Array.from({ length: count }, (_, n) => projectCard("126N", `${prefix}-${n}`, 1_00n, DAY));

describe.for(QUEUE_BACKENDS)("with the queues in $queues", ({ queues, available }) => {
  test.skipIf(!available)("of 1,000 one-dollar claims on $600 sent at once, 600 post", async () => {
    const agency = await fund(await newAgency({ from: "usual_tables", queues }), 600_00n);
    const sent = ["H01", "H02", "H03", "H04"].map((batch) =>
      agency.process(DAY, agency.write(batch, writeBatch(batch, claims(250, batch)))),
    );
    const outcomes = (await Promise.all(sent)).flat();
    const refused = outcomes.filter(({ status }) => status !== "posted");
    expect(outcomes).toHaveLength(1000);
    expect(refused.map(({ messages }) => messages[0].code)).toEqual(Array(400).fill("038"));
    expect(await agency.export("projects")).toHaveLength(600);
    expect((await agency.run("verify")).status).toBe(0);
  });
});

test("a batch that spans commits is judged whole before any of it posts", async () => {
  const agency = await fund(await newAgency({ from: "usual_tables" }), 600_00n);
  // Stored as chunks of two lines, each of which claims to fill a commit.
  async function submitInPieces(text) {
    await transaction(agency.db, async (tx) => {
      const file = await storeFile(tx, "long.txt", [text]);
      await submitCycle(tx, { processingDate: DAY, submittedBy: "test" }, [file]);
      const { rows } = await tx.query(
        "update pipeline.submission set state = 'ready', system = 'pas' where file_id = $1 returning id",
        [file.id],
      );
      for await (const { body } of await pas.split(await openInput(bytesOf(text))))
        for (let at = 0; at < body.length; at += 2)
          await tx.query(
            "insert into pipeline.chunk (submission_id, n, records, body) values ($1, $2, 1000000, $3)",
            [rows[0].id, at + 1, await pack(body.slice(at, at + 2))],
          );
    });
    await agency.run("run", "daily", "--date", DAY);
  }

  await submitInPieces(writeBatch("H01", claims(6, "BAD")).replace(/.*\n$/, ""));
  expect(await agency.export("projects")).toEqual([]);
  expect((await agency.export("recycle")).map(({ codes }) => codes)).toEqual(Array(5).fill("104"));

  await submitInPieces(writeBatch("H02", claims(5, "GOOD")));
  expect(await agency.export("projects")).toHaveLength(5);
  const { rows } = await agency.db.query(
    "select count(distinct xmin::text)::integer as commits from pas.journal where batch = 'H02'",
  );
  expect(rows).toEqual([{ commits: 3 }]);
  expect((await agency.run("verify")).status).toBe(0);
});

describe("one agency's books", () => {
  let agency;
  beforeAll(async () => {
    agency = await fund(await openAgency({ from: "usual_tables" }), 600_00n);
    await agency.process(DAY, agency.write("p.txt", writeBatch("H01", claims(2, "P"))));
  });
  afterAll(() => agency.close());

  test("a file's edits see a table load that is still waiting ahead of it", async () => {
    const rows = [{ line: 2, cells: { region: "05", area: "09", name: "Gary" } }];
    const command = { type: "load-table", table: "areas", rows };
    await transaction(agency.db, (tx) =>
      submitOrder(tx, { processingDate: DAY, submittedBy: "test" }, { system: "pas", command }),
    );
    const writerHeldBack = await agency.db.connect();
    await writerHeldBack.query("begin; select from pipeline.position for update");
    const card = { ...fundingCards(0n, DAY).at(-1), area: "09", amount: 1_00n };
    const file = writeBatch("H02", [{ ...card, tac: "082R", area: "01" }, card]);
    const outcomes = agency.process(DAY, agency.write("gary.txt", file));
    await eventually(async () => {
      const split = await agency.db.query("select from pipeline.chunk where state = 'split'");
      expect(split.rowCount).toBe(1);
    });
    // Even a job that arrives early must leave the chunk alone.
    const runtime = { db: agency.db, systems: [pas], log: createLog("silent") };
    const { rows: jobs } = await agency.db.query(
      "select submission_id as submission, n as chunk from pipeline.chunk where state = 'split'",
    );
    await SERVICES.edit.handle(runtime, jobs[0]).finally(() => writerHeldBack.release(true));
    expect(await outcomes).toMatchObject([{ status: "posted" }, { status: "posted" }]);
  });

  test("a file that killed its workers is shown as set aside, and `retry` posts it", async () => {
    const { rows } = await agency.db.query(
      `insert into pipeline.attempt (claim, deaths, backend, started_at)
       select 'intake ' || max(id) + 1, $1, 0, now()
       from pipeline.submission returning split_part(claim, ' ', 2) as id`,
      [MOST_DEATHS],
    );
    const file = agency.write("deadly.txt", writeBatch("H03", claims(1, "D")));
    const first = await agency.run("process", file, "--date", DAY);
    expect(first.status).toBe(2);
    expect(first.stderr).toContain(
      `its worker died ${MOST_DEATHS} times. \`fundline retry ${rows[0].id}\``,
    );
    expect((await agency.run("status")).stdout).toMatch(/SET ASIDE +deadly.txt/);

    const { status, stdout } = await agency.run("retry", rows[0].id, "--date", DAY, "--json");
    expect([status, jsonLines(stdout)]).toMatchObject([0, [{ status: "posted" }]]);
  });

  test.for([
    "update pas.journal set amount = 1",
    "delete from pas.journal",
    "truncate pas.journal",
  ])("the journal refuses `%s`", (sql) =>
    expect(agency.db.query(sql)).rejects.toThrow("append-only"),
  );

  test("verify names a balance that was altered by hand", async () => {
    const alter = (cents) =>
      agency.db.query(`update pas.project set reserved = ${cents} where project = 'P-1'`);
    await alter(40);
    const { status, stdout } = await agency.run("verify");
    await alter(100);
    expect(status).toBe(1);
    expect(stdout).toMatch(/P-1.*reserved is stored as \$0.40, and the journal gives \$1.00/);
    expect((await agency.run("verify")).status).toBe(0);
  });

  test("verify names a journal row that was altered by hand, and its commit", async () => {
    await agency.db.query(`alter table pas.journal disable trigger append_only;
      update pas.journal set document = 'X' where project = 'P-0'`);
    const { status, stdout } = await agency.run("verify");
    expect(status).toBe(1);
    expect(stdout).toMatch(/batch H01, line 2;.*P-0.* was altered/);
    expect(stdout).toMatch(/commit \d+ .* does not match its hash/);
  });
});
