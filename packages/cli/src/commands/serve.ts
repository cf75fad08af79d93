import { join } from "node:path";
import { watchInbox } from "@fundline/intake";
import {
  readSettings,
  type Running,
  type Runtime,
  type Stage,
  STAGES,
  startWorker,
} from "@fundline/platform";
import { startMasterControl } from "@fundline/reports";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { withRuntime, withStorage } from "../home.ts";
import { print } from "../terminal.ts";
import { SERVICES } from "../workers.ts";

export const serve = (): Promise<ExitStatus> => runUntilSignal(STAGES);

export const worker = (stage: Stage): Promise<ExitStatus> => runUntilSignal([stage]);

export async function migrate(): Promise<ExitStatus> {
  await withStorage(() => print("The database is up to date."));
  return ACCEPTED;
}

export async function startServices(runtime: Runtime, stages: readonly Stage[]): Promise<Running> {
  const workers: Running[] = [];
  const stopWorkers = () => Promise.all(workers.map((running) => running.stop()));
  try {
    for (const stage of stages)
      workers.push(await startWorker(runtime, SERVICES[stage], { resident: true }));
  } catch (error) {
    await stopWorkers();
    throw error;
  }
  const inbox = stages.includes("intake") ? watchInbox(runtime) : undefined;
  return {
    async stop() {
      await inbox?.stop();
      await stopWorkers();
    },
  };
}

/** The first signal lets the commits in hand finish. A second ends the process at once, which is also safe. */
function runUntilSignal(stages: readonly Stage[]): Promise<ExitStatus> {
  const signalled = new Promise<string>((resolve) => {
    const hear = (signal: string) => {
      process.off("SIGINT", hear).off("SIGTERM", hear);
      resolve(signal);
    };
    process.on("SIGINT", hear).on("SIGTERM", hear);
  });
  return withRuntime<ExitStatus>(
    async (runtime) => {
      const { log, settings, queues } = runtime;
      const services = await startServices(runtime, stages);
      const masterControl = stages.includes("reports")
        ? await startMasterControl(runtime)
        : undefined;
      log.info(
        {
          stages,
          queues: queues.backend,
          inbox: stages.includes("intake") ? join(settings.home, "inbox") : undefined,
        },
        "ready",
      );
      log.info({ signal: await signalled }, "stopping");
      await masterControl?.stop();
      await services.stop();
      return ACCEPTED;
    },
    readSettings(),
    "info",
  );
}
