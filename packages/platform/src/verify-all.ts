import type { Connection } from "./database.ts";
import { verifyStoredFiles } from "./pipeline/verify-stored.ts";
import type { System, Verification } from "./system.ts";

/** Every check of these systems, and of the stored files. */
export async function* verifyAll(
  tx: Connection,
  systems: readonly Pick<System, "name" | "verify">[],
  progress?: (step: string) => void,
): AsyncIterable<Verification & { readonly system: string }> {
  for (const part of [...systems, { name: "files", verify: verifyStoredFiles }])
    for await (const verification of part.verify(tx, progress))
      yield { system: part.name, ...verification };
}
