import { stat } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { type Queryable, select, selectOne } from "../database.ts";
import { closeFolder, codeOf, stampOf } from "../disk.ts";
import type { Settings } from "../settings.ts";
import { LAST_TURN, noticeLostFiles } from "./lost-files.ts";
import { type Mark, markOutbox, readMark } from "./receipts.ts";

/** Who is looking for the outbox. Each has a better claim than the one before to have it in its own home. */
export type Claimant = "command" | "resident" | "restore" | "person";

export interface KnownOutbox extends Mark, Whereabouts {
  readonly host: string;
  readonly folder: string;
  readonly settled: boolean;
  readonly doubted_through: number;
  readonly doubted_turn: number;
}

interface Whereabouts {
  readonly address: string;
  readonly incarnation: string;
}

export type FoundOutbox =
  | { readonly folder: string; readonly problem?: undefined }
  | { readonly folder?: undefined; readonly problem: string };

export const ownOutbox = ({ home }: Settings) => join(home, "outbox");

export async function knownOutbox(db: Queryable): Promise<KnownOutbox | undefined> {
  return (await select<KnownOutbox>(db, "table pipeline.outbox"))[0];
}

/** A backup or a dump makes the tables anew, a recovery begins a timeline, and a copy has new files. */
async function whereabouts(db: Queryable, settings: Settings): Promise<Whereabouts> {
  const { address, incarnation } = await selectOne<Whereabouts>(
    db,
    `select concat_ws(' ', current_database(), inet_server_addr(), inet_server_port()) as address,
            concat_ws(' ', oid, 'pipeline.outbox'::regclass::oid, left(pg_walfile_name(pg_current_wal_lsn()), 8)) as incarnation
     from pg_database where datname = current_database()`,
  );
  const version = join(settings.home, "database", "PG_VERSION");
  const files = settings.databaseUrl ? "" : await stampOf(version).catch(() => "");
  return { address, incarnation: `${incarnation} ${files}` };
}

/** Whether the books have been restored since they last read their outbox's receipts. */
export async function awaitsReceipts(db: Queryable, settings: Settings): Promise<boolean> {
  const known = await knownOutbox(db);
  return known !== undefined && known.incarnation !== (await whereabouts(db, settings)).incarnation;
}

const markIfReadable = (folder: string) => readMark(folder).catch(() => undefined);

async function chooseFolder(
  known: KnownOutbox | undefined,
  now: Whereabouts,
  settings: Settings,
  claimant: Claimant,
): Promise<string | undefined> {
  const own = ownOutbox(settings);
  if (!known || !settings.databaseUrl || claimant === "person") return own;
  const restored = known.incarnation !== now.incarnation;
  // Books that were restored to another database may be a trial, and must not pay from the old outbox.
  if (restored && known.address !== now.address) return own;
  if (claimant === "resident" && !known.settled) return own;
  for (const folder of [known.folder, own])
    if ((await markIfReadable(folder))?.id === known.id) return folder;

  // It is on another host, or closed to this user, or has been emptied or removed.
  const here = known.host === hostname();
  if (here && known.folder === own) return own;
  if (restored && claimant !== "command") return own;
  const removed = await stat(known.folder).then(
    () => false,
    (error) => codeOf(error) === "ENOENT",
  );
  return here && removed && (restored || !known.settled) ? own : undefined;
}

/**
 * Finds the outbox that payment files go to, and tells the books of any that left it without their
 * knowing. If they were restored and its receipts are not to be had, all that they hold is in doubt.
 */
export async function findOutbox(
  db: Queryable,
  settings: Settings,
  claimant: Claimant = "command",
): Promise<FoundOutbox> {
  const known = await knownOutbox(db);
  const now = await whereabouts(db, settings);
  const folder = await chooseFolder(known, now, settings, claimant);
  if (!folder)
    return {
      problem: `the agency's outbox is ${known?.folder} on ${known?.host}, which cannot be reached from here. If it has moved, run \`fundline outbox adopt\` in its new home`,
    };

  const restored = known !== undefined && known.incarnation !== now.incarnation;
  let mark: Mark;
  let vouched: boolean;
  try {
    mark = await markOutbox(folder, settings.outboxMode);
    if (folder === ownOutbox(settings)) await closeFolder(folder, settings.outboxMode);
    const former = known && known.folder !== folder && (await markIfReadable(known.folder));
    const formerStands = former && former.id === known.id;
    if (formerStands) await noticeLostFiles(db, known.folder);
    await noticeLostFiles(db, folder);
    // A copy of the outbox may be as old as the copy of the books.
    vouched = [mark, former].some(
      (each) => each && each.id === known?.id && each.stamp === known.stamp,
    );
  } catch (error) {
    return { problem: (error as Error).message };
  }

  const same = known?.id === mark.id;
  const settled = claimant === "resident" || claimant === "person" || (same && known.settled);
  const kept = [known?.stamp, known?.folder, known?.settled, known?.address];
  if (same && !restored && `${kept}` === `${[mark.stamp, folder, settled, now.address]}`)
    return { folder };
  const row = [mark.id, mark.stamp, hostname(), folder, settled, now.address, now.incarnation];
  const { rowCount } = await db.query(
    `with overtaken as (update pipeline.output set ruling = null where $8 and delivered_at is null and ruling is not null)
     insert into pipeline.outbox as kept (id, stamp, host, folder, settled, address, incarnation)
     values ($1, $2, $3, $4, $5, $6, $7) on conflict (only_row) do update
       set (id, stamp, host, folder, settled, address, incarnation) = ($1, $2, $3, $4, $5, $6, $7),
           doubted_through = case when $8 then (select coalesce(max(id), 0) from pipeline.submission) else kept.doubted_through end,
           doubted_turn = case when $8 then ${LAST_TURN} else kept.doubted_turn end
       where (kept.id, kept.incarnation) = ($9, $10)`,
    [...row, restored && !vouched, known?.id, known?.incarnation],
  );
  // Another process was quicker.
  return rowCount === 0 ? findOutbox(db, settings, claimant) : { folder };
}
