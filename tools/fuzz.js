import { spawn } from "node:child_process";
import { once } from "node:events";
import { parseArgs } from "node:util";

// Runs the fuzzing tests with one seed after another. A parser that never returns would hold up its
// test's own timer too, so each round is a process that can be stopped from outside.

const TESTS = ["fuzz", "rules/query.test"];
const TIMES = 10;
const PATIENCE_MINUTES = 30;

const { values } = parseArgs({
  options: { minutes: { type: "string", default: "10" }, seed: { type: "string", default: "1" } },
});
const [minutes, first] = [Number(values.minutes), Number(values.seed)];
if (!(minutes >= 0) || !Number.isInteger(first)) {
  console.error("Usage: npm run fuzz -- [--minutes N] [--seed N]");
  process.exit(2);
}

async function round(seed) {
  const words = ["run", "--maxWorkers=1", "--testTimeout=0", "--reporter=dot", ...TESTS];
  const vitest = spawn(process.execPath, ["node_modules/vitest/vitest.mjs", ...words], {
    env: { ...process.env, FUZZ_SEED: seed, FUZZ_TIMES: TIMES },
    stdio: ["ignore", "inherit", "inherit"],
    detached: true,
  });
  const stop = () => process.kill(-vitest.pid, "SIGKILL");
  const interrupt = () => process.kill(-vitest.pid, "SIGINT");
  let hung = false;
  const timer = setTimeout(() => {
    hung = true;
    stop();
  }, PATIENCE_MINUTES * 60_000);
  process.on("SIGINT", interrupt);
  const [status] = await once(vitest, "exit");
  process.off("SIGINT", interrupt);
  clearTimeout(timer);
  if (hung) return `had not ended after ${PATIENCE_MINUTES} minutes`;
  return status === 0 ? undefined : "failed";
}

const until = Date.now() + minutes * 60_000;
let seed = first;
do {
  const fault = await round(seed);
  if (fault) {
    console.error(
      `Seed ${seed} ${fault}. To see it again: npm run fuzz -- --minutes 0 --seed ${seed}`,
    );
    process.exit(1);
  }
  seed++;
} while (Date.now() < until);
console.log(`Seeds ${first} to ${seed - 1}: every input ended in a result or a refusal.`);
