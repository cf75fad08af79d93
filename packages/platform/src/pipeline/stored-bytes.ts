import { createHash } from "node:crypto";
import type { Bytes } from "@fundline/shared";
import { type Queryable, select } from "../database.ts";
import { deflate, inflate } from "../pack.ts";

const PART_BYTES = 4 << 20;

/** Input files, finished outputs and attachments are all kept in Postgres, in parts. */
type Owner = "file" | "output" | "attachment";

export type Content = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

/** Stores the bytes of a row of the owner's table, and sets its size and digest. */
export async function storeBytes(
  tx: Queryable,
  owner: Owner,
  id: number,
  content: Content,
): Promise<{ sha256: string; size: number }> {
  const hash = createHash("sha256");
  let size = 0;
  let n = 0;
  let storing: Promise<unknown> = Promise.resolve();
  try {
    for await (const part of inParts(content)) {
      hash.update(part);
      size += part.length;
      await storing;
      storing = deflate(part).then((deflated) =>
        tx.query(`insert into pipeline.${owner}_part values ($1, $2, $3)`, [id, ++n, deflated]),
      );
      // The next part is made while this one is stored; a failure surfaces at the next await.
      storing.catch(() => {});
    }
  } finally {
    await storing;
  }
  const sha256 = hash.digest("hex");
  await tx.query(`update pipeline.${owner} set sha256 = $2, size = $3 where id = $1`, [
    id,
    sha256,
    size,
  ]);
  return { sha256, size };
}

async function* inParts(content: Content): AsyncIterable<Buffer> {
  let pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of content) {
    const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
    pieces.push(bytes);
    size += bytes.length;
    if (size < PART_BYTES) continue;
    yield Buffer.concat(pieces);
    pieces = [];
    size = 0;
  }
  if (size > 0) yield Buffer.concat(pieces);
}

export function storedBytes(db: Queryable, owner: Owner, id: number): Bytes {
  return async function* () {
    for (let n = 1; ; n++) {
      const [part] = await select<{ deflated: Buffer }>(
        db,
        `select deflated from pipeline.${owner}_part where ${owner}_id = $1 and n = $2`,
        [id, n],
      );
      if (!part) return;
      yield await inflate(part.deflated);
    }
  };
}
