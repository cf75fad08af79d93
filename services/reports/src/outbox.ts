import { createWriteStream } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { type Connection, type Runtime, select, storedBytes } from "@fundline/platform";

/** Joins names, some of them users' text, into a path that cannot leave the outbox. */
export function outboxPath(names: readonly string[]): string {
  return names.map((name) => name.replace(/[^A-Za-z0-9._-]|^\./g, "_") || "_").join("/");
}

/** Copies a task's outputs to the outbox. What cannot be written stays due, and is swept up later. */
export async function deliver(
  { settings, log }: Runtime,
  connection: Connection,
  taskId: number,
): Promise<void> {
  const outputs = await select<{ id: number; path: string; problem: string | null }>(
    connection,
    "select id, path, problem from pipeline.output where task_id = $1 and delivered_at is null order by id",
    [taskId],
  );
  for (const { id, path, problem } of outputs) {
    try {
      await writeWhole(
        join(settings.home, "outbox", path),
        storedBytes(connection, "output", id)(),
      );
      await connection.query(
        "update pipeline.output set delivered_at = now(), problem = null where id = $1",
        [id],
      );
    } catch (error) {
      const { message } = error as Error;
      if (message !== problem)
        log.warn({ path, err: error }, "could not write to the outbox; will keep trying");
      await connection.query("update pipeline.output set problem = $2 where id = $1", [
        id,
        message,
      ]);
    }
  }
}

/** Whoever collects from the outbox never sees half a file under its real name. */
async function writeWhole(path: string, content: AsyncIterable<Uint8Array>): Promise<void> {
  const partial = join(dirname(path), `.${basename(path)}.part`);
  await mkdir(dirname(path), { recursive: true });
  try {
    await pipeline(content, createWriteStream(partial));
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
}
