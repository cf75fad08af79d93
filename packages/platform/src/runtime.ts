import { existsSync, readdirSync } from "node:fs";
import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UserError } from "@fundline/shared";
import {
  type Database,
  type DatabaseUse,
  openDatabase,
  type Queryable,
  selectOne,
} from "./database.ts";
import { type EmbeddedPostgres, useEmbeddedPostgres } from "./embedded/index.ts";
import type { Installation } from "./embedded/layout.ts";
import { examineServer, type Fitness } from "./fitness.ts";
import { CLOSED_FOLDER } from "./disk.ts";
import type { Logger } from "./log.ts";
import { appliedSteps, migrate, type Migrations, setsBehind } from "./migrate.ts";
import { openQueues, type Queues } from "./queues/index.ts";
import { type FaultTally, watchFaults } from "./recurring-faults.ts";
import type { Settings } from "./settings.ts";
import type { System } from "./system.ts";

const PIPELINE_MIGRATIONS = {
  owner: "pipeline",
  folder: new URL("../migrations/", import.meta.url),
};

/** What a command that needs no queues has. */
export interface Storage {
  readonly settings: Settings;
  readonly log: Logger;
  readonly systems: readonly System[];
  readonly db: Database;
  readonly databaseUrl: string;
  /** With `installation`, if it is the embedded one. */
  readonly postgres: Fitness & { readonly installation?: Installation };
  close(): Promise<void>;
}

/** What a worker needs. */
export interface Runtime extends Storage {
  readonly queues: Queues;
  readonly faults: FaultTally;
}

type Context = Pick<Storage, "settings" | "log" | "systems">;

/** Whether there is a database to ask. It may yet prove to hold no books. */
function booksExist({ databaseUrl, home }: Settings): boolean {
  if (databaseUrl !== undefined) return true;
  const data = join(home, "database");
  try {
    return readdirSync(data).length > 0;
  } catch {
    return existsSync(data);
  }
}

/** Connects to Postgres, starting the embedded one if need be, and brings its schema up to date. */
export async function openStorage(
  settings: Settings,
  log: Logger,
  systems: readonly System[],
): Promise<Storage> {
  const storage = await connect(
    { settings, log, systems },
    await serverFor(settings, log),
    "write",
  );
  return closedOnFailure(storage, async () => {
    refuse(whyNotWritable(storage.postgres));
    // A folder that cannot be made is reported by the service that needs it, and stops nothing else.
    await mkdir(settings.home, { recursive: true }).catch(() => {});
    for (const folder of ["inbox", "outbox"])
      await mkdir(join(settings.home, folder), CLOSED_FOLDER).catch(() => {});
    await bringUpToDate(storage);
    return storage;
  });
}

/**
 * Opens the books on connections that cannot write, or answers undefined where there are none. An
 * older release's are migrated first, except for a backup, which takes any books as they are.
 */
export async function openForReading(
  settings: Settings,
  log: Logger,
  systems: readonly System[],
  purpose: "read" | "back up" = "read",
): Promise<Storage | undefined> {
  if (!booksExist(settings)) return undefined;
  const storage = await connect(
    { settings, log, systems },
    await serverFor(settings, log),
    purpose,
  );
  const { db, postgres } = storage;
  const found = await closedOnFailure(storage, async () => {
    if (purpose === "read") refuse(postgres.noSession);
    if ((await appliedSteps(db, [PIPELINE_MIGRATIONS])).length === 0) {
      refuse(postgres.unsound);
      return false;
    }
    if (purpose === "read" && (await setsBehind(db, migrationsFor(systems))).length > 0) {
      const obstacle = whyNotWritable(postgres);
      refuse(obstacle && `An older Fundline kept these books, so they need migrating. ${obstacle}`);
      const writing = openDatabase(storage.databaseUrl);
      await bringUpToDate({ ...storage, db: writing }).finally(() => writing.end());
    }
    return true;
  });
  return found ? storage : storage.close().then(() => undefined);
}

/** Empty books in a temporary folder, for a reader that found none. They go when they are closed. */
export async function openEmptyBooks(
  settings: Settings,
  log: Logger,
  systems: readonly System[],
): Promise<Storage> {
  const folder = await mkdtemp(join(tmpdir(), "fundline-empty-"));
  const remove = () => rm(folder, { recursive: true, force: true });
  return closedOnFailure({ close: remove }, async () => {
    const options = { programs: settings.postgresPrograms, temporary: true };
    const server = await useEmbeddedPostgres(folder, log, options);
    const release = () => server.release().finally(remove);
    const storage = await connect({ settings, log, systems }, { ...server, release }, "write");
    return closedOnFailure(storage, () => bringUpToDate(storage).then(() => storage));
  });
}

async function serverFor(settings: Settings, log: Logger): Promise<EmbeddedPostgres> {
  if (settings.databaseUrl) return { url: settings.databaseUrl, release: async () => {} };
  await mkdir(settings.home, { recursive: true });
  return useEmbeddedPostgres(settings.home, log, { programs: settings.postgresPrograms });
}

function connect(
  context: Context,
  { url, installation, release }: EmbeddedPostgres,
  use: DatabaseUse,
): Promise<Storage> {
  return closedOnFailure({ close: release }, async () => {
    const { databaseUrl, home } = context.settings;
    const fitness = await examineServer(url, databaseUrl ? "at DATABASE_URL" : `in ${home}`);
    const db = openDatabase(url, use, fitness.pooled);
    const close = () => db.end().finally(release);
    return { ...context, db, databaseUrl: url, postgres: { ...fitness, installation }, close };
  });
}

async function closedOnFailure<T>(
  opened: { close(): Promise<void> },
  work: () => Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    await opened.close();
    throw error;
  }
}

const whyNotWritable = ({ noSession, unsound, readOnly }: Fitness) =>
  noSession ?? unsound ?? readOnly;

function refuse(reason: string | undefined): void {
  if (reason) throw new UserError(reason);
}

async function bringUpToDate({ db, systems, postgres }: Storage): Promise<void> {
  await migrate(db, migrationsFor(systems)).catch((error: unknown) => {
    if (!(error instanceof UserError)) refuse(postgres.cannotMigrate);
    throw error;
  });
  await registerSystems(db, systems);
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

export async function openRuntime(
  settings: Settings,
  log: Logger,
  systems: readonly System[],
): Promise<Runtime> {
  const storage = await openStorage(settings, log, systems);
  const faults = watchFaults(storage.db);
  const close = () => faults.stop().finally(storage.close);
  return closedOnFailure({ close }, async () => {
    const { id } = await selectOne<{ id: string }>(
      storage.db,
      "select id from pipeline.installation",
    );
    const queues = await openQueues({
      databaseUrl: storage.databaseUrl,
      pooled: storage.postgres.pooled,
      redisUrl: settings.redisUrl,
      namespace: id,
      log,
      onFault: (error) => faults.met("queues", error),
    });
    return { ...storage, queues, faults, close: () => queues.close().finally(close) };
  });
}

export function systemNamed({ systems }: Pick<Storage, "systems">, name: string | null): System {
  const system = systems.find((candidate) => candidate.name === name);
  if (!system) throw new Error(`no system is registered as ${name}`);
  return system;
}
