import { createWriteStream, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { type Connection, type Runtime, select, storedBytes } from "@fundline/platform";
import { handOver } from "./hand-over.ts";

/** Joins names, some of them users' text, into a path that cannot leave the outbox. */
export function outboxPath(names: readonly string[]): string {
  return names.map((name) => name.replace(/[^A-Za-z0-9._-]|^\./g, "_") || "_").join("/");
}

interface Due {
  readonly id: number;
  readonly path: string;
  readonly whole: string | null;
  readonly permanent: boolean;
  readonly problem: string | null;
}

/** Copies a task's outputs to the outbox. What cannot be written stays due, and is swept up later. */
export async function deliver(
  { settings, log }: Runtime,
  connection: Connection,
  taskId: number,
): Promise<void> {
  const outbox = join(settings.home, "outbox");
  const markDelivered = (ids: readonly number[]) =>
    connection.query(
      "update pipeline.output set delivered_at = now(), problem = null where id = any($1)",
      [ids],
    );
  const sql =
    "select id, path, whole, permanent, problem from pipeline.output where task_id = $1 and delivered_at is null and id > $2 order by id limit 500";
  for (
    let outputs = await select<Due>(connection, sql, [taskId, 0]);
    outputs.length > 0;
    outputs = await select<Due>(connection, sql, [taskId, outputs.at(-1)?.id])
  ) {
    const small: number[] = [];
    for (const { id, path, whole, permanent, problem } of outputs) {
      try {
        const content = whole ?? storedBytes(connection, "output", id)();
        if (permanent) await handOver(connection, outbox, { id, path, content });
        else await writeWhole(join(outbox, path), content);
        if (whole === null) await markDelivered([id]);
        else small.push(id);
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
    await markDelivered(small);
  }
}

/** Whoever collects from the outbox never sees half a file under its real name. */
async function writeWhole(
  path: string,
  content: string | AsyncIterable<Uint8Array>,
): Promise<void> {
  const partial = join(dirname(path), `.${basename(path)}.part`);
  mkdirSync(dirname(path), { recursive: true });
  try {
    if (typeof content === "string") writeFileSync(partial, content);
    else await pipeline(content, createWriteStream(partial));
    renameSync(partial, path);
  } catch (error) {
    rmSync(partial, { force: true });
    throw error;
  }
}
