import { createHash } from "node:crypto";
import {
  type Connection,
  insertRows,
  type Output,
  selectOne,
  storeBytes,
} from "@fundline/platform";
import { type Cells, csvRows, storable } from "@fundline/shared";
import { outboxPath } from "./outbox.ts";

const SMALL_OUTPUTS_AT_ONCE = 1000;

/** A report of up to this many characters is stored in its own row, which spares several statements. */
const LONGEST_WHOLE = 32_000;

/** A short text as one string, and anything else as it came. */
async function wholeIfShort(content: Output["content"]): Promise<Output["content"]> {
  if (typeof content === "string") return content;
  const pieces = (async function* () {
    yield* content;
  })();
  let text = "";
  for (let next = await pieces.next(); !next.done; next = await pieces.next()) {
    const piece = next.value;
    if (
      typeof piece === "string" &&
      text.length + piece.length <= LONGEST_WHOLE &&
      piece === storable(piece)
    )
      text += piece;
    else
      return (async function* () {
        yield* [text, piece];
        yield* pieces;
      })();
  }
  return text;
}

/** Stores a task's files in Postgres, with a manifest for each folder of reports. */
export async function keepOutputs(
  tx: Connection,
  taskId: number,
  system: string,
  outputs: AsyncIterable<Output>,
): Promise<void> {
  const small: object[] = [];
  const keep = async ({ path, content: given, permanent = false }: Output) => {
    const content = permanent ? given : await wholeIfShort(given);
    const row = { task_id: taskId, path: outboxPath(path), permanent };
    if (typeof content !== "string") {
      await insertRows(tx, "pipeline.output", small.splice(0));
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

  // A manifest is delivered after the files that it lists, so its arrival says that they are all there.
  for (const [folder, files] of manifests) {
    await keep({
      path: [...folder.split("/"), `manifest-${system}.csv`],
      content: csvRows(["file", "title", "bytes", "sha256"], [files]),
    });
  }
  await insertRows(tx, "pipeline.output", small);
}
