import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createLog, openStorage, readSettings, selectOne } from "@fundline/platform";

export type Postgres = Awaited<ReturnType<typeof startPostgres>>;

const RESTART_MS = 60_000;

/** What an agency's server may come with. A commit that kept to these would be lost by a crash seconds later. */
const HOSTILE_DEFAULTS = {
  synchronous_commit: "off",
  default_transaction_isolation: "serializable",
  datestyle: "SQL, DMY",
  timezone: "Pacific/Kiritimati",
  bytea_output: "escape",
  search_path: "nowhere",
  statement_timeout: "2s",
  lock_timeout: "100ms",
  idle_in_transaction_session_timeout: "200ms",
};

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
    async turnHostile(): Promise<void> {
      for (const [name, value] of Object.entries(HOSTILE_DEFAULTS))
        await db.query(`alter role current_user set ${name} = '${value}'`);
      await db.query("alter system set wal_writer_delay = '10s'");
      await db.query("select pg_reload_conf()");
    },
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
