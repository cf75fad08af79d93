import { join } from "node:path";
import type { ConsoleOptions, RunningConsole } from "@fundline/console";
import { noticeChanges, watchInbox } from "@fundline/intake";
import {
  readSettings,
  type Running,
  type Runtime,
  type Stage,
  STAGES,
  startWorker,
} from "@fundline/platform";
import { startMasterControl } from "@fundline/reports";
import { UserError } from "@fundline/shared";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { withRuntime, withStorage } from "../home.ts";
import { print } from "../terminal.ts";
import { SERVICES } from "../workers.ts";

export interface ServeOptions {
  readonly port?: string;
}

export const serve = (options: ServeOptions): Promise<ExitStatus> =>
  runUntilSignal(STAGES, options);

export const worker = (service: Stage | "console", options: ServeOptions): Promise<ExitStatus> =>
  service === "console" ? runUntilSignal([], options) : runUntilSignal([service]);

export function readPort({ port }: ServeOptions): number | undefined {
  if (port !== undefined && !(/^\d{1,5}$/.test(port) && Number(port) <= 65_535))
    throw new UserError(`--port is "${port}"; expected 0 to 65535`);
  return port === undefined ? undefined : Number(port);
}

export async function openConsole(
  runtime: Runtime,
  options: ConsoleOptions,
): Promise<RunningConsole> {
  const running = await (await import("@fundline/console")).startConsole(runtime, options);
  const { url, firstWayIn } = running;
  await print(
    `The console is at ${url}`,
    ...(firstWayIn
      ? [
          `${options.invites ? "Make your own account" : "There is no account yet. Make the first"} with this link, which works once:`,
          `  ${firstWayIn}`,
        ]
      : []),
  );
  return running;
}

export async function migrate(): Promise<ExitStatus> {
  await withStorage(() => print("The database is up to date."));
  return ACCEPTED;
}

export async function startServices(runtime: Runtime, stages: readonly Stage[]): Promise<Running> {
  // Before any routine catches up. The watcher meets the same fault again, and reports it.
  await noticeChanges(runtime).catch(() => {});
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
export function nextSignal(): Promise<string> {
  return new Promise((resolve) => {
    const hear = (signal: string) => {
      process.off("SIGINT", hear).off("SIGTERM", hear);
      resolve(signal);
    };
    process.on("SIGINT", hear).on("SIGTERM", hear);
  });
}

function runUntilSignal(stages: readonly Stage[], withConsole?: ServeOptions): Promise<ExitStatus> {
  const port = withConsole && readPort(withConsole);
  const signalled = nextSignal();
  async function work(runtime: Runtime): Promise<ExitStatus> {
    const { log, settings, queues } = runtime;
    const running: Running[] = [];
    for (const caution of runtime.postgres.cautions) log.warn(caution);
    try {
      running.push(await startServices(runtime, stages));
      if (stages.includes("reports")) running.push(await startMasterControl(runtime));
      if (withConsole) running.push(await openConsole(runtime, { port }));
      log.info(
        {
          stages,
          queues: queues.backend,
          inbox: stages.includes("intake") ? join(settings.home, "inbox") : undefined,
        },
        "ready",
      );
      log.info({ signal: await signalled }, "stopping");
      return ACCEPTED;
    } finally {
      for (const part of running.toReversed()) await part.stop();
    }
  }
  return withRuntime(work, readSettings(), "info");
}
