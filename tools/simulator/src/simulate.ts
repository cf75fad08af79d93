import type { OpenDriver } from "./drivers/driver.ts";
import { type Life, live } from "./life.ts";
import { carelessOffice } from "./office/office.ts";
import { startTally, type Tally } from "./tally.ts";

export interface Plan {
  /** The first life's seed. Each later life has the next. */
  readonly seed: number;
  readonly steps?: number;
  readonly minutes?: number;
  /** Whether to pass over a life that breaks none of the eight rules, but something else. */
  readonly rulesOnly?: boolean;
}

export interface Run {
  readonly steps: number;
  readonly lives: number;
  readonly tally: Tally;
  /** The life that broke a rule, which is the last. */
  readonly broken?: Life & { readonly seed: number };
}

/** One life after another, until a rule breaks or the plan's steps or minutes are used up. */
export async function simulate(open: OpenDriver, plan: Plan): Promise<Run> {
  const { steps: most = Infinity, minutes = Infinity } = plan;
  const deadline = performance.now() + minutes * 60_000;
  const run = { steps: 0, lives: 0, tally: startTally() };
  const goesOn = () => run.steps < most && performance.now() < deadline;

  while (goesOn()) {
    const seed = plan.seed + run.lives++;
    const life = await live(
      open,
      function* (daybook) {
        for (const step of carelessOffice(seed, daybook)) {
          if (!goesOn()) return;
          run.steps++;
          yield step;
        }
      },
      run.tally,
    );
    if (life.breach && (!plan.rulesOnly || life.breach.rule.startsWith("rule")))
      return { ...run, broken: { ...life, seed } };
  }
  return run;
}
