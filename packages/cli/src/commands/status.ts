import { counted } from "@fundline/shared";
import { hostname } from "node:os";
import { pipelineStatus, residentWorkers, STAGES } from "@fundline/platform";
import { ACCEPTED, type ExitStatus, REFUSED } from "../exit-status.ts";
import { withStorage } from "../home.ts";
import { print, printJson } from "../terminal.ts";

const line = (label: string, value: string | number) =>
  `  ${label.padEnd(24)}${value.toLocaleString("en-US")}`;

export function status({ json }: { json?: boolean }): Promise<ExitStatus> {
  return withStorage<ExitStatus>(async ({ db, settings, systems }) => {
    const pipeline = await pipelineStatus(db);
    const books = await Promise.all(
      systems.map(async (system) => [system.name, await system.status(db)] as const),
    );
    const where = {
      home: settings.home,
      database: settings.databaseUrl ? "external" : "embedded",
      queues: settings.redisUrl ? "redis" : "postgres",
    };
    if (json) {
      await printJson([{ ...where, ...pipeline, systems: Object.fromEntries(books) }]);
      return ACCEPTED;
    }

    const { workers, waiting, oldestWaitingSeconds, undelivered, setAside } = pipeline;
    await print(
      "Pipeline",
      ...Object.entries(where).map(([label, value]) => line(label, value)),
      ...STAGES.map((stage) =>
        line(
          stage,
          `${counted(workers[stage], "worker")}, ${waiting[stage].toLocaleString("en-US")} waiting`,
        ),
      ),
      ...(oldestWaitingSeconds === null
        ? []
        : [line("oldest waiting work", `${oldestWaitingSeconds} s`)]),
      ...(undelivered > 0 ? [line("not yet in the outbox", counted(undelivered, "file"))] : []),
      ...setAside.map(({ submission, what, problem }) =>
        line("SET ASIDE", `${what}: ${problem}. \`fundline retry ${submission}\` tries it again.`),
      ),
      ...books.flatMap(([name, facts]) => [
        name.toUpperCase(),
        ...Object.entries(facts).map(([key, value]) =>
          line(
            key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
            value,
          ),
        ),
      ]),
    );
    return ACCEPTED;
  });
}

export function health(service: string): Promise<ExitStatus> {
  return withStorage(async ({ db }) => {
    const alive = (await residentWorkers(db)).some(
      ({ stage, host }) => stage === service && host === hostname(),
    );
    await print(
      alive
        ? `the ${service} worker is alive`
        : `no ${service} worker on this host has been heard from`,
    );
    return alive ? ACCEPTED : REFUSED;
  });
}
