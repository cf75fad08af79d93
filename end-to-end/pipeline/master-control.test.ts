import { runHistory } from "@fundline/platform";
import {
  clockWarning,
  SCHEDULES_QUEUE,
  startMasterControl,
  submitDueRuns,
} from "@fundline/reports";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { seeThrough } from "../../packages/cli/src/workers.ts";
import { eventually, newAgency, QUEUE_BACKENDS, runtimeOf } from "../agency.fixture.ts";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const history = async ({ db }) => (await runHistory(db, 50)).toReversed();
const periods = async (runtime) =>
  (await history(runtime)).map(({ routine, period }) => `${routine} ${period}`);

const routines = (...rows) => ["routine,scheduled,at,on,omit,reports", ...rows].join("\n");
const NOT_TWICE = "twice-daily,no,10:00 14:00,,,";

test("each period runs once, however it is prompted, and missed runs are made in order", async () => {
  const agency = await agencyWith({
    routines: routines(
      NOT_TWICE,
      "daily,yes,18:00,,reports,",
      "weekly,no,19:00,friday,,",
      "month-end,yes,20:00,3,reports,",
    ),
  });
  await agency.post("2025-08-28", funding("1000"), "701", "176N 500", "301 100 document=A");
  const runtime = await runtimeOf(agency);
  const tick = (time) => submitDueRuns(runtime, new Date(`${time}-04:00`));

  await tick("2025-08-28T19:00");
  await tick("2025-08-29T17:59");
  expect(await periods(runtime)).toEqual([]);
  await Promise.all([1, 2, 3, 4].map(() => tick("2025-08-29T18:00")));
  for (let again = 0; again < 3; again++) await tick("2025-08-29T18:00");
  expect(await periods(runtime)).toEqual(["daily 2025-08-29"]);

  await tick("2025-09-04T21:00");
  expect(await periods(runtime)).toEqual([
    "daily 2025-08-29",
    "daily 2025-09-02",
    "daily 2025-09-03",
    "daily 2025-09-04",
    "month-end 2025-08",
  ]);
  const { rows } = await agency.db.query("select cycle_id from pipeline.run order by id");
  for (const { cycle_id } of rows) await seeThrough(runtime, { cycleId: cycle_id });
  expect((await history(runtime)).map(({ state, final }) => [state, final])).toEqual([
    ...Array(4).fill(["done", true]),
    ["done", false],
  ]);
  expect(Object.keys(agency.outbox(/\.spr$/))).toEqual([
    "treasury/2025-08-29/payments-86010300-1.spr",
  ]);
});

test("after the clock jumps and returns, each day's routine runs again on its day, and `status` says so", async () => {
  const agency = await agencyWith({
    routines: routines(NOT_TWICE, "daily,yes,18:00,,reports,", "weekly,no,19:00,friday,,"),
  });
  const runtime = await runtimeOf(agency);
  const at = (time) => new Date(`2025-08-${time}-04:00`);
  async function runsAfter(...times) {
    for (const time of times) await submitDueRuns(runtime, at(time));
    return (await history(runtime)).map(({ processingDate }) => processingDate.slice(8)).join(" ");
  }
  const warning = (time) => clockWarning(runtime.db, runtime.settings, at(time));

  expect(await runsAfter("18T08:00", "20T08:00")).toBe("18 19");
  expect(await runsAfter("18T17:59", "20T08:01", "18T18:00", "20T08:02"), "two hosts").toBe(
    "18 19",
  );
  expect(await runsAfter("18T08:30", "18T17:59")).toBe("18 19");
  expect(await warning("18T08:30")).toContain("it has said 2025-08-20 08:02");
  expect(await runsAfter("18T18:05", "18T18:06", "19T18:00")).toBe("18 19 18 19");
  expect(await runsAfter("20T09:00", "20T18:00")).toBe("18 19 18 19 20");
  expect(await warning("20T18:00")).toBeUndefined();
  expect(await runsAfter("01T17:00", "01T18:00", "20T19:00"), "before the books").toBe(
    "18 19 18 19 20",
  );

  await agency.db.query("update pipeline.schedule set checked_through = '2999-01-01 00:00'");
  for (const command of ["status", "runs"])
    expect(await agency.succeed(command)).toContain("the clock says");
});

test("a time that the clocks skip or repeat runs once", async () => {
  const agency = await newAgency();
  await agency.loadTables({
    routines: routines(
      NOT_TWICE,
      "daily,yes,00:30,,,",
      "weekly,yes,23:30,thursday,,",
      "month-end,no,20:00,3,,",
      "year-end,no,21:00,5,,",
    ),
  });
  const runtime = await runtimeOf(agency);
  // Cairo changes its clocks on weekdays: Friday 25 April has no 00:30, and Thursday 30 October has 23:30 twice.
  const cairo = { ...runtime, settings: { ...runtime.settings, timeZone: "Africa/Cairo" } };
  const tick = (time) => submitDueRuns(cairo, new Date(time));
  for (const time of ["2025-04-24T21:59Z", "2025-04-24T22:00Z", "2025-04-24T22:30Z"])
    await tick(time);
  expect(await periods(runtime)).toEqual(["daily 2025-04-25"]);

  await agency.db.query("delete from pipeline.schedule");
  for (const time of ["20:00", "20:30", "21:00", "21:30"]) await tick(`2025-10-30T${time}Z`);
  expect(await periods(runtime)).toEqual(["daily 2025-04-25", "weekly week of 2025-10-27"]);
});

