import { createWriteStream, existsSync, type PathLike } from "node:fs";
import { copyFile, link, mkdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, parse } from "node:path";
import { pipeline } from "node:stream/promises";
import { closeFolder, moveAside, type Runtime, select, storedBytes } from "@fundline/platform";
import { visible } from "@fundline/shared";

/** How many of the last day's files are watched for a sender that is still writing. */
const MOST_WATCHED = 1000;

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
function takenPaths({ settings }: Runtime, { id, name }: InboxFile): [string, string] {
  const taken = `${id}-${shortened(name)}`;
  return [join(settings.home, "taken", taken), join(settings.home, "inbox", ".taken", taken)];
}

/** A sender's file keeps its own mode, so it is the folder that shuts other users out. */
async function makeClosedFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  await closeFolder(folder);
}

/** Restored books number their files again, and the earlier one may be the only copy of its input. */
async function move(from: PathLike, to: string, acrossMounts?: () => Promise<void>): Promise<void> {
  await makeClosedFolder(dirname(to));
  await moveAside(to);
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

/** Writes a notice in the rejected folder, and has `place` put the file beside it. */
async function putInRejected(
  { settings, log }: Runtime,
  name: string,
  notice: string,
  place: (path: string) => Promise<void>,
): Promise<void> {
  const folder = join(settings.home, "rejected");
  const { name: stem, ext } = parse(shortened(name));
  let path = join(folder, stem + ext);
  const text = `${visible(`${name} ${notice}`)}\n`;
  const noticeAt = () => readFile(`${path}.reason.txt`, "utf8").catch(() => text);
  for (let copy = 2; existsSync(path) || (await noticeAt()) !== text; copy++)
    path = join(folder, `${stem}-${copy}${ext}`);
  await makeClosedFolder(folder);
  await writeFile(`${path}.reason.txt`, text);
  await place(path);
  log.warn({ file: name }, "put a file in the rejected folder");
}

export function reject(
  runtime: Runtime,
  from: PathLike,
  name: string,
  reason: string,
): Promise<void> {
  return putInRejected(runtime, name, `was not taken in: ${reason}`, (to) =>
    move(from, to, () => copyFile(from, to).then(() => rm(from))),
  );
}

/** Marks each file that `giveBack` deals with. The first failure is thrown once all have been tried. */
async function returnEach<File extends InboxFile>(
  { db }: Runtime,
  files: readonly File[],
  giveBack: (file: File) => Promise<void>,
): Promise<void> {
  const failures: unknown[] = [];
  for (const file of files) {
    await giveBack(file)
      .then(() => db.query("update pipeline.file set returned = true where id = $1", [file.id]))
      .catch((error: unknown) => failures.push(error));
  }
  if (failures.length > 0) throw failures[0];
}

/** Puts each inbox file that could not be split in the rejected folder. Another host may have tried it. */
export async function returnRejected(runtime: Runtime): Promise<void> {
  const files = await select<InboxFile & { problem: string }>(
    runtime.db,
    `select f.id, f.name, s.problem from pipeline.submission s join pipeline.file f on f.id = s.file_id
     where s.state = 'rejected' and f.inbox_entry is not null and not f.returned`,
  );
  await returnEach(runtime, files, (file) => {
    const taken = takenPaths(runtime, file).find(existsSync);
    if (taken) return reject(runtime, taken, file.name, file.problem);
    return putInRejected(runtime, file.name, `was not taken in: ${file.problem}`, (path) =>
      pipeline(storedBytes(runtime.db, "file", file.id)(), createWriteStream(path)),
    );
  });
}

/**
 * Reports each file whose sender wrote on after it was taken. The rest is not posted unseen: it may
 * finish a line that was read short, and posting the whole again would repeat the first part.
 */
export async function returnGrown(runtime: Runtime): Promise<void> {
  const recent = await select<InboxFile & { size: bigint }>(
    runtime.db,
    `select f.id, f.name, f.size from pipeline.file f join pipeline.submission s on s.file_id = f.id
     where f.inbox_entry is not null and not f.returned and s.state not in ('received', 'rejected')
       and s.submitted_at > now() - interval '1 day'
     order by f.id desc limit ${MOST_WATCHED}`,
  );
  const grown = [];
  for (const file of recent) {
    for (const path of takenPaths(runtime, file)) {
      const now = await stat(path, { bigint: true }).catch(() => undefined);
      if (now && now.size !== file.size) grown.push({ ...file, path });
    }
  }
  await returnEach(runtime, grown, async ({ id, name, size, path }) => {
    const lines = await countLines(storedBytes(runtime.db, "file", id)());
    const notice =
      `was still being written after it was taken in. Only its first ${size} bytes were processed, ` +
      `which hold ${lines} whole lines. Send the lines after line ${lines} as a new file, and check ` +
      `the first of them against the registers in case part of it was read. The whole file is ${path}`;
    await putInRejected(runtime, name, notice, (to) =>
      link(path, to).catch(() => copyFile(path, to)),
    );
  });
}

async function countLines(bytes: AsyncIterable<Uint8Array>): Promise<number> {
  let lines = 0;
  for await (const part of bytes)
    for (let at = part.indexOf(10); at >= 0; at = part.indexOf(10, at + 1)) lines++;
  return lines;
}
