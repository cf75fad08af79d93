import { rmSync } from "node:fs";
import { join } from "node:path";
import { payer } from "@fundline/pas";
import { MOST_DEATHS, snapshot, storeFile, submitCycle, transaction } from "@fundline/platform";
import { expect, onTestFinished, test, vi } from "vitest";
import { seeThrough } from "../../packages/cli/src/workers.ts";
import { contractsTable, voucher } from "../../tools/fixtures/src/index.ts";
import { eventually } from "../agency.fixture.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const DAY = "2025-03-14";
const dailyOn = (day) => `run daily --date ${day} --omit reports`;

async function billed() {
  const contracts = contractsTable([{ program: "CDB", year: "X", project: "P1" }]);
  const agency = await agencyWith({ contracts });
  await agency.post(DAY, funding("90000"), "701", "176N 50000");
  const bill = (month, dollars) =>
    agency.process(
      DAY,
      agency.write(`${dollars}.mat`, voucher(DAY, { contract: 0, month, dollars })),
    );
  return { ...agency, bill };
}

test("a voucher that was paid before a restore waits, though its ID and amount are new", async () => {
  const agency = await billed();
  const backup = join(agency.home, "books.backup");
  await agency.succeed(`backup ${backup}`);
  await agency.bill("2025-03", 900);
  await agency.succeed(dailyOn(DAY));
  await agency.succeed(`restore ${backup} --replace --hold-payments`);

  // This one takes the lost voucher's ID, and is not paid.
  await agency.bill("2025-01", 0);
  await agency.bill("2025-03", 950);
  await agency.bill("2025-04", 700);
  expect(await agency.succeed(dailyOn(DAY))).toContain("lost in a restore");
  expect(agency.paid().toSorted()).toEqual(["P1 70000", "P1 90000"]);

  const [{ voucher_id: lostId }] = await agency.export("vouchers");
  await agency.post(DAY, `301 900 document=${lostId} schedule=PHA001`);
  await agency.succeed(dailyOn(DAY));
  expect(agency.paid(), "entering the lost one frees no second bill").toHaveLength(2);

  const { reason } = (await agency.export("vouchers")).find(({ month }) => month === "2025-03");
  const [, batch, line] = /batch (\w+), line (\d+)/.exec(reason);
  await agency.succeed(`recycle release ${batch} ${line} --reason recalled --date ${DAY}`);
  await agency.succeed(dailyOn(DAY));
  expect(agency.paid()).toContain("P1 95000");
  await agency.succeed("verify");
});

/** Books that owe $100 from a fund that closes on 30 September 2024. */
async function closing() {
  const agency = await agencyWith({
    appropriations:
      "appropriation,year,fiscal_year,available_through,title\n0162,9,2019,2024,Old\n",
  });
  const entries = [...funding("1000"), "176N 500", "301 100 document=A"];
  await agency.post(
    "2024-09-16",
    "701",
    entries.map((entry) => `${entry} year=9`),
  );
  // This spares the test five years of month-ends.
  await agency.db.query(
    `insert into pipeline.table_change (submission_id, table_name, key, before, after)
     select (select max(id) from pipeline.submission), table_name, key, after,
            after::jsonb || '{"available_through": "2019"}'
     from pipeline.table_change where table_name = 'appropriations'`,
  );
  const backdateTo = (day) =>
    agency.db.query(
      "update pipeline.submission set submitted_at = $1::date + time '17:00' where processing_date = $1",
      [day],
    );
  return { ...agency, backdateTo };
}

function setClockTo(day) {
  vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true, now: new Date(`${day}T17:00Z`) });
  onTestFinished(() => vi.useRealTimers());
}

test.for(["send", "sent"])(
  "a file that is stuck until its fund has closed waits for `outbox %s`",
  async (word) => {
    const agency = await closing();
    const obstacle = agency.write("outbox/treasury", "a file in the folder's place");
    await agency.run(...dailyOn("2024-09-30").split(" "));
    await agency.backdateTo("2024-09-30");
    rmSync(obstacle);
    await eventually(async () =>
      expect(`${await agency.succeed("status")} ${agency.paid()}`).toMatch(/for a person|P1 10000/),
    );
    expect(agency.paid()).toEqual([]);
    expect(await agency.succeed("status")).toMatch(/waits for a person.*closed on 2024-09-30/);
    await agency.succeed(
      `outbox ${word} treasury/2024-09-30/payments-86010300-1.spr --reason asked`,
    );
    if (word === "sent")
      await agency.post("2024-09-30", "320 100 document=A schedule=PH2001 year=9");
    expect(agency.paid()).toEqual(word === "send" ? ["P1 10000"] : []);
    expect(await agency.export("payments")).toMatchObject([
      { state: word === "send" ? "sent" : "returned" },
    ]);
  },
);

