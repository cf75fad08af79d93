import copyStreams from "pg-copy-streams";
import { type Connection, selectOne, withConnection } from "../database.ts";
import { appliedSteps, MIGRATION_LOCK } from "../migrate.ts";
import { migrationsFor, type Storage } from "../runtime.ts";
import { SETTLE_TRANSACTION } from "../session.ts";
import { NOT_BOOKS, readDesign, sequencesIn, tablesIn } from "./contents.ts";
import { refuseToLose } from "./earlier-backup.ts";
import { writeBackupFile } from "./file.ts";
import type { Manifest, Table } from "./manifest.ts";

export interface BackedUp {
  readonly manifest: Manifest;
  readonly bytes: number;
}

/** Writes the books as they stand at one instant. No worker waits for it. */
export function backUp(
  { db, systems }: Pick<Storage, "db" | "systems">,
  path: string,
): Promise<BackedUp> {
  return withConnection(db, async (connection) => {
    // A migration or a restore replaces tables, which even a snapshot would see, so the lock comes
    // first. It is all one message, since a pooler may give the session away between two.
    await connection.query(
      `begin isolation level read committed; ${SETTLE_TRANSACTION};
       select pg_advisory_lock_shared(${MIGRATION_LOCK}); commit;
       begin isolation level repeatable read read only; ${SETTLE_TRANSACTION}`,
    );
    const sets = migrationsFor(systems);
    // This refuses a database that a newer Fundline has migrated in the meantime.
    const migrations = await appliedSteps(connection, sets);
    const { schemas } = await readDesign(sets);

    async function write(): Promise<BackedUp> {
      const { now, postgres } = await selectOne<{ now: Date; postgres: string }>(
        connection,
        "select now(), current_setting('server_version') as postgres",
      );
      const manifest: Manifest = {
        madeAt: now.toISOString(),
        postgres,
        migrations,
        tables: (await tablesIn(connection, schemas)).filter(
          ({ name }) => !NOT_BOOKS.includes(name),
        ),
        sequences: await sequencesIn(connection, schemas),
      };
      const bytes = await writeBackupFile(
        path,
        [
          [Buffer.from(JSON.stringify(manifest))],
          ...manifest.tables.map((table) => rowsOf(connection, table)),
        ],
        () => refuseToLose(connection, path),
      );
      return { manifest, bytes };
    }
    // On a failure the connection is closed, since a rollback would wait behind half a COPY.
    const backedUp = await write();
    await connection.query(`commit; select pg_advisory_unlock_shared(${MIGRATION_LOCK})`);
    return backedUp;
  });
}

async function* rowsOf(tx: Connection, { name, columns }: Table): AsyncIterable<Buffer> {
  yield* tx.query(copyStreams.to(`copy ${name} (${columns.join(", ")}) to stdout`));
}
