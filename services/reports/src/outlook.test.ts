import { addDays } from "@fundline/shared";
import fc from "fast-check";
import { expect, test } from "vitest";
import { outlookOf } from "./outlook.ts";
import { isBusinessDay } from "./timetable.ts";

const later = (minute, minutes) =>
  new Date(Date.parse(`${minute}Z`) + minutes * 60_000)
    .toISOString()
    .slice(0, 16)
    .replace("T", " ");

const spelt = ({ at, orders }) => `${at}${orders.final ? "" : " trial"}`;

/** One routine's books and clock. Master control first looks at `start`. */
function office(first, start) {
  const versions = [{ revision: 0, changedAt: "", row: { scheduled: "yes", ...first } }];
  const schedule = { versions, closedDays: new Set(), made: new Map(), begun: start.slice(0, 10) };
  const self = {
    now: start,
    ran: [],
    closedDays: schedule.closedDays,
    row: () => versions.at(-1).row,
    outlook: () => outlookOf(schedule, self.now),
    at(minute) {
      self.now = minute;
      return self;
    },
    set(cells) {
      versions.push({
        revision: versions.length,
        changedAt: self.now,
        row: { ...self.row(), ...cells },
      });
      return self;
    },
    tick() {
      const { due, ready, bookmark } = self.outlook();
      const started = ready ? due : [];
      for (const { period, orders } of started) schedule.made.set(period, orders.final);
      schedule.bookmark = bookmark;
      self.ran.push(...started);
      return started.map(spelt);
    },
    next: () => self.outlook().next && spelt(self.outlook().next),
  };
  self.tick();
  return self;
}

const DAILY = { routine: "daily", at: "18:00" };
const MONTH_END = { routine: "month-end", at: "20:00", on: "3" };

test("a daily run that is made up in the next fiscal year leaves its payments to that year's first", () => {
  const daily = office(DAILY, "2026-09-28 09:00");
  daily.at("2026-09-29 19:00").tick();
  daily.at("2026-10-01 19:00").tick();
  expect(daily.ran.map(({ day, orders }) => `${day} ${orders.omit}`.trim())).toEqual([
    "2026-09-28",
    "2026-09-29",
    "2026-09-30 payments",
    "2026-10-01",
  ]);
});

test("a trial leaves the final close to be made, and a final close leaves nothing", () => {
  const close = office(MONTH_END, "2026-10-05 19:00");
  expect(close.at("2026-10-05 20:05").tick()).toEqual(["2026-10-05 20:00 trial"]);
  expect(close.set({ on: "4" }).next()).toBe("2026-11-05 20:00 trial");
  expect(close.set({ final: "yes" }).next()).toBe("2026-10-06 20:00");
  expect(close.at("2026-10-06 20:00").tick()).toEqual(["2026-10-06 20:00"]);
  expect(close.set({ on: "5" }).next()).toBe("2026-11-06 20:00");
  expect(close.set({ final: "no" }).next()).toBe("2026-11-06 20:00 trial");
  expect(close.at("2026-10-31 00:00").tick()).toEqual([]);
});

test("a change starts nothing for a time that has passed", () => {
  const close = office(MONTH_END, "2026-10-05 19:00");
  close.at("2026-10-05 20:05").tick();
  expect(close.set({ final: "yes" }).tick()).toEqual([]);
  const daily = office(DAILY, "2026-10-05 09:00").at("2026-10-05 15:00").set({ at: "12:00" });
  expect([daily.tick(), daily.next()]).toEqual([[], "2026-10-06 12:00"]);
});

test("the days on which a routine was off are not owed, though no worker saw them", () => {
  const daily = office(DAILY, "2026-09-14 09:00");
  daily.at("2026-09-15 09:00").set({ scheduled: "no" });
  daily.at("2026-09-17 19:00").set({ scheduled: "yes" });
  expect(daily.at("2026-09-18 19:00").tick()).toEqual(["2026-09-14 18:00", "2026-09-18 18:00"]);
});

test("a missed run is final, and pays, only if it was to then and is to now", () => {
  const missed = (then, now) =>
    office({ ...DAILY, ...then }, "2026-09-14 09:00")
      .at("2026-09-15 09:00")
      .set(now)
      .outlook().due;
  for (const [then, now] of [
    ["no", "yes"],
    ["yes", "no"],
  ])
    expect(missed({ final: then }, { final: now })).toMatchObject([{ orders: { final: false } }]);
  expect(missed({ omit: "payments" }, { omit: "reports" })).toMatchObject([
    { orders: { omit: ["payments", "reports"] } },
  ]);
  expect(missed({}, { scheduled: "no" })).toEqual([]);
});

test("after a clock that ran fast, the next run that is shown is the day's own", () => {
  const daily = office(DAILY, "2026-09-14 09:00");
  expect(daily.at("2026-09-17 09:00").tick()).toHaveLength(3);
  daily.at("2026-09-14 10:00").tick();
  expect(daily.next()).toBe("2026-09-14 18:00");
  expect(daily.at("2026-09-14 18:00").tick()).toEqual(["2026-09-14 18:00"]);
  expect([daily.tick(), daily.next()]).toEqual([[], "2026-09-15 18:00"]);
});

