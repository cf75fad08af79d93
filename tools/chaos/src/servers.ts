import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createLog, openStorage, readSettings, selectOne } from "@fundline/platform";
import { Redis } from "ioredis";
import { startChild } from "./children.ts";

export type Postgres = Awaited<ReturnType<typeof startPostgres>>;
export type RedisServer = Awaited<ReturnType<typeof startRedis>>;

const RESTART_MS = 60_000;

/** The embedded server, in a home of its own. It is started again for as long as we hold it. */
export async function startPostgres(home: string) {
  const { db, databaseUrl, close } = await openStorage(
    readSettings({ FUNDLINE_HOME: home }),
    createLog("silent"),
    [],
  );
  const startedAt = async () =>
    (await selectOne<{ at: string }>(db, "select pg_postmaster_start_time()::text as at")).at;
  return {
    url: databaseUrl,
    stop: close,
    /** SIGINT is a clean shutdown. SIGQUIT writes nothing more, so the next start must replay the log. */
    async restart(signal: "SIGINT" | "SIGQUIT"): Promise<void> {
      const before = await startedAt();
      const pid = parseInt(readFileSync(join(home, "database", "postmaster.pid"), "utf8"));
      process.kill(pid, signal);
      const giveUpAt = Date.now() + RESTART_MS;
      while ((await startedAt().catch(() => before)) === before) {
        if (Date.now() > giveUpAt) throw new Error("Postgres did not start again");
        await sleep(50);
      }
    },
  };
}

/** A Redis on a free loopback port, with a password, that keeps nothing on disk. */
export async function startRedis(folder: string) {
  const port = await freePort();
  const password = randomUUID();
  const options = { port, bind: "127.0.0.1", requirepass: password, save: "", dir: folder };
  const server = startChild(
    [
      "redis-server",
      ...Object.entries(options).flatMap(([name, value]) => [`--${name}`, `${value}`]),
    ],
    {},
    join(folder, "redis.log"),
  );
  if (!(await server.prints("Ready to accept connections")))
    throw new Error("redis-server did not start. Install it, or use --queues postgres");
  const url = `redis://:${password}@127.0.0.1:${port}`;
  return {
    url,
    stop: server.kill,
    async empty(): Promise<void> {
      const client = new Redis(url);
      await client.flushall().finally(() => client.disconnect());
    },
  };
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}
