import { createHash, randomUUID } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { readdir, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { codeOf, type FileContent, moveAside, writeDurably } from "@fundline/platform";

/** Whether there is a file here with just these bytes. */
export async function holds(path: string, sha256: string): Promise<boolean> {
  if (!existsSync(path)) return false;
  const hash = createHash("sha256");
  for await (const bytes of createReadStream(path)) hash.update(bytes as Buffer);
  return hash.digest("hex") === sha256;
}

/** Writes a hidden copy beside a report's place. */
export async function writeCopy(path: string, prefix: string, content: FileContent, mode?: number) {
  const copy = join(dirname(path), `${prefix}${randomUUID()}.part`);
  await writeDurably(copy, content, mode);
  return copy;
}

/** Whoever collects never sees half a file. One from before a restore that has the name is kept under another. */
export async function publish(copy: string, path: string, sha256: string): Promise<void> {
  if (!(await holds(path, sha256))) await moveAside(path);
  await rename(copy, path);
}

/** Removes the hidden copies that workers left when they died. */
export async function removeStrays(folder: string, prefix: string): Promise<void> {
  const names = await readdir(folder).catch((error: unknown) => {
    if (codeOf(error) !== "ENOENT") throw error;
    return [];
  });
  for (const stray of names.filter((name) => name.startsWith(prefix)))
    await rm(join(folder, stray), { force: true });
}