test("`runs` shows what is then made, through a trial, days off and a closed day", async () => {
  vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  const at = (time) => vi.setSystemTime(new Date(`2026-10-${time}-04:00`));
  at("05T19:00");
  const agency = await agencyWith(
    {
      routines: routines(NOT_TWICE, "daily,yes,18:00,,reports,", "month-end,yes,20:00,3,reports,"),
    },
    { environment: { FUNDLINE_TIME_ZONE: "America/New_York" } },
  );
  await agency.succeed("tables set routines routine=weekly scheduled=no");
  await agency.succeed("tables delete routines routine=year-end");
  const runtime = await runtimeOf(agency);
  const tick = () => submitDueRuns(runtime, new Date());
  expect(await agency.succeed("runs")).toContain("`serve` has never run here");
  await tick();
  at("05T20:05");
  await tick();

  await agency.succeed("tables set routines routine=month-end on=4 final=yes");
  expect(await agency.succeed("runs")).toMatch(/month-end +2026-10-06 20:00$/m);
  await agency.succeed("tables set closed-days date=10/6/2026");
  expect(await agency.succeed("runs")).toMatch(/month-end +2026-10-07 20:00$/m);
  at("08T09:00");
  await agency.succeed("tables set routines routine=daily scheduled=no");
  at("13T09:00");
  await agency.succeed("tables set routines routine=daily scheduled=yes");
  const shown = await agency.succeed("runs");
  expect(shown).toMatch(/daily +2026-10-13 18:00$/m);
  expect(shown).toContain(
    "Overdue, and made first\n  daily        1 run, from 2026-10-07 18:00\n  month-end    1 run, from 2026-10-07 20:00\n",
  );

  await tick();
  expect((await history(runtime)).map((run) => [run.period, run.final])).toEqual([
    ["2026-09", false],
    ["2026-10-07", true],
    ["2026-09", true],
  ]);
  expect(await agency.succeed("runs")).not.toContain("Overdue");
});

describe.for(QUEUE_BACKENDS)("with the queues in $queues", ({ queues, available }) => {
  test.skipIf(!available)("the job schedulers follow the routines table", async () => {
    const agency = await newAgency({ queues });
    const runtime = await runtimeOf(agency);
    async function expectSchedulers(expected) {
      const control = await startMasterControl(runtime);
      await eventually(async () => {
        const found = await runtime.queues.queue(SCHEDULES_QUEUE).getJobSchedulers();
        expect(
          Object.fromEntries(found.map(({ key, pattern, tz }) => [key, `${pattern} ${tz}`])),
        ).toEqual(
          Object.fromEntries(
            Object.entries(expected).map(([key, time]) => [
              key,
              `${time} * * 1-5 America/New_York`,
            ]),
          ),
        );
      }).finally(control.stop);
    }
    const others = { "weekly-1": "0 19", "month-end-1": "0 20", "year-end-1": "0 21" };
    await expectSchedulers({
      ...others,
      "twice-daily-1": "0 10",
      "twice-daily-2": "0 14",
      "daily-1": "0 18",
    });
    await agency.loadTables({ routines: routines(NOT_TWICE, "daily,yes,7:05,,,") });
    await expectSchedulers({ ...others, "daily-1": "5 7" });
  });
});

test("the table chooses a routine's parts and reports, and the command line overrules it", async () => {
  const agency = await agencyWith({ routines: routines("daily,yes,18:00,,payments,PURGE") });
  await agency.post("2025-03-14", funding("1000"), "701", "176N 500", "301 100 document=A");
  const made = (run) =>
    new Set(
      Object.keys(agency.outbox(new RegExp(`daily-${run}/.*txt`))).map(
        (path) => path.match(/(\w+)\.txt/)[1],
      ),
    );

  await agency.succeed("run daily --date 2025-03-14");
  expect([agency.paid(), made(1)]).toEqual([[], new Set(["PURGE"])]);
  await agency.succeed("run daily --date 2025-03-14 --omit cycle --reports +PURGE,-SF224");
  expect(agency.paid()).toEqual(["P1 10000"]);
  expect(["A96ARCA", "PURGE", "SF224"].map((id) => made(2).has(id))).toEqual([true, true, false]);

  for (const [flag, complaint] of [
    ["--omit", 'no part "nothing"'],
    ["--reports", "no report NOTHING"],
  ])
    expect(await agency.run("run", "daily", flag, "nothing")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(complaint),
    });
});
