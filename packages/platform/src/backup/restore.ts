import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "@fundline/shared";
import pg from "pg";
import { recordEvent } from "../audit.ts";
import { copyInto } from "../bulk.ts";
import { type Connection, select, withConnection } from "../database.ts";
import { MIGRATION_LOCK, setsBehind } from "../migrate.ts";
import { endClaims } from "../pipeline/claims.ts";
import { migrationsFor, registerSystems, type Storage } from "../runtime.ts";
import { areEmpty, NOT_BOOKS, readDesign, sequencesIn, tablesIn } from "./contents.ts";
import { type BackupFile, malformed } from "./file.ts";
import { type Manifest, readManifest, type Table } from "./manifest.ts";
import { carryDeliveries, deliveries, undeliveredPaymentFiles } from "./payment-files.ts";

const LOCK_TRIES = 60;

const TRAIL = `select a.id, at, actor, action, subject, details, coalesce(a.system, s.system) as system
  from pipeline.audit a left join pipeline.submission s on s.id = a.submission_id`;

export interface RestoreOptions {
  readonly replace?: boolean;
  readonly forgetPayments?: boolean;
  readonly holdPayments?: boolean;
  /** Who restores, for the audit trail. */
  readonly by?: string;
}

export interface Restored {
  readonly manifest: Manifest;
  /** The migrations that brought it up to date. */
  readonly applied: readonly string[];
  /** Tables that no migration makes, so somebody added them by hand. */
  readonly leftOut: readonly string[];
  readonly undelivered: readonly string[];
}

/**
 * In one transaction: makes the schemas anew as they stood at the backup, fills them, and applies
 * the later migrations. Running workers wait, and then find the new books.
 */
export async function restore(
  { db, systems }: Pick<Storage, "db" | "systems">,
  file: BackupFile,
  { replace = false, forgetPayments = false, holdPayments = false, by = "" }: RestoreOptions = {},
): Promise<Restored> {
  const manifest = await readManifest(file);
  const sets = migrationsFor(systems);
  const { steps, schemas } = await readDesign(sets);
  const unknown = manifest.migrations.find((name) => !steps.some((step) => step.name === name));
  if (unknown)
    throw new UserError(
      `${file.path} is newer than this Fundline: it was made at the migration ${unknown}, ` +
        "which this version does not know. Upgrade Fundline.",
    );
  const later = steps.filter(({ name }) => !manifest.migrations.includes(name));

  async function refuseUnlessWanted(tx: Connection): Promise<void> {
    if (!replace && !(await areEmpty(tx)))
      throw new UserError(
        "These books are not empty. Restore into new ones, or add --replace to discard all that they hold.",
      );
  }

  // On a failure the connection is closed, which rolls everything back.
  return withConnection(db, async (tx) => {
    await refuseUnlessWanted(tx);
    await tx.query(`begin; select pg_advisory_xact_lock(${MIGRATION_LOCK})`);
    await setsBehind(tx, sets);
    await lockAll(tx, await tablesIn(tx, schemas));
    await refuseUnlessWanted(tx);
    const delivered = await deliveries(tx);
    for (const [at, name] of NOT_BOOKS.entries())
      await tx.query(`create temporary table kept_${at} on commit drop as table ${name}`);
    await tx.query(`create temporary table trail on commit drop as ${TRAIL}`);

    await dropSchemas(tx, schemas);
    const leftOut = await blamingContent(file, async () => {
      for (const step of steps) if (!later.includes(step)) await tx.query(step.sql);
      const strangers = await load(tx, file, manifest, schemas);
      for (const { sql } of later) await tx.query(sql);
      return strangers;
    });

    for (const [at, name] of NOT_BOOKS.entries())
      await tx.query(`delete from ${name}; insert into ${name} table kept_${at}`);
    await keepTrail(tx);
    const details = `to the books as of ${manifest.madeAt}${forgetPayments ? ", forgetting later payments" : ""}`;
    await recordEvent(tx, { user: by, action: "restored", subject: file.path, details });
    await registerSystems(tx, systems);
    await carryDeliveries(tx, delivered, forgetPayments || holdPayments);
    const undelivered = await undeliveredPaymentFiles(tx);
    await tx.query(`analyze ${namesOf(await tablesIn(tx, schemas))}`);
    // Work that was begun on the old books must not be committed to these.
    await endClaims(tx);
    await tx.query("commit");
    return { manifest, applied: later.map(({ name }) => name), leftOut, undelivered };
  });
}

