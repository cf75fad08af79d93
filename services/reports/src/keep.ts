import { createHash } from "node:crypto";
import {
  type Connection,
  insertRows,
  type Output,
  selectOne,
  storeBytes,
} from "@fundline/platform";
import { type Cells, csvRows } from "@fundline/shared";
import { outboxPath } from "./outbox.ts";

const SMALL_OUTPUTS_AT_ONCE = 1000;

/** Stores a task's files in Postgres, with a manifest for each folder of reports. */
export async function keepOutputs(
  tx: Connection,
  taskId: number,
  system: string,
  outputs: AsyncIterable<Output>,
): Promise<void> {
  const small: object[] = [];
  const keep = async ({ path, content, permanent = false }: Output) => {
    const row = { task_id: taskId, path: outboxPath(path), permanent };
    if (typeof content !== "string") {
      const sql =
        "insert into pipeline.output (task_id, path, permanent) values ($1, $2, $3) returning id";
      return storeBytes(
        tx,
        "output",
        (await selectOne<{ id: number }>(tx, sql, Object.values(row))).id,
        content,
      );
    }
    const digest = {
      sha256: createHash("sha256").update(content).digest("hex"),
      size: Buffer.byteLength(content),
    };
    if (small.push({ ...row, ...digest, whole: content }) >= SMALL_OUTPUTS_AT_ONCE)
      await insertRows(tx, "pipeline.output", small.splice(0));
    return digest;
  };

  const manifests = new Map<string, Cells[]>();
  for await (const output of outputs) {
    const { sha256, size } = await keep(output);
    if (output.title === undefined) continue;
    const folder = outboxPath(output.path.slice(0, -1));
    manifests.set(folder, [
      ...(manifests.get(folder) ?? []),
      { file: outboxPath(output.path.slice(-1)), title: output.title, bytes: size, sha256 },
    ]);
  }
  await insertRows(tx, "pipeline.output", small);

  // A manifest is delivered after the files that it lists, so its arrival says that they are all there.
  for (const [folder, files] of manifests) {
    await keep({
      path: [...folder.split("/"), `manifest-${system}.csv`],
      content: csvRows(["file", "title", "bytes", "sha256"], [files]),
    });
  }
}
