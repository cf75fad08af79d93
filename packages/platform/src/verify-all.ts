import pg from "pg";
import { type Connection, type Database, selectOne, snapshot } from "./database.ts";
import type { Storage } from "./runtime.ts";
import { verifyStoredFiles } from "./pipeline/verify-stored.ts";
import type { Beside, System, Verification } from "./system.ts";

type Verifiable = Pick<System, "name" | "verify">;

type Finding = Verification & { readonly system: string };

/** Every check of these systems, and of the stored files. */
export async function* verifyAll(
  tx: Connection,
  systems: readonly Verifiable[],
  progress?: (step: string) => void,
  beside: Beside = (checks) => checks(tx),
): AsyncIterable<Finding> {
  const files = beside(verifyStoredFiles);
  for (const part of [...systems, { name: "files", verify: () => files }])
    for await (const verification of part.verify(tx, progress, beside))
      yield { system: part.name, ...verification };
}

/** The same, of one instant, with a connection of their own for the checks that can run beside the others. */
export function verifySnapshot(
  { db, postgres }: Pick<Storage, "db" | "postgres">,
  systems: readonly Verifiable[],
  found: (finding: Finding) => Promise<void> | void,
  progress?: (step: string) => void,
): Promise<void> {
  return snapshot(db, async (tx) => {
    // A pooler may have no other session to give while this one is held.
    const beside = postgres.pooled ? undefined : await sharingSnapshot(db, tx);
    for await (const finding of verifyAll(tx, systems, progress, beside)) await found(finding);
  });
}

async function sharingSnapshot(db: Database, tx: Connection): Promise<Beside> {
  const { id } = await selectOne<{ id: string }>(tx, "select pg_export_snapshot() as id");
  return (checks) => {
    const done = snapshot(db, async (other) => {
      await other.query(`set transaction snapshot ${pg.escapeLiteral(id)}`);
      const results: Verification[] = [];
      for await (const result of checks(other)) results.push(result);
      return results;
    });
    // A failure surfaces when the results are asked for.
    done.catch(() => {});
    return (async function* () {
      yield* await done;
    })();
  };
}
