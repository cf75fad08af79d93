import { UserError } from "@fundline/shared";
import * as bullmq from "bullmq";
import pg from "pg";
import { idleMs, settleSession, withoutTimeLimit } from "../session.ts";
import type { Backend } from "./backend.ts";
import { patience } from "./deadline.ts";
import type { ReportFault } from "./faults.ts";

/** Keeps the queues in a schema of the books' own database. */
export async function openPostgres(
  url: string,
  report: ReportFault,
  pooled = false,
): Promise<Backend> {
  // One pool for all queues and workers. Each worker keeps one of its connections to listen on.
  const pool = new pg.Pool({
    connectionString: withoutTimeLimit(url),
    max: 16,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    connectionTimeoutMillis: patience,
    idleTimeoutMillis: idleMs(pooled),
    allowExitOnIdle: true,
    // A job lost in a crash is added again by the sweeper, so none is worth waiting for the disk.
    onConnect: (client) =>
      settleSession(client, { search_path: bullmq.DEFAULT_SCHEMA, synchronous_commit: "off" }),
  });
  // Every queue and worker adds a listener of its own.
  pool.setMaxListeners(0).on("error", report);
  pool.on("connect", (client) => client.on("error", report));
  try {
    await prepareSchema(pool);
  } catch (error) {
    await pool.end();
    if (!(error instanceof bullmq.SchemaVersionMismatchError)) throw error;
    throw new UserError("The queue tables are newer than this Fundline. Upgrade Fundline.");
  }
  return {
    name: "postgres",
    factory: bullmq.createPostgresBackend as Backend["factory"],
    producer: { connection: pool },
    consumer: { connection: pool },
    close: () => pool.end(),
  };
}

/** BullMQ's migrator is safe to race, but it takes locks even when it has nothing to do. */
async function prepareSchema(pool: pg.Pool): Promise<void> {
  const client = await pool.connect();
  try {
    const version = await bullmq.assertSchemaCompatibility(client).catch((error: unknown) => {
      if (error instanceof bullmq.SchemaMigrationRequiredError) return 0;
      throw error;
    });
    if (version < bullmq.LATEST_SCHEMA_VERSION) await bullmq.runMigrations(client);
  } finally {
    client.release();
  }
}
