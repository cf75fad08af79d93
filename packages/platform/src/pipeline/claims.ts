import { setTimeout as sleep } from "node:timers/promises";
import { storable } from "@fundline/shared";
import {
  type Connection,
  isInfrastructureFault,
  type Queryable,
  select,
  selectOne,
  withConnection,
} from "../database.ts";
import type { Stage } from "../queues/index.ts";
import type { Runtime } from "../runtime.ts";
import { TURN_LOCK } from "./submissions.ts";

/** How often one piece of work may end in an error before it is set aside. */
export const MOST_ATTEMPTS = 5;

/** How often its worker may die. Most deaths are no fault of the work in hand, so more are borne. */
export const MOST_DEATHS = 15;

const MOST_DOUBLINGS = 6;

const CLAIM_LOCK = "fundline claim";
const LOCK_KEY = `hashtext('${CLAIM_LOCK}'), hashtext($1)`;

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
      if (Date.now() >= giveUpAt) return evictSilentHolder(runtime, connection, CLAIM_LOCK, claim);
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

/**
 * A frozen process never lets go. Ending its connection rolls back all that it had not committed.
 * One that is only busy looks the same, so each eviction doubles the time that its work is allowed.
 */
async function evictSilentHolder(
  { settings, log }: Runtime,
  db: Queryable,
  lock: string,
  claim: string,
): Promise<void> {
  const evicted = await select<{ pid: number }>(
    db,
    `select pid, pg_terminate_backend(pid)
     from pg_locks join pg_stat_activity holder using (pid)
     where locktype = 'advisory' and granted and objsubid = 2
       and classid = hashtext($1)::oid and objid = hashtext($2)::oid
       and holder.datname = current_database() and holder.wait_event_type = 'Client'
       and holder.state_change < now() - make_interval(secs => $3) * 2 ^ (
         select least(coalesce(max(evictions), 0), ${MOST_DOUBLINGS}) from pipeline.attempt where backend = pid)`,
    [lock, claim, settings.leaseSeconds],
  );
  for (const { pid } of evicted) {
    log.warn({ claim: claim || lock }, "took work from a worker that had gone silent");
    await db.query("update pipeline.attempt set evictions = evictions + 1 where backend = $1", [
      pid,
    ]);
  }
}

/** Nothing can be submitted while a frozen process holds the turn lock. */
export function freeTurnLock(runtime: Runtime): Promise<void> {
  return evictSilentHolder(runtime, runtime.db, TURN_LOCK, "");
}

/** Postgres recovers from a crash of one session without a new start time, but clears its statistics. */
const LAST_OUTAGE = `greatest(pg_postmaster_start_time(), (select stats_reset from pg_stat_bgwriter))`;

/** Takes every claim from its holder, who can then commit nothing and starts afresh. */
export async function endClaims(db: Queryable): Promise<void> {
  await db.query(
    `select pg_terminate_backend(pid) from pg_locks
     where locktype = 'advisory' and granted and objsubid = 2 and classid = hashtext('${CLAIM_LOCK}')::oid
       and database = (select oid from pg_database where datname = current_database())`,
  );
}

/**
 * Runs `work`, having first recorded the attempt as a death, because a crash leaves no chance to
 * record it afterwards. Faults of the machinery are not counted. Past a limit, `setAside` runs instead.
 */
export async function attempt(
  { db, log, faults }: Runtime,
  connection: Connection,
  claim: `${Stage} ${string}`,
  work: () => Promise<void>,
  setAside: (db: Queryable, problem: string) => Promise<unknown>,
): Promise<void> {
  const { failures, deaths, problem } = await selectOne<{
    failures: number;
    deaths: number;
    problem: string | null;
  }>(
    connection,
    `insert into pipeline.attempt as earlier (claim, backend, started_at) values ($1, pg_backend_pid(), now())
     on conflict (claim) do update set backend = pg_backend_pid(), started_at = now(),
       deaths = greatest(1, earlier.deaths + (earlier.started_at >= ${LAST_OUTAGE})::integer)
     returning failures, deaths, problem`,
    [claim],
  );
  try {
    if (failures < MOST_ATTEMPTS && deaths <= MOST_DEATHS) await work();
    else {
      log.error({ claim }, "set aside work that keeps failing");
      await setAside(
        connection,
        failures < MOST_ATTEMPTS
          ? `its worker died ${MOST_DEATHS} times`
          : `it failed ${MOST_ATTEMPTS} times: ${problem}`,
      );
    }
  } catch (error) {
    await db
      .query(
        "update pipeline.attempt set deaths = deaths - 1, failures = failures + $2, problem = $3 where claim = $1",
        [claim, isInfrastructureFault(error) ? 0 : 1, storable(String(error))],
      )
      .catch(() => {});
    throw error;
  }
  await connection.query("delete from pipeline.attempt where claim = $1", [claim]);
  faults.cleared(claim.slice(0, claim.indexOf(" ")));
}