test("books that are replayed pay from a fund that was open on their date", async () => {
  const agency = await closing();
  expect(await agency.succeed(dailyOn("2024-09-30"))).not.toContain("closed");
  expect(agency.paid()).toEqual(["P1 10000"]);
});

test("a September run that is typed in October warns of a fund that has closed", async () => {
  setClockTo("2024-10-02");
  const agency = await closing();
  expect(await agency.succeed(dailyOn("2024-09-30"))).toMatch(/closed on 2024-09-30.*2024-10-02/);
  expect(agency.paid()).toEqual(["P1 10000"]);
});

test("it holds the payment, in books whose runs have been made on their own days", async () => {
  setClockTo("2024-10-02");
  const agency = await closing();
  await agency.succeed(dailyOn("2024-09-17"));
  await agency.backdateTo("2024-09-17");
  await agency.post("2024-09-30", "301 20 document=B year=9");
  expect(await agency.succeed(dailyOn("2024-09-30"))).toMatch(/not paid until.*closed on/);
  expect(agency.paid()).toEqual(["P1 10000"]);
});

test("a payment run warns of each file that is set aside, until it is retried", async () => {
  const agency = await billed();
  const { db, runtime } = agency;
  await agency.post(DAY, "301 100 document=A");
  await agency.bill("2025-02", 800);
  const misdated = { processingDate: "2205-03-10", submittedBy: "a host whose clock is wrong" };
  for (const [name, text] of [
    ["bank.csv", "batch,tac,program,project,name\nH50,702,CDB,P1,Gary\n"],
    ["march.mat", voucher(DAY, { contract: 0, month: "2025-03", dollars: 900 })],
  ]) {
    const submit = async (tx) => submitCycle(tx, misdated, [await storeFile(tx, name, [text])]);
    await seeThrough(runtime, { cycleId: await transaction(db, submit) });
  }
  await db.query(
    `insert into pipeline.attempt (claim, deaths, backend, started_at)
     select 'intake ' || max(id) + 1, $1, 0, now() from pipeline.submission`,
    [MOST_DEATHS],
  );
  await agency.run("process", agency.write("doe-v-oak.csv", "tac\n301\n"), "--date", DAY);

  const said = await agency.succeed(dailyOn(DAY));
  expect(said).toMatch(/bank.csv is set aside/);
  expect(said).toMatch(/march.mat is set aside/);
  expect(said).toMatch(/submission \d+, which `fundline status` names, is set aside/);
  expect(said, "a file that was never read may be a case's").not.toContain("doe-v-oak");
  expect(agency.paid()).toEqual(["P1 10000", "P1 80000"]);

  await agency.succeed(`retry ${/bank.csv.*retry (\d+)/.exec(said)[1]} --date ${DAY}`);
  expect(await agency.succeed(dailyOn(DAY))).not.toContain("bank.csv");
});

test("of the vouchers that were paid, only one that something has befallen is looked at again", async () => {
  const agency = await billed();
  await agency.bill("2025-02", 800);
  await agency.bill("2025-03", 900);
  await agency.succeed(dailyOn(DAY));
  const follow = vi.spyOn(payer, "follow");
  onTestFinished(() => follow.mockRestore());
  const later = "2025-06-02";
  await agency.succeed(dailyOn(later));
  expect(follow.mock.calls.flatMap(([, lines]) => lines)).toEqual([]);

  const [, { voucher_id }] = await agency.export("vouchers");
  await agency.post(DAY, `320 900 document=${voucher_id} schedule=PH2001`);
  expect(await snapshot(agency.db, payer.disturbed)).toMatchObject([{ line: 4 }]);
  await agency.succeed(dailyOn(later));
  const notices = Object.values(agency.outbox(/notice-/));
  expect(notices.filter((text) => text.includes("was returned"))).toEqual([
    expect.stringContaining(voucher_id),
  ]);
});
