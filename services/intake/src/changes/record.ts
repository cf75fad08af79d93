import {
  type Connection,
  type Queryable,
  select,
  storedBytes,
  type StoredFile,
  type System,
} from "@fundline/platform";
import { type Bytes, keptIfSmall, UnreadableInput } from "@fundline/shared";
import { type InboxFile, inodeIn } from "../listing.ts";
import { recognise } from "../recognise.ts";
import { whyUnfinished } from "../unfinished.ts";
import { compareLines, grewFrom, linesOf } from "./compare.ts";

/** From here on the file's payments wait, even those that a person released for an earlier state of it. */
export async function recordChange(
  db: Queryable,
  id: number,
  stamp: string,
  { seenIn, appended = false }: { seenIn?: number; appended?: boolean } = {},
): Promise<void> {
  await db.query(
    `insert into pipeline.changed_file as c (file_id, stamp, noticed_turn, seen_in, appended)
     values ($1, $2, (select max(turn) from pipeline.submission), $3, $4)
     on conflict (file_id) do update set stamp = $2, noticed_turn = excluded.noticed_turn, noticed_at = now(),
       seen_in = $3, appended = $4, altered = true, followed = false, lingers = true
     where c.stamp <> $2`,
    [id, stamp, seenIn, appended],
  );
}

export const asTaken = (db: Queryable, id: number) => keptIfSmall(storedBytes(db, "file", id));

/** The fullest copy that has been taken of a file. */
export async function lastTaking(db: Queryable, id: number): Promise<number> {
  const [later] = await select<{ id: number }>(
    db,
    `select f.id from pipeline.file f join pipeline.submission s on s.file_id = f.id
     where continues = $1 and state <> 'rejected' order by f.id desc limit 1`,
    [id],
  );
  return later?.id ?? id;
}

/**
 * The line after which a file may be taken further: it looked whole, as one does that is cut
 * between lines, and has only had lines added. Otherwise a person must sort it out.
 */
export async function resumesAfter(
  systems: readonly System[],
  taken: Bytes,
  now: Bytes,
): Promise<number | undefined> {
  if (!(await grewFrom(taken, now)) || (await whyUnfinished(systems, taken))) return undefined;
  const lines = await compareLines(linesOf(systems, taken), linesOf(systems, now));
  return lines.altered === 0 && lines.added > 0 && !lines.problem ? lines.lastTaken : undefined;
}

/** Its lines up to `afterLine` are then read only to make sense of the rest. */
export async function markAsRest(tx: Connection, id: number, first: number, afterLine: number) {
  await tx.query("update pipeline.file set continues = $2, after_line = $3 where id = $1", [
    id,
    first,
    afterLine,
  ]);
}

/**
 * A sender that opens its file again by name makes a new one, with the rest or with the whole. That
 * too is a change to the one that was taken. A sound file that reuses a name is none, even if it
 * repeats the last one and goes on.
 */
export async function relateToNamesake(
  tx: Connection,
  systems: readonly System[],
  { name, folder, stats }: InboxFile,
  { id }: StoredFile,
): Promise<void> {
  const [earlier] = await select<{ first: number; entry: string }>(
    tx,
    `select coalesce(continues, f.id) as first, inbox_entry as entry
     from pipeline.file f join pipeline.submission s on s.file_id = f.id
     where name = $1 and inbox_folder = $2 and inbox_entry is not null and f.id < $3
       and state <> 'rejected' and submitted_at > now() - interval '1 day'
     order by f.id desc limit 1`,
    [name, folder, id],
  );
  if (!earlier) return;
  const taken = asTaken(tx, await lastTaking(tx, earlier.first));
  const now = asTaken(tx, id);
  const record = (appended: boolean) =>
    recordChange(tx, earlier.first, `file ${id}`, { seenIn: id, appended });

  if (!(await grewFrom(taken, now))) {
    if (stats.size > 0n && !(await standsAlone(systems, now))) await record(true);
    return;
  }
  // It is the same file where a worker stopped between storing it and moving it.
  const isSameFile = inodeIn(earlier.entry) === stats.ino;
  if (!isSameFile && !(await whyUnfinished(systems, taken))) return;
  await record(false);
  const afterLine = await resumesAfter(systems, taken, now);
  if (afterLine !== undefined) await markAsRest(tx, id, earlier.first, afterLine);
}

function standsAlone(systems: readonly System[], bytes: Bytes): Promise<boolean> {
  return recognise(systems, bytes).then(
    () => true,
    (error: unknown) => {
      if (error instanceof UnreadableInput) return false;
      throw error;
    },
  );
}
