import { randomUUID } from "node:crypto";
import { createWriteStream, existsSync, type PathLike } from "node:fs";
import { copyFile, link, lstat, mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join, parse } from "node:path";
import { pipeline } from "node:stream/promises";
import { closeFolder, moveAside, type Runtime, select, storedBytes } from "@fundline/platform";
import { type Bytes, visible } from "@fundline/shared";
import { inboxOf, inodeIn, TAKEN_WITHIN } from "./listing.ts";

interface InboxFile {
  readonly id: number;
  readonly name: string;
}

/** Leaves room, within a file system's 255 bytes, for a number and `.reason.txt`. */
function shortened(name: string): string {
  const characters = [...name];
  while (Buffer.byteLength(characters.join("")) > 220) characters.shift();
  return characters.join("");
}

/** The second place serves an inbox that is a mount of its own. */
export function takenPaths({ settings }: Runtime, { id, name }: InboxFile): [string, string] {
  const taken = `${id}-${shortened(name)}`;
  return [join(settings.home, "taken", taken), join(inboxOf(settings), TAKEN_WITHIN, taken)];
}

export const rejectedPath = ({ settings }: Runtime, name: string) =>
  join(settings.home, "rejected", name);

const refusalOf = (name: string, reason: string) =>
  `${visible(`${name} was not taken in: ${reason}`)}\n`;

/** A sender's file keeps its own mode, so it is the folder that shuts other users out. */
async function makeClosedFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  await closeFolder(folder);
}

const inodeAt = (path: PathLike) =>
  lstat(path, { bigint: true }).then(
    ({ ino }) => ino,
    () => undefined,
  );

/**
 * Restored books number their files again, and the earlier one may be the only copy of its input. But
 * what has the name may be this very file, moved by another worker, and it must stay where it is watched.
 */
async function move(from: PathLike, to: string, acrossMounts?: () => Promise<void>): Promise<void> {
  await makeClosedFolder(dirname(to));
  const { ino } = await lstat(from, { bigint: true });
  if (((await inodeAt(to)) ?? ino) !== ino) {
    const aside = await moveAside(to);
    if (aside && (await inodeAt(aside)) === ino) return rename(aside, to);
  }
  await rename(from, to).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "EXDEV" || !acrossMounts) throw error;
    return acrossMounts();
  });
}

/** Always a rename. Were the file copied and removed, whatever its sender still wrote would be lost. */
export function moveToTaken(
  runtime: Runtime,
  path: PathLike,
  name: string,
  id: number,
): Promise<void> {
  const [usual, withinInbox] = takenPaths(runtime, { id, name });
  return move(path, usual, () => move(path, withinInbox));
}

/** It appears whole, since a script may be waiting to read it. */
async function writeNotice(beside: string, text: string): Promise<void> {
  const draft = join(dirname(beside), `.${randomUUID()}.part`);
  await writeFile(draft, text);
  await rename(draft, `${beside}.reason.txt`);
}

/** The first path for a name that has no other file, and no other notice. */
async function rejectedPlace(folder: string, name: string, notice: string, inode?: bigint) {
  const { name: stem, ext } = parse(shortened(name));
  for (
    let path = join(folder, stem + ext), copy = 2;
    ;
    path = join(folder, `${stem}-${copy++}${ext}`)
  ) {
    const there = await inodeAt(path);
    const itsNotice = await readFile(`${path}.reason.txt`, "utf8").catch(() => notice);
    if ((there ?? inode) === inode && itsNotice === notice)
      return { path, isThere: there !== undefined };
  }
}

/**
 * Writes a notice in the rejected folder, and has `place` put the file beside it. Gives its name there.
 * A file whose `inode` is there already, with this notice, was put by another worker or before a crash.
 */
async function putInRejected(
  { settings, log }: Runtime,
  name: string,
  text: string,
  place: (path: string) => Promise<void>,
  inode?: bigint,
): Promise<string> {
  const folder = join(settings.home, "rejected");
  const { path, isThere } = await rejectedPlace(folder, name, text, inode);
  if (isThere) return basename(path);
  await makeClosedFolder(folder);
  await writeNotice(path, text);
  await place(path);
  log.warn({ file: name }, "put a file in the rejected folder");
  return basename(path);
}

export function reject(
  runtime: Runtime,
  from: PathLike,
  name: string,
  reason: string,
): Promise<string> {
  return putInRejected(runtime, name, refusalOf(name, reason), (to) =>
    move(from, to, () => copyFile(from, to).then(() => rm(from))),
  );
}

/** Marks each file that `giveBack` deals with. The first failure is thrown once all have been tried. */
async function returnEach<File extends InboxFile>(
  { db }: Runtime,
  files: readonly File[],
  giveBack: (file: File) => Promise<string>,
): Promise<void> {
  const failures: unknown[] = [];
  for (const file of files) {
    await giveBack(file)
      .then((name) =>
        db.query("update pipeline.file set returned = true, returned_as = $2 where id = $1", [
          file.id,
          name,
        ]),
      )
      .catch((error: unknown) => failures.push(error));
  }
  if (failures.length > 0) throw failures[0];
}

/** Puts each inbox file that could not be split in the rejected folder. Another host may have tried it. */
export async function returnRejected(runtime: Runtime): Promise<void> {
  const files = await select<InboxFile & { problem: string; entry: string | null }>(
    runtime.db,
    `select f.id, f.name, s.problem, f.inbox_entry as entry
     from pipeline.submission s join pipeline.file f on f.id = s.file_id
     where s.state = 'rejected' and (f.inbox_entry is not null or f.continues is not null) and not f.returned`,
  );
  await returnEach(runtime, files, (file) => {
    const taken = takenPaths(runtime, file).find(existsSync);
    if (taken) return reject(runtime, taken, file.name, file.problem);
    return putInRejected(
      runtime,
      file.name,
      refusalOf(file.name, file.problem),
      (path) => pipeline(storedBytes(runtime.db, "file", file.id)(), createWriteStream(path)),
      file.entry ? inodeIn(file.entry) : undefined,
    );
  });
}

/** Writes or rewrites the notice on a file that changed, and gives the name that it stands beside. */
export async function giveNotice(
  runtime: Runtime,
  name: string,
  earlier: string | null,
  text: string,
  now: string | Bytes,
): Promise<string> {
  if (earlier !== null && existsSync(`${rejectedPath(runtime, earlier)}.reason.txt`)) {
    await writeNotice(rejectedPath(runtime, earlier), text);
    return earlier;
  }
  return putInRejected(runtime, name, text, (to) =>
    typeof now === "string"
      ? link(now, to).catch(() => copyFile(now, to))
      : pipeline(now(), createWriteStream(to)),
  );
}

/** Gives a rejected file another turn in the inbox, unless its name is in use there. */
export async function putBack(
  { settings }: Runtime,
  path: string,
  { name, folder }: { name: string; folder: string },
): Promise<boolean> {
  const to = join(inboxOf(settings), folder, name);
  if (existsSync(to)) return false;
  await rename(path, to);
  await rm(`${path}.reason.txt`, { force: true });
  return true;
}