const time = fc.constantFrom("00:00", "09:30", "12:00", "18:00", "23:59");
const COLUMNS = {
  "twice-daily": {
    at: fc.uniqueArray(time, { minLength: 2, maxLength: 2 }).map((two) => two.join(" ")),
  },
  daily: { at: time },
  weekly: { at: time, on: fc.constantFrom("monday", "wednesday", "friday") },
  "month-end": { at: time, on: fc.constantFrom("1", "2", "3", "4", "15") },
  "year-end": { at: time, on: fc.constantFrom("1", "2", "5") },
};

function lives(routine) {
  const yesOrNo = fc.constantFrom("yes", "yes", "no");
  const cells = { ...COLUMNS[routine], scheduled: yesOrNo, final: fc.constantFrom("yes", "no") };
  const minutes = fc.oneof(
    fc.nat(3),
    fc.nat(48).map((n) => n * 30),
    fc.nat(5 * 1440),
  );
  const step = fc.oneof(
    fc.record({ set: fc.record(cells, { requiredKeys: [] }) }),
    fc.record({ toggleClosed: fc.integer({ min: -2, max: 6 }) }),
    { weight: 3, arbitrary: fc.record({ pass: minutes, serving: fc.boolean() }) },
    fc.record({
      back: fc.oneof(fc.integer({ min: 1, max: 60 }), fc.integer({ min: 62, max: 4000 })),
    }),
  );
  return fc.tuple(fc.record(cells), fc.array(step, { minLength: 10, maxLength: 30 }));
}

// The promises are taken from what is shown alone, one after another, as a person at `runs` would.
test.for(Object.keys(COLUMNS))(
  "%s does what was promised, whatever the table, the clock and the downtime",
  (routine) => {
    let kept = 0;
    const property = fc.property(lives(routine), ([first, steps]) => {
      const own = office({ routine, ...first }, "2026-09-29 08:00");
      let furthest = own.now;
      /** When the routine was on, by the test's own account. */
      const on = [];

      function pass(minutes, serving) {
        const [from, until] = [own.now, later(own.now, minutes)];
        if (own.row().scheduled === "yes") on.push([from, until]);
        for (let next = own.outlook().next; next && next.at <= until; next = own.outlook().next) {
          // Nothing that was not shown comes due before the promised minute.
          const owed = own.outlook().due.map(spelt);
          const early = own.at(later(next.at, -1)).outlook().due.map(spelt);
          expect(owed).toEqual(expect.arrayContaining(early));
          expect(own.at(next.at).outlook().due.map(spelt)).toContain(spelt(next));
          if (serving && own.outlook().ready) expect(own.tick()).toContain(spelt(next));
          kept++;
        }
        const owed = own.outlook().due.map(spelt);
        own.at(until);
        if (serving) expect(owed).toEqual(expect.arrayContaining(own.tick()));
      }

      for (const { set, toggleClosed, pass: minutes, serving, back } of steps) {
        const before = own.ran.length;
        if (set) own.set(set);
        else if (back) {
          own.tick();
          own.at(later(own.now, -back)).tick();
        } else if (minutes !== undefined) pass(minutes, serving);
        else {
          const day = addDays(own.now.slice(0, 10), toggleClosed);
          if (!own.closedDays.delete(day)) own.closedDays.add(day);
        }
        if (own.now > furthest) furthest = own.now;
        for (const { day, at } of own.ran.slice(before)) {
          expect(isBusinessDay(day, own.closedDays) && at <= furthest).toBe(true);
          expect(
            on.some(([from, until]) => from < at && at <= until),
            `${at} was off`,
          ).toBe(true);
        }
      }

      for (const { period } of own.ran) {
        const runs = own.ran.filter((run) => run.period === period);
        const kinds = runs.map(({ orders }) => (orders.final ? "final" : "trial")).join(" ");
        expect(kinds, period).toMatch(/^(trial|final|trial final)$/);
      }
    });
    fc.assert(property, { seed: 17, numRuns: 100, endOnFailure: true });
    expect(kept).toBeGreaterThan(20);
  },
);

test.for(Object.keys(COLUMNS))(
  "%s makes the same runs after downtime as if it had been served",
  (routine) => {
    const property = fc.property(lives(routine), ([first, steps]) => {
      const both = [0, 1].map(() =>
        office({ routine, ...first, final: "yes" }, "2026-09-29 08:00"),
      );
      const [served, down] = both;
      for (const { set = {}, pass = 0 } of steps) {
        for (const each of both) each.set({ ...set, final: "yes" }).at(later(each.now, pass));
        served.tick();
      }
      down.set({ scheduled: "yes" }).tick();
      // September's runs pay only if they are made in September.
      const butForPayments = ({ day, orders, ...run }) => ({
        ...run,
        day,
        orders: {
          ...orders,
          omit: orders.omit.filter((part) => part !== "payments" || day > "2026-09-30"),
        },
      });
      expect(down.ran.map(butForPayments)).toEqual(served.ran.map(butForPayments));
    });
    fc.assert(property, { seed: 17, numRuns: 30, endOnFailure: true });
  },
);
