import { UserError } from "@fundline/shared";
import pg from "pg";
import { selectOne } from "./database.ts";
import { within } from "./queues/deadline.ts";
import { reasonOf } from "./queues/faults.ts";
import { SETTLE_TRANSACTION, withoutTimeLimit } from "./session.ts";
import { unreadableAddress } from "./settings.ts";

const OLDEST_VERSION = 15;
const LOGIN_MS = 30_000;
const MOVE = "`fundline backup` still works here, to move any books.";

/** What a Postgres is good for. Each reason is a whole sentence. */
export interface Fitness {
  readonly version: string;
  /** Whether it is reached through a pooler. */
  readonly pooled?: boolean;
  /** Why no session can be relied on. Only a backup does without one. */
  readonly noSession?: string;
  /** Why books cannot be kept here, though they can be read. */
  readonly unsound?: string;
  /** Why nothing can be written here. */
  readonly readOnly?: string;
  /** Why migrations would fail. */
  readonly cannotMigrate?: string;
  /** What works, and puts the books at risk. Only the server's administrator can change these. */
  readonly cautions: readonly string[];
}

export interface ServerFacts {
  readonly version: string;
  readonly encoding: string;
  readonly standby: boolean;
  readonly readOnly: boolean;
  readonly replicationRole: string;
  readonly mayCreate: boolean;
  readonly switchedOff: readonly string[];
}

const LOSES_PAYMENTS =
  "a power cut can damage the books, or lose the record of a payment that left";

const NEEDED_ON: Readonly<Record<string, string>> = {
  fsync: LOSES_PAYMENTS,
  full_page_writes: LOSES_PAYMENTS,
  track_activities: "a frozen worker keeps its work until it is killed",
};

const FACTS = `
  select split_part(current_setting('server_version'), ' ', 1) as version,
         current_setting('server_encoding') as encoding,
         pg_is_in_recovery() as standby,
         current_setting('default_transaction_read_only')::boolean as "readOnly",
         current_setting('session_replication_role') as "replicationRole",
         has_database_privilege(current_database(), 'create')
           and has_database_privilege(current_database(), 'temporary') as "mayCreate",
         array(select name from unnest($1::text[]) name where current_setting(name) = 'off') as "switchedOff"`;

export function judgeServer(facts: ServerFacts): Fitness {
  return {
    version: facts.version,
    unsound: whyUnsound(facts),
    readOnly: whyReadOnly(facts),
    cannotMigrate: facts.mayCreate
      ? undefined
      : "The role in DATABASE_URL cannot make Fundline's tables: grant it CREATE and TEMPORARY on the database.",
    cautions: facts.switchedOff.map((name) => `Postgres has ${name} off: ${NEEDED_ON[name]}.`),
  };
}

function whyUnsound({ version, encoding, replicationRole }: ServerFacts): string | undefined {
  if (parseInt(version) < OLDEST_VERSION)
    return `Fundline needs Postgres ${OLDEST_VERSION} or later, and this is ${version}. ${MOVE}`;
  if (encoding !== "UTF8")
    return `The database's encoding is ${encoding}, and Fundline needs one created as UTF8 (UTF-8). ${MOVE}`;
  if (replicationRole === "replica")
    return "The database has session_replication_role set to replica, which switches off the triggers and keys that guard the books.";
  return undefined;
}

function whyReadOnly({ standby, readOnly }: ServerFacts): string | undefined {
  if (standby)
    return "This Postgres is a read-only standby, and this command must write: point DATABASE_URL at the primary.";
  // Not ours to override: it may be what keeps books that have moved from paying here too.
  if (readOnly)
    return "The database is read-only (default_transaction_read_only is on), and this command must write.";
  return undefined;
}

/** Looks a server over, on connections that leave nothing behind in a pooler's shared sessions. */
export async function examineServer(url: string, where: string): Promise<Fitness> {
  const clients: pg.Client[] = [];
  async function connect(): Promise<pg.Client> {
    const client = new pg.Client({
      connectionString: withoutTimeLimit(url),
      application_name: "fundline",
      connectionTimeoutMillis: LOGIN_MS,
    });
    clients.push(client.on("error", () => {}));
    await client.connect();
    return client;
  }
  try {
    const client = await connect();
    await client.query(`begin isolation level read committed; ${SETTLE_TRANSACTION}`);
    const facts = await selectOne<ServerFacts>(client, FACTS, [Object.keys(NEEDED_ON)]);
    await client.query("commit");
    // A pooler gives itself away by naming another process at login than the one that answers.
    const own = await backendOf(client);
    const pooled = (client as { processID?: number }).processID !== own;
    const noSession = pooled ? await whyNoSession(own, client, await connect()) : undefined;
    return { ...judgeServer(facts), pooled, noSession };
  } catch (error) {
    if (error instanceof URIError || (error as NodeJS.ErrnoException).code === "ERR_INVALID_URL")
      throw unreadableAddress("DATABASE_URL");
    if (/statement pooling/.test(reasonOf(error))) throw new UserError(sharesSessions("statement"));
    throw new UserError(
      `Cannot reach the Postgres ${where}: ${reasonOf(error)}${hint(error, url)}`,
    );
  } finally {
    await Promise.all(clients.map((client) => client.end()));
  }
}

function hint(error: unknown, url: string): string {
  return /password|authentication/i.test(reasonOf(error)) && /%.*@/.test(url)
    ? ". If the password holds a %, write that as %25."
    : "";
}

const sharesSessions = (mode: string) =>
  `DATABASE_URL names a pooler in ${mode} mode, and Fundline's locks need a session: set the pooler to session mode, or connect directly.`;

async function backendOf(client: pg.Client): Promise<number> {
  const results = await client.query(
    "begin isolation level read committed; set local statement_timeout = 0; select pg_backend_pid() as pid; commit",
  );
  return (results as unknown as pg.QueryResult<{ pid: number }>[])[2]?.rows[0]?.pid ?? 0;
}

/**
 * In session mode each client keeps a process of its own. In transaction mode two clients come to
 * share one, or else one client is passed between several.
 */
async function whyNoSession(
  own: number,
  first: pg.Client,
  second: pg.Client,
): Promise<string | undefined> {
  for (let round = 0; round < 4; round++) {
    const other = await within(LOGIN_MS, backendOf(second)).catch(() => undefined);
    if (other === undefined)
      return "The pooler at DATABASE_URL has no second connection to spare: raise its pool size.";
    if (other === own || (await backendOf(first)) !== own || (await backendOf(first)) !== own)
      return sharesSessions("transaction");
  }
  return undefined;
}
