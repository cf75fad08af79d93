import { submitCycle, transaction } from "@fundline/platform";
import { printCycle } from "../cycle-results.ts";
import { ACCEPTED, type ExitStatus, FAILED } from "../exit-status.ts";
import { senderFor, withRuntime } from "../home.ts";
import { print } from "../terminal.ts";
import { seeThrough } from "../workers.ts";
import type { CycleOptions } from "./process.ts";

export async function run(routine: string, options: CycleOptions): Promise<ExitStatus> {
  const sender = senderFor(options);
  return withRuntime(async (runtime) => {
    const orders = runtime.systems.map(({ name }) => ({
      system: name,
      command: { type: routine },
    }));
    const cycleId = await transaction(runtime.db, (tx) => submitCycle(tx, sender, orders));
    await seeThrough(runtime, { cycleId });
    if (!options.json) await print(`The ${routine} routine ran for ${sender.processingDate}.`);
    return (await printCycle(runtime, cycleId, options.json)) === FAILED ? FAILED : ACCEPTED;
  });
}
