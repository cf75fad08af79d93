/**
 * Vitest's global setup. It answers on a socket with the url of the run's Postgres, and starts that
 * server only when a test first asks, so a run of pure tests pays nothing for it.
 */
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { shortName } from "./embedded/sockets.ts";

declare module "vitest" {
  interface ProvidedContext {
    postgresDesk: string;
  }
}

interface Postgres {
  readonly url: string;
  stop(): Promise<unknown>;
}

const useContainers = process.env.FUNDLINE_TEST_CONTAINERS === "1";

export default async function setUp(project: TestProject) {
  const home = await mkdtemp(join(tmpdir(), "fundline-test-"));
  const name = shortName(home);
  let postgres: Promise<Postgres> | undefined;
  const desk = createServer(async (test) => {
    test.on("error", () => {});
    postgres ??= useContainers ? startContainer() : startEmbedded(home);
    const answer = await postgres.then(
      ({ url }) => ({ url }),
      (error) => ({ failure: String(error) }),
    );
    test.end(JSON.stringify(answer));
  });
  await once(desk.listen(join(name.path, "desk")), "listening");
  project.provide("postgresDesk", join(name.path, "desk"));

  return async () => {
    desk.close();
    await (await postgres?.catch(() => undefined))?.stop();
    name.remove();
    await rm(home, { recursive: true, force: true });
    if (!useContainers && spawnSync("redis-server", ["-v"]).status !== 0) {
      console.warn(
        "The Redis tests were skipped: redis-server is not on PATH. " +
          "Install it, or set FUNDLINE_TEST_CONTAINERS=1 where Docker runs.",
      );
    }
  };
}

async function startEmbedded(home: string): Promise<Postgres> {
  const { useEmbeddedPostgres } = await import("./embedded/index.ts");
  const { default: pg } = await import("pg");
  const { pino } = await import("pino");
  const { url, release } = await useEmbeddedPostgres(home, pino({ level: "silent" }));
  const client = new pg.Client(url);
  await client.connect();
  await client.query("alter system set fsync = off");
  await client.query("select pg_reload_conf()");
  await client.end();
  return { url, stop: release };
}

async function startContainer(): Promise<Postgres> {
  const { GenericContainer, Wait } = await import("testcontainers");
  const password = randomUUID();
  const container = await new GenericContainer("postgres:18")
    .withEnvironment({ POSTGRES_PASSWORD: password, POSTGRES_INITDB_ARGS: "--locale=C -E UTF8" })
    .withCommand(["postgres", "--fsync=off", "--max_connections=200"])
    .withExposedPorts(5432)
    // The image starts a server once to set it up, and then again to serve.
    .withWaitStrategy(Wait.forLogMessage(/ready to accept connections/, 2))
    .start();
  const address = `${container.getHost()}:${container.getMappedPort(5432)}`;
  return {
    url: `postgresql://postgres:${password}@${address}/postgres`,
    stop: () => container.stop(),
  };
}
