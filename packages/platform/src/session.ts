import pg from "pg";

/**
 * Every setting of a connection that our SQL, or our reading of its answers, depends on. The server,
 * the database, the role and the address may each give others, and a pooler passes few of ours on
 * at login, so they are set once connected.
 */
const RELIED_ON = {
  // First, so that no limit cuts the rest short. The lease is what ends work that has stalled.
  statement_timeout: "0",
  lock_timeout: "0",
  idle_in_transaction_session_timeout: "0",
  // A writer must see what was committed while it waited for its lock.
  default_transaction_isolation: "read committed",
  default_transaction_deferrable: "off",
  exit_on_error: "off",
  // How values are written, which the journal's hashes and a backup's rows repeat.
  client_encoding: "UTF8",
  datestyle: "ISO, YMD",
  intervalstyle: "postgres",
  timezone: "UTC",
  bytea_output: "hex",
  extra_float_digits: "1",
  quote_all_identifiers: "off",
  // What a statement means. Left out of the path, pg_catalog is searched before it.
  search_path: "public",
  standard_conforming_strings: "on",
  array_nulls: "on",
  transform_null_equals: "off",
  // A policy that would hide rows fails the query instead.
  row_security: "off",
  // Compiling takes longer than our queries do.
  jit: "off",
};

/** Limits that only later versions of Postgres have. */
const NEWER_TIMEOUTS = ["idle_session_timeout", "transaction_timeout"];

export type SessionSettings = Readonly<Record<string, string>>;

function plainSettings(scope: "session" | "local", own: SessionSettings = {}): string {
  return Object.entries({ ...RELIED_ON, ...own })
    .map(([name, value]) => `set ${scope} ${name} = ${pg.escapeLiteral(value)}`)
    .join("; ");
}

function newerTimeouts(scope: "session" | "local"): string {
  return `select set_config(name, '0', ${scope === "local"})
          from unnest('{${NEWER_TIMEOUTS.join()}}'::text[]) name where current_setting(name, true) <> '0'`;
}

/** Every other value waits for the server's own disk, and says which standbys the agency waits for. */
const DURABLE_COMMITS = `select set_config('synchronous_commit', 'on', false)
                         where current_setting('synchronous_commit') = 'off'`;

/** Readies a new connection. `own` is what its pool needs otherwise. */
export async function settleSession(
  connection: pg.ClientBase,
  own: SessionSettings = {},
): Promise<void> {
  // A lost connection fails the query that uses it. Left unheard, it would also end the process.
  connection.on("error", () => {});
  // Apart, since a query would still run at the inherited isolation, which a standby may refuse.
  await connection.query(plainSettings("session", own));
  await connection.query(
    [newerTimeouts("session"), ...(own.synchronous_commit ? [] : [DURABLE_COMMITS])].join("; "),
  );
}

/** The same for one reading transaction, which is all that a pooler may leave us of a session. */
export const SETTLE_TRANSACTION = `${plainSettings("local")}; ${newerTimeouts("local")}`;

/** How long an idle connection is kept. Through a pooler it holds one of few sessions, which others wait for. */
export const idleMs = (pooled: boolean) => (pooled ? 200 : 10_000);

/** The driver has one time limit of its own, which only the address can set. */
export function withoutTimeLimit(url: string): string {
  return url.replace(/(?<=[?&])query_timeout=[^&]*/g, "");
}
