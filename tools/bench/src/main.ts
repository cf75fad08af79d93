import { availableParallelism, cpus, totalmem } from "node:os";
import { Argument, InvalidArgumentError, program } from "commander";
import { withAgency } from "./agency.ts";
import { megabytes, type Scenario } from "./figures.ts";
import { latency, startup } from "./latency.ts";
import { cases, vouchers } from "./other-systems.ts";
import { history, main } from "./posting.ts";

const SCENARIOS = { main, latency, startup, vouchers, cases, history } satisfies Record<
  string,
  Scenario
>;

type Name = keyof typeof SCENARIOS;

/** Headquarters has 1,296 batch numbers, and the smallest run must open its projects. */
function readCards(given: string): number {
  const cards = Number(given);
  if (cards >= 10_000 && cards <= 1_200_000 && cards % 1000 === 0) return cards;
  throw new InvalidArgumentError("expected whole thousands from 10000 to 1200000");
}

await program
  .name("npm run bench --")
  .addArgument(
    new Argument("[scenarios...]")
      .choices(Object.keys(SCENARIOS))
      .default(Object.keys(SCENARIOS).filter((name) => name !== "history")),
  )
  .option("--cards <N>", "the main workload's size; the others scale with it", readCards, 1_000_000)
  .action(async (names: Name[], { cards }: { cards: number }) => {
    const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${megabytes(totalmem())}`;
    process.stdout.write(`${machine}, Node ${process.versions.node}\n`);
    for (const name of names) {
      process.stdout.write(`\n${name}\n`);
      await withAgency((agency) => SCENARIOS[name](agency, { cards, projects: cards / 20 }));
    }
  })
  .parseAsync();
