import { availableParallelism, cpus, totalmem } from "node:os";
import { Argument, InvalidArgumentError, program } from "commander";
import { withAgency } from "./agency.ts";
import { withBuilds } from "./builds.ts";
import { closedYears, monthEnd } from "./closes.ts";
import { type Comparison, megabytes, type Scenario } from "./figures.ts";
import { latency, startup } from "./latency.ts";
import { opening } from "./opening.ts";
import { cases, vouchers } from "./other-systems.ts";
import { outsideReaders } from "./outside-readers.ts";
import { pages } from "./pages.ts";
import { history, main, pdf } from "./posting.ts";
import { SHAPES } from "./shape-stories.ts";
import { shapes } from "./shapes.ts";

const onEachBuild =
  (scenario: Scenario): Comparison =>
  async (builds, size) => {
    for (const build of builds) {
      if (builds.length > 1) process.stdout.write(` ${build.name}\n`);
      await withAgency(build, (agency) => scenario(agency, size));
    }
  };

const SCENARIOS = {
  main: onEachBuild(main),
  pdf: onEachBuild(pdf),
  latency: onEachBuild(latency),
  startup: onEachBuild(startup),
  vouchers: onEachBuild(vouchers),
  cases: onEachBuild(cases),
  opening: onEachBuild(opening),
  pages: onEachBuild(pages),
  "month-end": monthEnd,
  "closed-years": closedYears,
  "data-act": onEachBuild(outsideReaders),
  history: onEachBuild(history),
};

const ON_REQUEST = ["pages", "month-end", "closed-years", "data-act", "history"];

type Name = keyof typeof SCENARIOS;

/** Headquarters has 1,296 batch numbers, and the smallest run must open its projects. */
function readCards(given: string): number {
  const cards = Number(given);
  if (cards >= 10_000 && cards <= 1_200_000 && cards % 1000 === 0) return cards;
  throw new InvalidArgumentError("expected whole thousands from 10000 to 1200000");
}

program
  .command("shapes")
  .description("compare ten times each shape of input with itself, in processor time")
  .addArgument(
    new Argument("[shapes...]").choices(Object.keys(SHAPES)).default(Object.keys(SHAPES)),
  )
  .action(async (names: string[]) => {
    if (!(await shapes(names))) process.exitCode = 1;
  });

await program
  .name("npm run bench --")
  .addArgument(
    new Argument("[scenarios...]")
      .choices(Object.keys(SCENARIOS))
      .default(Object.keys(SCENARIOS).filter((name) => !ON_REQUEST.includes(name))),
  )
  .option("--cards <N>", "the main workload's size; the others scale with it", readCards, 1_000_000)
  .option("--against <commit>", "build this commit, or take this built checkout, and time it too")
  .action(async (names: Name[], { cards, against }: { cards: number; against?: string }) => {
    const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${megabytes(totalmem())}`;
    process.stdout.write(`${machine}, Node ${process.versions.node}\n`);
    await withBuilds(against, async (builds) => {
      for (const name of names) {
        process.stdout.write(`\n${name}\n`);
        await SCENARIOS[name](builds, { cards, projects: cards / 20 });
      }
    });
  })
  .parseAsync();
