import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, open, readdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { type Connection, selectOne } from "@fundline/platform";

interface Parcel {
  readonly id: number;
  readonly path: string;
  readonly content: string | AsyncIterable<Uint8Array>;
}

interface Staged {
  /** Tells one outbox from another, whatever path a host knows it by. */
  readonly outbox: string;
  readonly name: string;
}

/**
 * Puts a file in the outbox once only, since a payment file that came back after it was collected
 * could be paid twice. A hidden copy is written, recorded in Postgres, and then renamed. So after a
 * crash, a recorded copy that is gone has been handed over.
 */
export async function handOver(
  connection: Connection,
  outbox: string,
  { id, path, content }: Parcel,
): Promise<void> {
  const target = join(outbox, path);
  // Above the dated folder, which a collector may take whole.
  const folder = join(outbox, dirname(path).split("/")[0] ?? "");
  const prefix = `.output-${id}-`;
  const record = (copy: Staged | null) =>
    connection.query("update pipeline.output set staged = $2 where id = $1", [id, copy]);

  await mkdir(folder, { recursive: true });
  const { ino, birthtimeNs } = await stat(outbox, { bigint: true });
  const here = `${ino} ${birthtimeNs}`;
  const { staged } = await selectOne<{ staged: Staged | null }>(
    connection,
    "select staged from pipeline.output where id = $1",
    [id],
  );
  const resumed = staged?.outbox === here;
  const name = resumed ? staged.name : `${prefix}${randomUUID()}.part`;
  const copy = join(folder, name);
  if (!resumed) {
    await writeDurably(copy, content);
    await record({ outbox: here, name });
  }

  try {
    await mkdir(dirname(target), { recursive: true });
    await rename(copy, target);
  } catch (error) {
    if (resumed && !existsSync(copy)) return;
    await record(null);
    await rm(copy, { force: true });
    throw error;
  }
  await sync(folder);
  // The collector may have been quicker.
  await sync(dirname(target)).catch(() => {});
  for (const stray of (await readdir(folder)).filter((entry) => entry.startsWith(prefix)))
    await rm(join(folder, stray), { force: true });
}

async function writeDurably(path: string, content: Parcel["content"]): Promise<void> {
  try {
    await writeFile(path, content);
    await sync(path);
    await sync(dirname(path));
  } catch (error) {
    await rm(path, { force: true });
    throw error;
  }
}

async function sync(path: string): Promise<void> {
  const handle = await open(path, "r");
  await handle.sync().finally(() => handle.close());
}
