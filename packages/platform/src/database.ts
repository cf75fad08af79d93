import pg from "pg";
import { idleMs, settleSession, withoutTimeLimit } from "./session.ts";

/** A pool, or one connection of it. */
export type Queryable = Pick<pg.ClientBase, "query">;

export type Connection = pg.PoolClient;

export type Database = pg.Pool;

const { INT8, NUMERIC, DATE } = pg.types.builtins;

/** A backup settles its own transaction, and leaves the session alone: a pooler may be sharing it. */
const ON_CONNECTING = {
  write: (connection: pg.ClientBase) => settleSession(connection),
  read: (connection: pg.ClientBase) =>
    settleSession(connection, { default_transaction_read_only: "on" }),
  "back up": undefined,
};

export type DatabaseUse = keyof typeof ON_CONNECTING;

export function openDatabase(url: string, use: DatabaseUse = "write", pooled = false): Database {
  // Whole cents never pass through a float, and a date never through a time zone.
  const types = new pg.TypeOverrides();
  types.setTypeParser(INT8, BigInt);
  types.setTypeParser(NUMERIC, BigInt);
  types.setTypeParser(DATE, String);
  const pool = new pg.Pool({
    connectionString: withoutTimeLimit(url),
    types,
    max: 20,
    application_name: "fundline",
    onConnect: ON_CONNECTING[use],
    connectionTimeoutMillis: 30_000,
    idleTimeoutMillis: idleMs(pooled),
    keepAlive: true,
  });
  // A lost connection fails the query that uses it. Left unheard, it would also end the process.
  pool.on("error", () => {});
  pool.on("connect", (connection) => connection.on("error", () => {}));
  return pool;
}

export async function select<Row extends object>(
  db: Queryable,
  sql: string,
  values: unknown[] = [],
): Promise<Row[]> {
  return (await db.query<Row>(sql, values)).rows;
}

export async function selectOne<Row extends object>(
  db: Queryable,
  sql: string,
  values: unknown[] = [],
): Promise<Row> {
  const [row] = await select<Row>(db, sql, values);
  if (!row) throw new Error(`expected a row from: ${sql}`);
  return row;
}

/** One page of a list whose rows each carry its `total`. Past the end no row does, so the first is asked. */
export async function selectSlice<Row extends object>(
  db: Queryable,
  sql: (slice: string) => string,
  values: unknown[],
  { offset, limit }: { readonly offset: number; readonly limit: number },
): Promise<{ total: number; items: Row[] }> {
  const rowsOf = (slice: string) => select<Row & { total: number }>(db, sql(slice), values);
  const rows = await rowsOf(`offset ${offset} limit ${limit}`);
  const [first] = rows.length === 0 && offset > 0 ? await rowsOf("limit 1") : rows;
  return { total: first?.total ?? 0, items: rows.map(({ total: _total, ...row }) => row as Row) };
}

export async function withConnection<T>(
  db: Database,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  const connection = await db.connect();
  try {
    const result = await work(connection);
    connection.release();
    return result;
  } catch (error) {
    // It may hold a lock or half a COPY. Closing it is the one sure way to clear both.
    connection.release(true);
    throw error;
  }
}

export async function inTransaction<T>(
  connection: Connection,
  work: () => Promise<T>,
  mode = "",
): Promise<T> {
  await connection.query(`begin ${mode}`);
  try {
    const result = await work();
    await connection.query("commit");
    return result;
  } catch (error) {
    await connection.query("rollback").catch(() => {});
    throw error;
  }
}

export function transaction<T>(db: Database, work: (tx: Connection) => Promise<T>): Promise<T> {
  return withConnection(db, (tx) => inTransaction(tx, () => work(tx)));
}

/** Every query of `read` sees the books at one instant, and none of them holds up the writer. */
export function snapshot<T>(db: Database, read: (tx: Connection) => Promise<T>): Promise<T> {
  return withConnection(db, (tx) =>
    inTransaction(tx, () => read(tx), "isolation level repeatable read read only"),
  );
}

/**
 * The result of `work`, which is done while Postgres is busy with `queries`. They end first even if
 * the work fails, since one that was sent after the rollback would be committed alone.
 */
export async function meanwhile<T>(work: Promise<T>, queries: Promise<unknown>): Promise<T> {
  work.catch(() => {});
  await queries;
  return work;
}

let cursors = 0;

/** A query's rows, a page at a time. It must run inside a transaction. */
export async function* selectPages<Row extends object>(
  tx: Queryable,
  sql: string,
  values: unknown[] = [],
  pageSize = 5000,
): AsyncIterable<Row[]> {
  const cursor = `pages_${++cursors}`;
  await tx.query(`declare ${cursor} no scroll cursor for ${sql}`, values);
  for (;;) {
    const rows = await select<Row>(tx, `fetch ${pageSize} from ${cursor}`);
    if (rows.length > 0) yield rows;
    if (rows.length < pageSize) break;
  }
  await tx.query(`close ${cursor}`);
}

/** A fault of the machinery, which says nothing about the work that met it. */
export function isInfrastructureFault(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code = "" } = error as NodeJS.ErrnoException;
  // Classes: connection, rolled back, out of resources, shut down or cancelled, I/O; then read-only and locked.
  if (error instanceof pg.DatabaseError) return /^(08|40|53|57|58|25006|25P03|55P03)/.test(code);
  return (
    (/^E[A-Z_]+$/.test(code) && !code.startsWith("ERR_")) ||
    /connection (terminated|error)|not queryable|timeout exceeded/i.test(error.message)
  );
}
