import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { STAGES } from "@fundline/platform";
import { type Child, type Environment, startChild } from "../../fixtures/dist/index.js";

export type Crew = Awaited<ReturnType<typeof startCrew>>;

const FUNDLINE = fileURLToPath(new URL("../bin/fundline.js", import.meta.resolve("@fundline/cli")));
const WORKERS_A_SERVICE = 2;

/** Runs every service as several `fundline worker` processes, and starts again any that ends. */
export async function startCrew(settings: Environment, folder: string) {
  const workers = new Map<string, Child>();
  const crashes: string[] = [];
  const supervising: Promise<void>[] = [];
  let dismissed = false;

  function launch(name: string, stage: string): Promise<boolean> {
    // By this name Postgres tells which process holds a piece of work.
    const DATABASE_URL = `${settings.DATABASE_URL}&application_name=${name}`;
    const words = [process.execPath, FUNDLINE, "worker", stage];
    const worker = startChild(words, { ...settings, DATABASE_URL }, join(folder, `${name}.log`));
    workers.set(name, worker);
    const ready = worker.prints('"ready"');
    supervising.push(
      worker.ended.then(async () => {
        // One that starts while Postgres is down says so and exits, as it should.
        if (!(await ready)) await sleep(200);
        else if (worker.process.signalCode !== "SIGKILL") crashes.push(`${name} ended by itself`);
        if (!dismissed) void launch(name, stage);
      }),
    );
    return ready;
  }

  async function dismiss(): Promise<void> {
    dismissed = true;
    await Promise.all([...workers.values()].map((worker) => worker.kill()));
    await Promise.all(supervising);
  }

  const started = await Promise.all(
    STAGES.flatMap((stage) =>
      Array.from({ length: WORKERS_A_SERVICE }, (_, at) => launch(`${stage}-${at + 1}`, stage)),
    ),
  );
  if (started.includes(false)) {
    await dismiss();
    throw new Error("a worker did not start");
  }
  return { workers, crashes, dismiss };
}
