import { existsSync } from "node:fs";
import { chmod, mkdir, open, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, parse } from "node:path";

// Files that hold bank accounts or cases, and that must outlast a loss of power.

export type FileContent = string | AsyncIterable<string | Uint8Array>;

/** The umask may close these further. */
export const CLOSED_FILE = 0o640;
export const CLOSED_FOLDER = 0o770;

const OTHERS = 0o007;

/** Whoever may read a folder's files may enter it. */
const folderModeFor = (mode: number) => mode | ((mode & 0o444) >> 2);

/** Writes a new file. A mode that is given holds whatever the umask. */
export async function writeDurably(path: string, content: FileContent, mode?: number) {
  const file = await open(path, "wx", mode ?? CLOSED_FILE);
  try {
    if (mode !== undefined) await file.chmod(mode);
    await writeFile(file, content);
    await file.sync();
  } catch (error) {
    await rm(path, { force: true });
    throw error;
  } finally {
    await file.close();
  }
}

/** Makes the names in a folder durable. A collector may have taken it already. */
export async function syncFolder(path: string): Promise<void> {
  try {
    const folder = await open(path, "r");
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    // Some network file systems cannot sync a folder, and have no need to.
    if (!/^(ENOENT|EINVAL|ENOTSUP)$/.test(codeOf(error))) throw error;
  }
}

/** Makes a folder and those above it, open at least to whoever may use files of this mode. */
export async function makeFolder(path: string, mode?: number): Promise<void> {
  const first = await mkdir(path, { recursive: true });
  if (first === undefined) return;
  for (let made = path; made.length >= first.length; made = dirname(made)) {
    if (mode !== undefined) await chmod(made, (await stat(made)).mode | folderModeFor(mode));
    await syncFolder(dirname(made));
  }
}

/** Shuts other users out of a folder and all in it, unless files of this mode are meant for them. */
export async function closeFolder(path: string, mode = 0): Promise<void> {
  const now = (await stat(path)).mode;
  const wanted = (now & ~OTHERS) | folderModeFor(mode);
  // Only its owner can, and one that is somebody else's is theirs to close.
  if (wanted !== now) await chmod(path, wanted).catch(() => {});
}

/** Renames whatever has this name, so that nothing is written over, and gives its new path. */
export async function moveAside(path: string): Promise<string | undefined> {
  if (!existsSync(path)) return undefined;
  const { dir, name, ext } = parse(path);
  for (let copy = 1; ; copy++) {
    const aside = join(dir, `${name}.earlier-${copy}${ext}`);
    if (!existsSync(aside)) return rename(path, aside).then(() => aside);
  }
}

/** What a file keeps when it is renamed, and a copy of it lacks. */
export async function stampOf(path: string): Promise<string> {
  const { ino, birthtimeNs } = await stat(path, { bigint: true });
  return `${ino} ${birthtimeNs}`;
}

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "";
}
