import { existsSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { UserError } from "@fundline/shared";
import { type Database, openDatabase, type Queryable, selectOne } from "./database.ts";
import { useEmbeddedPostgres } from "./embedded/index.ts";
import type { Logger } from "./log.ts";
import { migrate, type Migrations } from "./migrate.ts";
import { openQueues, type Queues } from "./queues/index.ts";
import type { Settings } from "./settings.ts";
import type { System } from "./system.ts";

const PIPELINE_MIGRATIONS = {
  owner: "pipeline",
  folder: new URL("../migrations/", import.meta.url),
};

/** What a command that only reads needs. */
export interface Storage {
  readonly settings: Settings;
  readonly log: Logger;
  readonly systems: readonly System[];
  readonly db: Database;
  readonly databaseUrl: string;
  close(): Promise<void>;
}

/** What a worker needs. */
export interface Runtime extends Storage {
  readonly queues: Queues;
}

export function booksExist(settings: Settings): boolean {
  return settings.databaseUrl !== undefined || existsSync(join(settings.home, "database"));
}

/** Connects to Postgres, starting the embedded one if need be, and brings its schema up to date. */
export async function openStorage(
  settings: Settings,
  log: Logger,
  systems: readonly System[],
): Promise<Storage> {
  const server = settings.databaseUrl
    ? { url: settings.databaseUrl, release: async () => {} }
    : await startEmbedded(settings, log);
  // A folder that cannot be made is reported by the service that needs it, and stops nothing else.
  for (const folder of ["inbox", "outbox"])
    await mkdir(join(settings.home, folder), { recursive: true }).catch(() => {});
  const db = openDatabase(server.url);
  const close = async () => {
    await db.end();
    await server.release();
  };
  try {
    await db.query("select").catch((error: NodeJS.ErrnoException) => {
      const where = settings.databaseUrl ? "at DATABASE_URL" : `in ${settings.home}`;
      throw new UserError(`Cannot reach the Postgres ${where}: ${error.message || error.code}`);
    });
    await migrate(db, migrationsFor(systems));
    await registerSystems(db, systems);
  } catch (error) {
    await close();
    throw error;
  }
  return { settings, log, systems, db, databaseUrl: server.url, close };
}

export function migrationsFor(systems: readonly System[]): Migrations[] {
  return [PIPELINE_MIGRATIONS, ...systems.map((system) => system.migrations)];
}

export async function registerSystems(db: Queryable, systems: readonly System[]): Promise<void> {
  // The test comes first because `on conflict` alone would wait for a writer in mid-commit.
  await db.query(
    `insert into pipeline.position (system)
     select name from unnest($1::text[]) name where name not in (select system from pipeline.position)
     on conflict do nothing`,
    [systems.map((system) => system.name)],
  );
}

async function startEmbedded(settings: Settings, log: Logger) {
  await mkdir(settings.home, { recursive: true });
  return useEmbeddedPostgres(settings.home, log);
}

export async function openRuntime(
  settings: Settings,
  log: Logger,
  systems: readonly System[],
): Promise<Runtime> {
  const storage = await openStorage(settings, log, systems);
  try {
    const { id } = await selectOne<{ id: string }>(
      storage.db,
      "select id from pipeline.installation",
    );
    const queues = await openQueues({
      databaseUrl: storage.databaseUrl,
      redisUrl: settings.redisUrl,
      namespace: id,
      log,
    });
    return { ...storage, queues, close: () => queues.close().finally(storage.close) };
  } catch (error) {
    await storage.close();
    throw error;
  }
}

export function systemNamed({ systems }: Pick<Storage, "systems">, name: string | null): System {
  const system = systems.find((candidate) => candidate.name === name);
  if (!system) throw new Error(`no system is registered as ${name}`);
  return system;
}
