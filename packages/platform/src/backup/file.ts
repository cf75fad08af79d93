import { createHash, randomUUID } from "node:crypto";
import { type FileHandle, open, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { UserError } from "@fundline/shared";
import { syncFolder } from "../disk.ts";
import { deflate, inflate } from "../pack.ts";

// A backup file is a line that names its format, then sections, then the SHA-256 of all before it.
// A section is deflated blocks, each after its length in four bytes, and ends at a length of zero.

const FORMAT = 1;
const SIGNATURE = "Fundline backup, format ";
const BLOCK_BYTES = 1 << 20;
/** A block ends with the row that fills it, and Postgres sends no row of more than a gibibyte. */
const LARGEST_BLOCK = BLOCK_BYTES + 2 ** 30;
const LENGTH_BYTES = 4;
const DIGEST_BYTES = 32;

export type Section = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface BackupFile {
  readonly path: string;
  /** The next section, which must be read to its end before another is asked for. */
  section(): AsyncIterable<Buffer>;
  skipSection(): Promise<undefined>;
  isAtEnd(): boolean;
  close(): Promise<void>;
}

/** For a file that matches its checksum, and yet is not as Fundline writes them. */
export function malformed(path: string, cause: string): UserError {
  return new UserError(
    `${path} is not a sound backup, and nothing was restored: ${cause}. Use another copy.`,
  );
}

export class DamagedBackup extends UserError {}

/** Writes the file whole or not at all, for its owner's eyes only, and gives its size. */
export async function writeBackupFile(
  path: string,
  sections: Iterable<Section>,
  vetEarlier: () => Promise<void>,
): Promise<number> {
  const target = await realpath(path).catch(() => path);
  if (await holdsBackup(target)) await vetEarlier();
  const partial = join(dirname(target), `.${basename(target)}.${randomUUID().slice(0, 8)}.part`);
  const file = await open(partial, "wx", 0o600).catch((error: NodeJS.ErrnoException) => {
    throw new UserError(`${path} cannot be written: ${reasonFor(error)}`);
  });
  try {
    const hash = createHash("sha256");
    for await (const bytes of framed(sections)) {
      hash.update(bytes);
      await file.appendFile(bytes);
    }
    await file.appendFile(hash.digest());
    await file.sync();
    const { size } = await file.stat();
    await rename(partial, target);
    await syncFolder(dirname(target));
    return size;
  } finally {
    await file.close();
    await rm(partial, { force: true });
  }
}

/** Refuses a name that anything else has. */
async function holdsBackup(path: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return false;
  if (!stats.isFile()) throw new UserError(`${path} is not a plain file; give a file's name`);
  if (stats.size === 0) return false;
  const file = await open(path);
  if (!(await readFirstLine(file).finally(() => file.close())))
    throw new UserError(`${path} exists and is not a backup, so it was left alone`);
  return true;
}

async function* framed(sections: Iterable<Section>): AsyncIterable<Uint8Array> {
  yield Buffer.from(`${SIGNATURE}${FORMAT}\n`);
  for (const section of sections) {
    let pieces: Uint8Array[] = [];
    let size = 0;
    for await (const piece of section) {
      // The driver reuses its buffer for the next piece.
      pieces.push(Buffer.from(piece));
      size += piece.length;
      if (size < BLOCK_BYTES) continue;
      yield await block(pieces);
      pieces = [];
      size = 0;
    }
    if (size > 0) yield await block(pieces);
    yield Buffer.alloc(LENGTH_BYTES);
  }
}

async function block(pieces: readonly Uint8Array[]): Promise<Buffer> {
  const deflated = await deflate(Buffer.concat(pieces));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(deflated.length);
  return Buffer.concat([length, deflated]);
}

/** Opens a backup, once all of it has been checked against its checksum. */
export async function openBackupFile(path: string): Promise<BackupFile> {
  const file = await open(path).catch((error: NodeJS.ErrnoException) => {
    throw new UserError(`${path} cannot be read: ${reasonFor(error)}`);
  });
  const { start, end } = await check(path, file).catch(async (error: unknown) => {
    await file.close();
    throw error;
  });
  let at = start;
  async function take(length: number): Promise<Buffer> {
    if (at + length > end) throw malformed(path, `it ends inside the block at byte ${at}`);
    if (length > LARGEST_BLOCK) throw malformed(path, `the block at byte ${at} is over 1 GiB`);
    const bytes = await readAt(file, at, length);
    if (bytes.length < length) throw new UserError(`${path} changed while it was being read`);
    at += length;
    return bytes;
  }
  return {
    path,
    async *section() {
      for (;;) {
        const length = (await take(LENGTH_BYTES)).readUInt32BE();
        if (length === 0) return;
        yield await inflate(await take(length), LARGEST_BLOCK).catch(() => {
          throw malformed(path, `the block at byte ${at - length} does not unpack within 1 GiB`);
        });
      }
    },
    isAtEnd: () => at === end,
    async skipSection() {
      for (let length = 1; length > 0; at += length)
        length = (await take(LENGTH_BYTES)).readUInt32BE();
      return undefined;
    },
    close: () => file.close(),
  };
}

/** Gives the places at which the sections begin and end. */
async function check(path: string, file: FileHandle): Promise<{ start: number; end: number }> {
  const stats = await file.stat();
  const first = stats.isFile() ? await readFirstLine(file) : undefined;
  if (!first) throw new UserError(`${path} is not a Fundline backup`);
  if (first.format > FORMAT)
    throw new UserError(
      `${path} is in backup format ${first.format}, which is newer than this Fundline. Upgrade Fundline.`,
    );
  const end = Math.max(0, stats.size - DIGEST_BYTES);
  const hash = createHash("sha256");
  for (let at = 0; at < end; at += BLOCK_BYTES)
    hash.update(await readAt(file, at, Math.min(BLOCK_BYTES, end - at)));
  if (!hash.digest().equals(await readAt(file, end, DIGEST_BYTES)))
    throw new DamagedBackup(
      `${path} is damaged or cut short: it does not match its checksum. Use another copy.`,
    );
  return { start: first.length, end };
}

async function readFirstLine(file: FileHandle) {
  const opening = (await readAt(file, 0, 64)).toString("latin1");
  const line = new RegExp(`^${SIGNATURE}(\\d+)\\r?\\n`).exec(opening);
  return line ? { format: Number(line[1]), length: line[0].length } : undefined;
}

async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

function reasonFor({ code, message }: NodeJS.ErrnoException): string {
  if (code === "ENOENT") return "there is no such file or folder";
  return code === "EACCES" ? "permission is denied" : message;
}
