import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createLog, openStorage, readSettings } from "@fundline/platform";
import { onPostgres, type PostgresDriver } from "./postgres.ts";

/** An embedded Postgres in a temporary folder, which gives each life a database of its own. */
export async function startScratchServer(): Promise<{
  open(): Promise<PostgresDriver>;
  stop(): Promise<void>;
}> {
  const home = mkdtempSync(join(tmpdir(), "fundline-simulator-"));
  const settings = readSettings({ FUNDLINE_HOME: home });
  const { db, databaseUrl, close } = await openStorage(settings, createLog("silent"), []);
  let made = 0;
  return {
    async open() {
      const name = `life_${++made}`;
      await db.query(`create database ${name}`);
      await db.query(`alter database ${name} set synchronous_commit = off`);
      const url = Object.assign(new URL(databaseUrl), { pathname: name }).href;
      const driver = await onPostgres(url, home);
      return {
        ...driver,
        async close() {
          await driver.close();
          await db.query(`drop database ${name} with (force)`);
        },
      };
    },
    async stop() {
      await close();
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
