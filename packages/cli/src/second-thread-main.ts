import { once } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { type Settings, startWorker } from "@fundline/platform";
import { withRuntime } from "./home.ts";
import { SHARED_SERVICES } from "./second-thread.ts";

const stopped = parentPort && once(parentPort, "message");

await withRuntime(async (runtime) => {
  const workers = await Promise.all(
    SHARED_SERVICES.map((service) => startWorker(runtime, service, { resident: false })),
  );
  await stopped;
  await Promise.all(workers.map((worker) => worker.stop()));
}, workerData as Settings);
