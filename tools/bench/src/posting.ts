import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { select, selectOne } from "@fundline/platform";
import { addDays } from "@fundline/shared";
import type { Agency, Measured } from "./agency.ts";
import { bareCopy, cardByCard } from "./baselines.ts";
import { megabytes, type Scenario, seconds, show, type Size, whole } from "./figures.ts";
import { settle } from "./settle.ts";
import { batches, cardAt, FIRST_DAY, fund } from "./workload.ts";

/** A batch number may be used again after ten days. */
const DAYS_APART = 11;

/** Posts the stream's next cards on a date of their own. Exit status 0 means that every one posted. */
async function postDay(agency: Agency, { cards, projects }: Size, day: number) {
  const file = await agency.write(
    "cards.txt",
    batches(cards, (at) => cardAt(day * cards + at, projects)),
  );
  await agency.db.query("checkpoint");
  const running = agency.run(["process", file, "--date", addDays(FIRST_DAY, day * DAYS_APART)]);
  const stages = await timeInStages(agency, running);
  return { ...(await running), stages };
}

const taken = (run: Measured) =>
  `${seconds(run.seconds)}, processor ${seconds(run.processorSeconds)}, ${megabytes(run.peakBytes)}`;

const STAGE = `select case
  when exists (select from pipeline.submission where state = 'received') then 'intake'
  when exists (select from pipeline.chunk where state = 'split') then 'edit'
  when exists (select from pipeline.submission where state = 'ready') then 'update'
  when exists (select from pipeline.task where state = 'waiting') then 'reports'
  else 'starting, storing the file, the outbox and stopping' end as stage`;

/** Looks ten times a second at which service the file is with. */
async function timeInStages({ db }: Agency, running: Promise<Measured>) {
  const spent = new Map<string, number>();
  const ended = running.then(
    () => true,
    () => true,
  );
  for (let last = performance.now(); !(await Promise.race([ended, sleep(100, false)]));) {
    const { stage } = await selectOne<{ stage: string }>(db, STAGE);
    const now = performance.now();
    spent.set(stage, (spent.get(stage) ?? 0) + (now - last) / 1000);
    last = now;
  }
  return spent;
}

async function storedBytes({ db }: Agency): Promise<Map<string, number>> {
  const rows = await select<{ name: string; bytes: bigint }>(
    db,
    `select schemaname || '.' || relname as name, pg_total_relation_size(relid) as bytes
     from pg_stat_user_tables order by 2 desc`,
  );
  return new Map(rows.map(({ name, bytes }) => [name, Number(bytes)]));
}

export const main: Scenario = async (agency, size) => {
  const { cards, projects } = size;
  await fund(agency, projects);
  const floor = await bareCopy(agency, cards, projects);
  show("A bare COPY (the floor)", `${whole(floor)} rows/s`);
  const usual = await cardByCard(agency, cards / 200, projects);
  show("One card to a transaction", `${whole(usual)} cards/s`);

  const before = await storedBytes(agency);
  const posted = await postDay(agency, size, 0);
  const rate = cards / posted.seconds;
  show(`process, ${whole(cards)} cards`, `${taken(posted)}, ${whole(rate)} cards/s`);
  show("  against the floor", (rate / floor).toFixed(2));
  show("  against one card to a transaction", `${(rate / usual).toFixed(1)} times`);
  for (const [stage, spent] of posted.stages) show(`  in ${stage}`, seconds(spent));
  for (const [table, bytes] of await storedBytes(agency)) {
    const each = (bytes - (before.get(table) ?? 0)) / cards;
    if (each >= 3) show(`  bytes a card in ${table}`, whole(each));
  }
  await settle(agency);
  show(
    "run daily, which pays them",
    taken(await agency.run(["run", "daily", "--date", FIRST_DAY])),
  );
  show("verify", taken(await agency.run(["verify"])));
};

/** A register with a row for each card. */
export const pdf: Scenario = async (agency, { cards }) => {
  const size = { cards: cards / 10, projects: cards / 200 };
  await fund(agency, size.projects);
  await postDay(agency, size, 0);
  const report = ["report", "DACB", "--out", join(agency.home, "register.pdf")];
  show(`DACB as PDF, ${whole(size.cards)} rows`, taken(await agency.run(report)));
};

/** The same number of cards on each of eleven dates: the last meets ten times the second's history. */
export const history: Scenario = async (agency, size) => {
  await fund(agency, size.projects);
  const times: number[] = [];
  for (let day = 0; day <= 10; day++) {
    const posted = await postDay(agency, size, day);
    times.push(posted.seconds);
    show(`${whole(size.cards)} cards after ${whole(day * size.cards)}`, taken(posted));
  }
  show("With ten times the history", `${((times[10] ?? 0) / (times[1] ?? 0)).toFixed(2)} times`);
};
