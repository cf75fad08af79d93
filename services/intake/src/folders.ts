import { createWriteStream, existsSync } from "node:fs";
import { copyFile, mkdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join, parse } from "node:path";
import { pipeline } from "node:stream/promises";
import { type Runtime, select, storedBytes } from "@fundline/platform";

/** Leaves room, within a file system's 255 bytes, for a number and `.reason.txt`. */
function shortened(name: string): string {
  const characters = [...name];
  while (Buffer.byteLength(characters.join("")) > 220) characters.shift();
  return characters.join("");
}

function takenPath({ settings }: Runtime, name: string, fileId: number): string {
  return join(settings.home, "taken", `${fileId}-${shortened(name)}`);
}

async function move(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  try {
    await rename(from, to);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EXDEV") throw error;
    await copyFile(from, to);
    await rm(from);
  }
}

export function moveToTaken(
  runtime: Runtime,
  path: string,
  name: string,
  fileId: number,
): Promise<void> {
  return move(path, takenPath(runtime, name, fileId));
}

/** Writes the reason in the rejected folder, and gives the path beside it where the file belongs. */
async function writeReason(
  { settings, log }: Runtime,
  name: string,
  reason: string,
): Promise<string> {
  const folder = join(settings.home, "rejected");
  const { name: stem, ext } = parse(shortened(name));
  let path = join(folder, stem + ext);
  for (let copy = 2; existsSync(path); copy++) path = join(folder, `${stem}-${copy}${ext}`);
  await mkdir(folder, { recursive: true });
  await writeFile(`${path}.reason.txt`, `${name} was not taken in: ${reason}\n`);
  log.warn({ file: name }, "moved a file to the rejected folder");
  return path;
}

export async function reject(
  runtime: Runtime,
  path: string,
  name: string,
  reason: string,
): Promise<void> {
  await move(path, await writeReason(runtime, name, reason));
}

/** Puts each inbox file that could not be split in the rejected folder. Another host may have tried it. */
export async function returnRejected(runtime: Runtime): Promise<void> {
  const files = await select<{ id: number; name: string; problem: string }>(
    runtime.db,
    `select f.id, f.name, s.problem from pipeline.submission s join pipeline.file f on f.id = s.file_id
     where s.state = 'rejected' and f.inbox_entry is not null and not f.returned`,
  );
  for (const { id, name, problem } of files) {
    const taken = takenPath(runtime, name, id);
    const rejected = await writeReason(runtime, name, problem);
    if (existsSync(taken)) await move(taken, rejected);
    else await pipeline(storedBytes(runtime.db, "file", id)(), createWriteStream(rejected));
    await runtime.db.query("update pipeline.file set returned = true where id = $1", [id]);
  }
}
