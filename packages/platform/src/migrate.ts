import { readdir, readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { UserError } from "@fundline/shared";
import pg from "pg";

/** One package's numbered files, such as 001-inputs.sql. */
export interface Migrations {
  readonly owner: string;
  readonly folder: URL;
}

export interface MigrationStep {
  /** Its owner and file, such as pas/001-books. */
  readonly name: string;
  readonly sql: string;
}

/** The advisory lock of whoever is changing the schemas. */
export const MIGRATION_LOCK = "hashtextextended('fundline migrations', 0)";

/** Holds one table for each owner, listing the files applied. */
const schema = "migrations";

/** Applies the sets in order, each in one transaction. Any number of workers may call it at once. */
export async function migrate(pool: pg.Pool, sets: readonly Migrations[]): Promise<void> {
  if ((await setsBehind(pool, sets)).length === 0) return;
  const { runner } = await import("node-pg-migrate");
  const client = await pool.connect();
  // A lost connection is reported by the query that it fails.
  client.on("error", () => {});
  try {
    await client.query(`select pg_advisory_lock(${MIGRATION_LOCK})`);
    for (const { owner, folder } of await setsBehind(client, sets)) {
      await runner({
        dbClient: client,
        dir: fileURLToPath(folder),
        ignorePattern: String.raw`(?!\d.*\.sql$).*`,
        direction: "up",
        migrationsSchema: schema,
        migrationsTable: owner,
        createMigrationsSchema: true,
        singleTransaction: true,
        noLock: true,
        log: () => {},
      });
    }
  } finally {
    // Ending the session frees the lock, and keeps a migration's settings out of the pool.
    client.release(true);
  }
}

type Reader = Pick<pg.ClientBase, "query">;

/** The names of the steps that the database has had. One that this version does not know is refused. */
export async function appliedSteps(
  database: Reader,
  sets: readonly Migrations[],
): Promise<string[]> {
  const tables = await database.query<{ tablename: string }>(
    "select tablename from pg_catalog.pg_tables where schemaname = $1",
    [schema],
  );
  const begun = new Set(tables.rows.map((row) => row.tablename));
  const steps: string[] = [];
  for (const { owner, folder } of sets.filter((set) => begun.has(set.owner))) {
    const known = await namesIn(folder);
    const table = `${schema}.${pg.escapeIdentifier(owner)}`;
    const applied = await database.query<{ name: string }>(`select name from ${table} order by id`);
    const unknown = applied.rows.find(({ name }) => !known.includes(name));
    if (unknown) {
      throw new UserError(
        `The database is newer than this Fundline: it has the ${owner} migration ` +
          `${unknown.name}, which this version does not know. Upgrade Fundline.`,
      );
    }
    steps.push(...applied.rows.map(({ name }) => `${owner}/${name}`));
  }
  return steps;
}

export async function setsBehind(
  database: Reader,
  sets: readonly Migrations[],
): Promise<Migrations[]> {
  const applied = new Set(await appliedSteps(database, sets));
  const behind: Migrations[] = [];
  for (const set of sets) {
    const known = await namesIn(set.folder);
    if (known.some((name) => !applied.has(`${set.owner}/${name}`))) behind.push(set);
  }
  return behind;
}

export async function stepsOf({ owner, folder }: Migrations): Promise<MigrationStep[]> {
  const names = (await namesIn(folder)).toSorted((a, b) => parseInt(a) - parseInt(b));
  return Promise.all(
    names.map(async (name) => ({
      name: `${owner}/${name}`,
      sql: await readFile(join(fileURLToPath(folder), `${name}.sql`), "utf8"),
    })),
  );
}

async function namesIn(folder: URL): Promise<string[]> {
  const files = await readdir(folder);
  return files.filter((file) => /^\d.*\.sql$/.test(file)).map((file) => basename(file, ".sql"));
}
