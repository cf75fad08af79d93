import { z } from "zod";
import { type BackupFile, malformed } from "./file.ts";

const MOST_BYTES = 16 << 20;

/** Names are quoted as SQL needs them. */
const table = z.object({ name: z.string(), columns: z.array(z.string()) });

const sequence = z.object({ name: z.string(), value: z.string(), called: z.boolean() });

/** A backup's first section. Each table's rows follow in this order, as COPY text. */
const manifest = z.object({
  madeAt: z.string(),
  postgres: z.string(),
  migrations: z.array(z.string()),
  tables: z.array(table),
  sequences: z.array(sequence),
});

export type Table = z.infer<typeof table>;
export type Sequence = z.infer<typeof sequence>;
export type Manifest = z.infer<typeof manifest>;

export async function readManifest(file: BackupFile): Promise<Manifest> {
  const blocks: Buffer[] = [];
  let bytes = 0;
  for await (const block of file.section()) {
    blocks.push(block);
    bytes += block.length;
    if (bytes > MOST_BYTES) throw malformed(file.path, "its list of contents is over 16 MiB");
  }
  try {
    return manifest.parse(JSON.parse(Buffer.concat(blocks).toString()));
  } catch {
    throw malformed(file.path, "its list of contents cannot be read");
  }
}
