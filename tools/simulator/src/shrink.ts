import type { Step } from "./script.ts";

type Fails = (steps: readonly Step[]) => Promise<boolean>;

/** Takes out runs of items, from halves down to single ones, for as long as the rest still fails. */
async function without<T>(items: readonly T[], fails: (rest: T[]) => Promise<boolean>) {
  let kept = [...items];
  for (let size = Math.ceil(kept.length / 2); size > 0; size >>= 1) {
    for (let start = kept.length - size; start > -size; start -= size) {
      const rest = kept.filter((_, at) => at < start || at >= start + size);
      if (rest.length < kept.length && (await fails(rest))) kept = rest;
    }
  }
  return kept;
}

const isClose = ({ verb, words }: Step) => verb === "run" && `${words[0]}`.endsWith("-end");

const sizeOf = (steps: readonly Step[]) =>
  steps.reduce((size, { rows }) => size + 1 + rows.length, 0);

/** A script that still fails, and from which no one step or row can be taken. */
export async function shrink(script: readonly Step[], fails: Fails): Promise<readonly Step[]> {
  // Little that is late in a life happens without the closes before it, so they go last.
  let steps = script;
  for (const closes of [false, true]) {
    const from = steps;
    const restoring = (rest: readonly Step[]) => {
      const kept = new Set(rest);
      return from.filter((step) => isClose(step) !== closes || kept.has(step));
    };
    const tried = from.filter((step) => isClose(step) === closes);
    steps = restoring(await without(tried, (rest) => fails(restoring(rest))));
  }
  for (const [at, step] of steps.entries()) {
    const withRows = (rows: Step["rows"]) => steps.with(at, { ...step, rows });
    // A batch is sound only as a whole.
    if (step.rows.length > 1 && !step.words.includes("sound"))
      steps = withRows(await without(step.rows, (rows) => fails(withRows(rows))));
  }
  return sizeOf(steps) < sizeOf(script) ? shrink(steps, fails) : steps;
}
