import { OPENING } from "./agency.ts";
import type { OpenDriver } from "./drivers/driver.ts";
import { Breach } from "./oracle/breach.ts";
import type { Daybook } from "./oracle/daybook.ts";
import { openOracle } from "./oracle/oracle.ts";
import type { Step } from "./script.ts";
import { shrink } from "./shrink.ts";
import type { Tally } from "./tally.ts";

export interface Life {
  /** Up to the one that broke a rule, if any did. */
  readonly steps: readonly Step[];
  readonly breach?: Breach;
}

/** Opens new books, takes the steps, judges each, and ends with the books' own checks. */
export async function live(
  open: OpenDriver,
  stepsFor: (daybook: Daybook) => Iterable<Step>,
  tally?: Tally,
): Promise<Life> {
  const driver = await open();
  const oracle = openOracle(driver.paysNothing ? {} : undefined);
  const steps: Step[] = [];
  try {
    for (const step of OPENING) {
      if ((await driver.take(step)).refused) throw new Error(`${step.words} would not load`);
    }
    for (const step of stepsFor(oracle.daybook)) {
      steps.push(step);
      const outcome = await driver.take(step);
      tally?.count(step, outcome);
      oracle.judge(step, outcome);
    }
    const objection = (await driver.verify()).find((text) => !oracle.explains(text));
    return objection ? { steps, breach: new Breach("verify", objection) } : { steps };
  } catch (error) {
    const crash = () => new Breach("no crash", (error as Error).stack ?? String(error));
    return { steps, breach: error instanceof Breach ? error : crash() };
  } finally {
    await driver.close();
  }
}

/** The shortest life that could be cut from this one and still breaks its rule. */
export async function shrinkLife(open: OpenDriver, life: Life): Promise<Life> {
  const steps = await shrink(
    life.steps,
    async (fewer) => (await live(open, () => fewer)).breach?.rule === life.breach?.rule,
  );
  return live(open, () => steps);
}
