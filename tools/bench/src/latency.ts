import { rename } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { select } from "@fundline/platform";
import type { Agency } from "./agency.ts";
import { median, type Scenario, seconds, show, whole } from "./figures.ts";
import { batches, cardAt, FIRST_DAY, fund } from "./workload.ts";

const SMALL = 100;
const SAMPLES = 5;

async function until<Row extends object>({ db }: Agency, sql: string): Promise<Row> {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; await sleep(20)) {
    const [row] = await select<Row>(db, sql);
    if (row) return row;
  }
  throw new Error(`nothing came of: ${sql}`);
}

const IDLE = `select where not exists (select from pipeline.cycle where is_open)
  and not exists (select from pipeline.submission where state in ('received', 'ready'))
  and not exists (select from pipeline.task where state = 'waiting')`;

/** Drops the nth small file into the inbox, and gives the time from its claim to its commit. */
async function drop(agency: Agency, n: number): Promise<number> {
  const name = `small-${n}.txt`;
  const cards = batches(SMALL, (at) => cardAt(n * SMALL + at, SMALL), n);
  await rename(await agency.write(name, cards), join(agency.home, "inbox", name));
  const { elapsed, posted } = await until<{ elapsed: number; posted: number }>(
    agency,
    `select extract(epoch from clock_timestamp() - s.submitted_at)::float8 as elapsed, s.tally->'posted' as posted
     from pipeline.submission s join pipeline.file f on f.id = s.file_id
     where f.name = '${name}' and s.state = 'done'`,
  );
  if (posted !== SMALL) throw new Error(`${posted} cards of ${name} posted`);
  return elapsed;
}

export const latency: Scenario = async (agency, { cards }) => {
  await fund(agency, SMALL);
  let dropped = 0;
  const sample = async (name: string, between: () => Promise<unknown>) => {
    const times: number[] = [];
    for (let n = 0; n < SAMPLES; n++) {
      await between();
      times.push(await drop(agency, dropped++));
    }
    show(name, `median ${seconds(median(times))}, worst ${seconds(Math.max(...times))}`);
  };
  const idle = () => until(agency, IDLE);

  const stop = agency.serve();
  try {
    await sample("100 cards under serve, claimed to committed", idle);
    // Payments on projects that were never opened.
    const waiting = cards / 10;
    const refused = batches(waiting, (at) => ({ ...cardAt(SMALL + at, waiting), tac: "301" }), 100);
    await agency.run(["process", await agency.write("refused.txt", refused)], 1);
    await sample(`  with ${whole(waiting)} cards on the recycle file`, idle);
    await sample("  the same, each file right behind the one before", async () => {});
  } finally {
    await stop();
  }
};

export const startup: Scenario = async (agency) => {
  await fund(agency, SMALL);
  const file = await agency.write(
    "small.txt",
    batches(SMALL, (at) => cardAt(at, SMALL)),
  );
  const sample = async (name: string, words: readonly string[]) => {
    const times: number[] = [];
    for (let n = 0; n < SAMPLES; n++) times.push((await agency.run(words)).seconds);
    show(name, `median ${seconds(median(times))}`);
  };
  await sample("--help", ["--help"]);
  await sample("check, 100 cards, Postgres running", ["check", file, "--date", FIRST_DAY]);
  await sample("status", ["status"]);
  await agency.letGo();
  await sample("check, 100 cards, Postgres stopped", ["check", file, "--date", FIRST_DAY]);
};
