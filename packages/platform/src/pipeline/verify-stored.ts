import { createHash } from "node:crypto";
import { counted } from "@fundline/shared";
import { type Connection, selectPages } from "../database.ts";
import type { Verification } from "../system.ts";
import { storedBytes } from "./stored-bytes.ts";

interface Stored {
  readonly id: number;
  readonly name: string;
  readonly sha256: string;
  readonly size: bigint;
  readonly whole: string | null;
}

const KINDS = [
  {
    owner: "file",
    noun: "input file",
    sql: "select id, name, sha256, size, null as whole from pipeline.file order by id",
  },
  {
    owner: "output",
    noun: "payment file",
    sql: "select id, path as name, sha256, size, whole from pipeline.output where permanent order by id",
  },
  {
    owner: "attachment",
    noun: "attachment",
    sql: "select id, name, sha256, size, null as whole from pipeline.attachment order by id",
  },
] as const;

/** Compares what came in, what went to Treasury and what was attached, with the digests taken at the time. */
export async function* verifyStoredFiles(tx: Connection): AsyncIterable<Verification> {
  for (const { owner, noun, sql } of KINDS) {
    const differences: string[] = [];
    let count = 0;
    for await (const files of selectPages<Stored>(tx, sql)) {
      count += files.length;
      for (const file of files) {
        const bytes =
          file.whole === null ? storedBytes(tx, owner, file.id)() : [Buffer.from(file.whole)];
        if (!(await matches(file, bytes)))
          differences.push(`${noun} ${file.id} (${file.name}) no longer matches its SHA-256`);
      }
    }
    if (count === 0 && owner === "attachment") continue;
    yield { check: `the bytes of ${counted(count, noun)}`, differences };
  }
}

async function matches(
  { sha256, size }: Stored,
  bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<boolean> {
  const hash = createHash("sha256");
  let found = 0;
  try {
    for await (const part of bytes) {
      hash.update(part);
      found += part.length;
    }
  } catch (error) {
    // Bytes that zlib cannot inflate were altered too.
    if ((error as NodeJS.ErrnoException).code?.startsWith("Z_")) return false;
    throw error;
  }
  return hash.digest("hex") === sha256 && BigInt(found) === size;
}
