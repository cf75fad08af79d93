import { inquiries } from "@fundline/pas";
import { snapshot } from "@fundline/platform";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { agencyWith, funding } from "../shorthand.fixture.ts";

const [DAY, NEXT, LAST] = ["2025-03-12", "2025-03-13", "2025-03-14"];
const ALL = { offset: 0, limit: 99 };

/** A search picks and counts by a state worked out in SQL, and its lines have the one that the rules give. */
test("a search by state finds just the payments that the rules put in it, for every state", async () => {
  const agency = await agencyWith();
  await agency.post(DAY, [
    ...funding("5000"),
    "701",
    "701 project=P2",
    "176N 2000",
    "176N 500 project=P2",
    "701 project=P4",
    "176N 500 project=P4",
    "701 project=P3",
    "176N 500 project=P3",
    "301 100 document=CLEAR",
    "301 20 document=VOID",
    "301 30 document=PART",
    "301 40 document=MOVED",
    "301 45 document=LOST",
    "301 25 document=REV",
    "301 7 document=STOP",
    "301R 7 document=STOP",
    "301 55 document=HAND schedule=PH0001",
    "301 56 document=HAND2 schedule=PH0001",
  ]);
  await agency.succeed(`run daily --date ${DAY} --omit reports`);
  await agency.post(
    DAY,
    `480 schedule=PHA001 certified=${DAY}`,
    `486 260 schedule=PHA001 reported=${DAY}`,
  );
  await agency.post(NEXT, [
    "320 20 document=VOID schedule=PH0002",
    "320 10 document=PART schedule=PH0002",
    "320 56 document=HAND2 schedule=PH0002",
    "330 40 document=MOVED to_project=P2",
    "320 45 document=LOST schedule=PH0002",
    "320R 45 document=LOST schedule=PH0002",
    "301R 25 document=REV",
    "301R 3 document=NONE",
    "301 60 document=SENT project=P3",
    "310 50 count=2 project=P3",
    "311 20 document=G1 project=P3",
    "311 30 document=G2 project=P3",
    "310 count=2 project=P4",
    "311 5 document=NIL project=P4",
    "311R 5 document=OFF project=P4",
  ]);
  await agency.succeed(`run daily --date ${NEXT} --omit reports`);

  // A file in the place of the day's folder keeps the payment file from the outbox.
  const folder = join(agency.home, "outbox", "treasury", LAST);
  writeFileSync(folder, "");
  await agency.post(LAST, "301 70 document=STUCK project=P3");
  await agency.run("run", "daily", "--date", LAST, "--omit", "reports");
  await agency.post(LAST, "301 9 document=DUE", "301 8 document=LESS", "301R 2 document=LESS");

  await snapshot(agency.db, async (tx) => {
    const tables = await inquiries.readTables(tx);
    const all = await inquiries.findPayments(tx, tables, {}, ALL);
    const documents = {};
    for (const state of inquiries.PAYMENT_STATES) {
      const { items, total } = await inquiries.findPayments(tx, tables, { state }, ALL);
      expect(items, state).toEqual(all.items.filter((payment) => payment.state === state));
      expect(total, state).toBe(items.length);
      expect(all.totals).toContainEqual(expect.objectContaining({ state, count: total }));
      documents[state] = items.map(({ document }) => document).toSorted();
    }
    expect(documents).toEqual({
      due: ["DUE", "LESS"],
      scheduled: ["STUCK"],
      sent: ["G1", "G2", "SENT"],
      confirmed: ["CLEAR", "LOST", "MOVED", "PART", "REV"],
      withdrawn: ["STOP"],
      returned: ["HAND2", "VOID"],
      outside: ["HAND", "MOVED", "NIL", "OFF"],
    });
    // One project's payments are counted in another way.
    const counts = {};
    for (const project of ["P1", "P2", "P3", "P4"])
      for (const { state, count, gross } of (
        await inquiries.findPayments(tx, tables, { project }, ALL)
      ).totals)
        counts[state] = {
          state,
          count: count + (counts[state]?.count ?? 0),
          gross: gross + (counts[state]?.gross ?? 0n),
        };
    expect(all.totals).toEqual(inquiries.PAYMENT_STATES.map((state) => counts[state]));
    const elsewhere = await inquiries.findPayments(tx, tables, { region: "06" }, ALL);
    expect(elsewhere).toEqual({ total: 0, totals: [], items: [] });
    expect(await inquiries.findPayments(tx, tables, { schedule: "PHA001" }, ALL)).toMatchObject({
      total: 6,
      items: all.items.filter(({ schedule }) => schedule === "PHA001"),
    });
    expect(all.totals).toContainEqual({ state: "due", ...(await inquiries.totalDue(tx)) });
    expect(await inquiries.findPayments(tx, tables, {}, { offset: 1, limit: 2 })).toMatchObject({
      total: all.items.length,
      items: all.items.slice(1, 3),
    });
  });
});
