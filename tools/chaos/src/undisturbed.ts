import { join } from "node:path";
import { startCollector } from "./collector.ts";
import { FAILED, type Operator, startOperator } from "./operator.ts";
import { readResults, type Results, withLastBalances } from "./results.ts";
import type { Script, Step } from "./script.ts";
import { startPostgres } from "./servers.ts";

/** Only `process` may refuse something: a routine or a correction that did would leave the run proving less. */
export function checkStatus(step: Step, status: number): void {
  if (status >= (step[0] === "process" ? FAILED : 1))
    throw new Error(`\`${step.join(" ")}\` exited ${status}`);
}

export async function giveAll(operator: Operator, steps: readonly Step[]): Promise<void> {
  for (const step of steps) checkStatus(step, (await operator.give(step)).status);
}

/** Runs the script in one process, on the embedded database. */
export async function runUndisturbed(folder: string, script: Script): Promise<Results> {
  const home = join(folder, "undisturbed");
  // Held here, so that it is not stopped and started between commands.
  const postgres = await startPostgres(home);
  const operator = startOperator({ FUNDLINE_HOME: home }, join(folder, "undisturbed.log"));
  const collector = startCollector(home);
  try {
    await giveAll(operator, [...script.tables, ...script.work]);
    const results = await readResults(operator, home, collector.soFar());
    await giveAll(operator, [["process", ...script.drops]]);
    return await withLastBalances(operator, results);
  } finally {
    await collector.stop();
    await operator.leave();
    await postgres.stop();
  }
}
