import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createLog, openStorage, readSettings, selectOne } from "@fundline/platform";

export type Postgres = Awaited<ReturnType<typeof startPostgres>>;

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
