import { setTimeout as sleep } from "node:timers/promises";
import {
  type Connection,
  isInfrastructureFault,
  type Queryable,
  selectOne,
  withConnection,
} from "../database.ts";
import type { Runtime } from "../runtime.ts";

/** How often one piece of work may crash a worker before it is set aside. */
export const MOST_ATTEMPTS = 5;

const LOCK_KEY = "hashtext('fundline claim'), hashtext($1)";

/**
 * Runs `work` while no other worker holds the same claim, or not at all. The claim is a lock on the
 * connection that `work` must use, so a worker that loses the one can no longer commit on the other.
 */
export function withClaim(
  runtime: Runtime,
  claim: string,
  work: (connection: Connection) => Promise<void>,
  patienceMs = 0,
): Promise<void> {
  return withConnection(runtime.db, async (connection) => {
    const giveUpAt = Date.now() + patienceMs;
    while (!(await tryLock(connection, claim))) {
      if (Date.now() >= giveUpAt) return evictSilentHolder(runtime, connection, claim);
      await sleep(20);
    }
    await work(connection);
    await connection.query(`select pg_advisory_unlock(${LOCK_KEY})`, [claim]);
  });
}

async function tryLock(connection: Connection, claim: string): Promise<boolean> {
  const sql = `select pg_try_advisory_lock(${LOCK_KEY}) as held`;
  return (await selectOne<{ held: boolean }>(connection, sql, [claim])).held;
}

/** A frozen worker never lets go. Ending its connection rolls back all that it had not committed. */
async function evictSilentHolder(
  { settings, log }: Runtime,
  connection: Connection,
  claim: string,
): Promise<void> {
  const { rowCount } = await connection.query(
    `select pg_terminate_backend(pid)
     from pg_locks join pg_stat_activity holder using (pid)
     where locktype = 'advisory' and granted and objsubid = 2
       and classid = hashtext('fundline claim')::oid and objid = hashtext($1)::oid
       and holder.datname = current_database() and holder.wait_event_type = 'Client'
       and holder.state_change < now() - make_interval(secs => $2)`,
    [claim, settings.leaseSeconds],
  );
  if (rowCount) log.warn({ claim }, "took work from a worker that had gone silent");
}

/**
 * Runs `work`, having first recorded the attempt, because a crash leaves no chance to record it
 * afterwards. Faults of the machinery are not counted. Past the limit, `setAside` runs instead.
 */
export async function attempt(
  { db, log }: Runtime,
  connection: Connection,
  claim: string,
  work: () => Promise<void>,
  setAside: (db: Queryable, problem: string) => Promise<unknown>,
): Promise<void> {
  const { count, problem } = await selectOne<{ count: number; problem: string | null }>(
    connection,
    `insert into pipeline.attempt as earlier (claim, count, started_at) values ($1, 1, now())
     on conflict (claim) do update set started_at = now(), count = earlier.count +
       case when earlier.started_at < pg_postmaster_start_time() then 0 else 1 end
     returning count, problem`,
    [claim],
  );
  try {
    if (count <= MOST_ATTEMPTS) await work();
    else {
      log.error({ claim }, "set aside work that keeps failing");
      await setAside(
        connection,
        `it failed ${MOST_ATTEMPTS} times: ${problem ?? "the worker died"}`,
      );
    }
  } catch (error) {
    const excused = isInfrastructureFault(error) ? 1 : 0;
    await db
      .query("update pipeline.attempt set count = count - $2, problem = $3 where claim = $1", [
        claim,
        excused,
        String(error),
      ])
      .catch(() => {});
    throw error;
  }
  await connection.query("delete from pipeline.attempt where claim = $1", [claim]);
}
