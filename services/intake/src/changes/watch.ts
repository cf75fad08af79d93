import type { BigIntStats } from "node:fs";
import { stat } from "node:fs/promises";
import { type Runtime, select, storedBytes } from "@fundline/platform";
import { putBack, rejectedPath, takenPaths } from "../folders.ts";
import { bytesAt } from "../sightings.ts";
import { digestOf, grewFrom } from "./compare.ts";
import { recordChange } from "./record.ts";

export const WATCHED_DAYS = 31;

interface Taken {
  readonly id: number;
  /** Its first taking, if this is a later one. */
  readonly first: number;
  readonly name: string;
  readonly folder: string;
  readonly entry: string;
  readonly sha256: string;
  readonly size: bigint;
  readonly returnedAs: string | null;
}

export interface OnDisk {
  readonly path: string;
  readonly stats: BigIntStats;
}

export const stampOf = ({ ino, size, mtimeNs }: BigIntStats) => `${ino} ${size} ${mtimeNs}`;

export async function findOnDisk(paths: readonly string[]): Promise<OnDisk | undefined> {
  for (const path of paths) {
    const stats = await stat(path, { bigint: true }).catch(() => undefined);
    if (stats) return { path, stats };
  }
  return undefined;
}

/** How each file stood when it was last looked at, so that it is read only when it has been touched. */
export type Looks = Map<number, string>;

/**
 * Records each taken file whose content is no longer what was stored, and puts back in the inbox
 * each rejected one that its sender wrote further. `newest` bounds how many are looked at.
 */
export async function noticeChanges(runtime: Runtime, looks: Looks = new Map(), newest?: number) {
  const files = await select<Taken>(
    runtime.db,
    `select f.id, coalesce(continues, f.id) as first, name, inbox_folder as folder, inbox_entry as entry,
            sha256, size, returned_as as "returnedAs"
     from pipeline.submission s join pipeline.file f on f.id = s.file_id
     where unattended and submitted_at > now() - make_interval(days => $1) and inbox_entry is not null
       and (state <> 'rejected' or returned_as is not null)
       and not exists (select from pipeline.file later
                       where later.continues = coalesce(f.continues, f.id) and later.id > f.id and later.inbox_entry is not null)
     order by submitted_at desc limit $2`,
    [WATCHED_DAYS, newest],
  );
  const failures: unknown[] = [];
  for (const file of files)
    await lookAgain(runtime, file, looks).catch((error: unknown) => failures.push(error));
  if (newest === undefined) {
    const watched = new Set(files.map(({ id }) => id));
    for (const id of looks.keys()) if (!watched.has(id)) looks.delete(id);
  }
  if (failures.length > 0) throw failures[0];
}

async function lookAgain(runtime: Runtime, file: Taken, looks: Looks): Promise<void> {
  const { db, log } = runtime;
  const { id, first, name, entry, returnedAs } = file;
  // A file that was rejected before it left the inbox is returned as a copy, and itself goes to `taken`.
  const returned = returnedAs ? [rejectedPath(runtime, returnedAs)] : [];
  const found = await findOnDisk([...takenPaths(runtime, file), ...returned]);
  if (!found) return;
  const { path, stats } = found;
  const stamp = stampOf(stats);
  const look = `${stamp} ${stats.ctimeNs}`;
  // The move changed its ctime, so at first only the rest can be held against the inbox's entry.
  const untouched = looks.has(id) ? looks.get(id) === look : entry.startsWith(`${name} ${stamp} `);
  if (untouched) return void looks.set(id, look);

  if (returnedAs) {
    if (await grewFrom(storedBytes(db, "file", id), bytesAt(path))) {
      if (!(await putBack(runtime, path, file))) return;
      await db.query("update pipeline.file set returned_as = null where id = $1", [id]);
      log.info({ file: name }, "a rejected file was written further, and is back in the inbox");
    }
  } else if (stats.size !== file.size || (await digestOf(bytesAt(path))) !== file.sha256) {
    await recordChange(db, first, `${id} ${stamp}`);
  }
  looks.set(id, look);
}
