import { Worker } from "node:worker_threads";
import { editService } from "@fundline/edit";
import type { Running, Runtime } from "@fundline/platform";
import { reportsService } from "@fundline/reports";

/** The services whose work divides. Each takes one job at a time, so that both threads get some. */
export const SHARED_SERVICES = [editService, reportsService].map((service) => ({
  ...service,
  concurrency: 1,
}));

/** Runs one more worker of each on another core. If it fails, the first thread's do all the work. */
export function startSecondThread({ settings, databaseUrl, log }: Runtime): Running {
  const thread = new Worker(new URL("../dist/second-thread-main.js", import.meta.url), {
    workerData: { ...settings, databaseUrl },
  });
  thread.on("error", (err) => log.warn({ err }, "the second thread failed"));
  const ended = new Promise((resolve) => thread.on("exit", resolve));
  return {
    async stop() {
      thread.postMessage("stop", []);
      await ended;
    },
  };
}
