import { type Agency, withAgency } from "./agency.ts";
import { keepBooks, routine, TODAY, type Workload } from "./agency-years.ts";
import type { Build } from "./builds.ts";
import { type Comparison, median, megabytes, seconds, show, whole } from "./figures.ts";
import { settle } from "./settle.ts";

const SAMPLES = 3;

interface Side extends Workload {
  readonly name: string;
  readonly build: Build;
}

type Books = Side & { readonly agency: Agency };

/** Sets up every side's books, and keeps them all open for `work`. */
async function withBooks(
  [side, ...others]: readonly Side[],
  work: (books: readonly Books[]) => Promise<void>,
): Promise<void> {
  if (!side) return work([]);
  await withAgency(side.build, async (agency) => {
    await keepBooks(agency, side);
    await withBooks(others, (rest) => work([{ ...side, agency }, ...rest]));
  });
}

/** Runs a command on each side in turn, so that a change in the machine's load falls on all alike. */
async function turnAbout(title: string, sides: readonly Books[], words: readonly string[]) {
  const runs = [];
  for (let sample = 0; sample < SAMPLES; sample++)
    for (const side of sides) runs.push({ side, ...(await side.agency.run(words)) });

  show(title, "");
  let first: { elapsed: number; processor: number } | undefined;
  for (const side of sides) {
    const own = runs.filter((run) => run.side === side);
    const elapsed = median(own.map((run) => run.seconds));
    const processor = median(own.map((run) => run.processorSeconds));
    const peak = Math.max(...own.map((run) => run.peakBytes));
    show(
      `  ${side.name}`,
      `${seconds(elapsed)}, processor ${seconds(processor)}, ${megabytes(peak)}`,
    );
    if (first)
      show(
        "    against the first",
        `${(elapsed / first.elapsed).toFixed(2)} times, processor ${(processor / first.processor).toFixed(2)}`,
      );
    first ??= { elapsed, processor };
  }
}

const TRIAL_MONTH_END = ["run", "month-end", "--date", TODAY];

const STATUS_REPORTS = ["CICA", "CHCA", "CVCA", "CYCA"];

/** The same month's work, with ten times the cards in the closed years behind it. */
export const closedYears: Comparison = async (builds, { cards }) => {
  for (const build of builds) {
    const sides = [cards / 10, cards].map((closed) => ({
      name: `${build.name}, after ${whole(closed)} cards`,
      build,
      projects: cards / 200,
      closed,
      open: cards / 200,
    }));
    await withBooks(sides, async (books) => {
      await turnAbout("A trial daily run", books, ["run", "daily", "--trial", "--date", TODAY]);
      await turnAbout("A trial month-end", books, TRIAL_MONTH_END);
      for (const id of STATUS_REPORTS) await turnAbout(`report ${id}`, books, ["report", id]);
    });
  }
};

/** A large open month. */
export const monthEnd: Comparison = (builds, { cards }) => {
  const workload = { projects: (cards * 16) / 1000, closed: 0, open: (cards * 170) / 1000 };
  const sides = builds.map((build) => ({ name: build.name, build, ...workload }));
  return withBooks(sides, async (books) => {
    await turnAbout("A trial month-end, with every payment still due", books, TRIAL_MONTH_END);
    for (const { agency } of books) {
      await routine(agency, TODAY, "daily", "--omit", "reports");
      await settle(agency);
    }
    await turnAbout("A trial month-end, after the daily run", books, TRIAL_MONTH_END);
  });
};