/** A restore undoes work, but not the record that it was done. Its submissions' numbers will be given again. */
async function keepTrail(tx: Connection): Promise<void> {
  await tx.query(
    `insert into pipeline.audit (at, actor, action, subject, details, system)
     select at, actor, action, subject, details, system from trail t
     where not exists (select from pipeline.audit a where (a.at, a.action, a.subject) = (t.at, t.action, t.subject)) order by id`,
  );
}

/** Bad data, a broken constraint, a name that is not there, and a value too large. */
const FAULT_OF_CONTENT = /^(22|23|3F|42(?!501)|54)/;

function blamingContent<T>({ path }: BackupFile, work: () => Promise<T>): Promise<T> {
  return work().catch((error: unknown) => {
    throw error instanceof pg.DatabaseError && FAULT_OF_CONTENT.test(error.code ?? "")
      ? malformed(path, error.message)
      : error;
  });
}

const namesOf = (tables: readonly Table[]) => tables.map(({ name }) => name).join(", ");

/** Gives way before Postgres would call it a deadlock, and fail a worker for it. */
async function lockAll(tx: Connection, tables: readonly Table[]): Promise<void> {
  await tx.query("savepoint unlocked");
  for (let tries = 0; tries < LOCK_TRIES; tries++) {
    try {
      await tx.query(
        `set local lock_timeout = 500; lock table ${namesOf(tables)}; set local lock_timeout = 0`,
      );
      return;
    } catch (error) {
      if (!(error instanceof pg.DatabaseError && /^(55P03|40P01)$/.test(error.code ?? "")))
        throw error;
      await tx.query("rollback to savepoint unlocked");
      await sleep(100);
    }
  }
  throw new UserError("The books stayed busy, and nothing was restored. Stop the workers first.");
}

async function dropSchemas(tx: Connection, schemas: readonly string[]): Promise<void> {
  const outsideViews = async () => {
    const sql = `select oid::regclass::text as name from pg_class
                 where relkind in ('v', 'm') and relnamespace::regnamespace::text <> all($1)`;
    return (await select<{ name: string }>(tx, sql, [schemas])).map(({ name }) => name);
  };
  const before = await outsideViews();
  await tx.query(`drop schema if exists ${schemas.join(", ")} cascade`);
  const after = new Set(await outsideViews());
  const lost = before.filter((name) => !after.has(name));
  if (lost.length > 0)
    throw new UserError(
      `A restore would drop these views of the books: ${lost.join(", ")}. Drop them, and make them again afterwards.`,
    );
}

/** Fills new tables with only the rights of their owner, and gives the names of any that it left out. */
async function load(
  tx: Connection,
  file: BackupFile,
  manifest: Manifest,
  schemas: readonly string[],
): Promise<string[]> {
  const tables = await tablesIn(tx, schemas);
  const sequences = await sequencesIn(tx, schemas);
  const listed = [...manifest.tables, ...manifest.sequences].map(({ name }) => name);
  const missing = [...tables, ...sequences].find(
    ({ name }) => !NOT_BOOKS.includes(name) && listed.filter((each) => each === name).length !== 1,
  );
  if (missing) throw malformed(file.path, `it does not hold ${missing.name} exactly once`);

  const keys = await select<{ drop: string; add: string }>(
    tx,
    `select format('alter table %s drop constraint %I', conrelid::regclass, conname) as drop,
            format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) as add
     from pg_constraint where contype = 'f' and conparentid = 0 and conrelid = any($1::regclass[])`,
    [tables.map(({ name }) => name)],
  );
  for (const { drop } of keys) await tx.query(drop);

  const leftOut: string[] = [];
  for (const { name, columns } of manifest.tables) {
    const table = tables.find((made) => made.name === name);
    if (!table) {
      for await (const _ of file.section());
      leftOut.push(name);
      continue;
    }
    const stray = columns.find((column) => !table.columns.includes(column));
    if (stray)
      throw new UserError(
        `${file.path} has a column ${stray} in ${name}, which no migration makes`,
      );
    await tx.query(`alter table ${name} disable trigger user; truncate ${name}`);
    await copyInto(tx, name, columns, file.section());
    await tx.query(`alter table ${name} enable trigger user`);
  }

  if (!file.isAtEnd()) throw malformed(file.path, "it holds more than its list of contents names");

  for (const { add } of keys) await tx.query(add);
  for (const { name, value, called } of manifest.sequences)
    if (sequences.some((made) => made.name === name))
      await tx.query("select setval(to_regclass($1), $2, $3)", [name, value, called]);
  return leftOut;
}
