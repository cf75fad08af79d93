import pg from "pg";
import { type Connection, selectOne, snapshot } from "./database.ts";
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

/** The same, of one instant, with a second connection for the checks that can run beside the others. */
export function verifySnapshot(
  { db, postgres }: Pick<Storage, "db" | "postgres">,
  systems: readonly Verifiable[],
  found: (finding: Finding) => Promise<void> | void,
  progress?: (step: string) => void,
): Promise<void> {
  return snapshot(db, async (tx) => {
    const verify = async (beside?: Beside) => {
      for await (const finding of verifyAll(tx, systems, progress, beside)) await found(finding);
    };
    // A pooler may have no second session to give while this one is held.
    if (postgres.pooled) return verify();
    const { id } = await selectOne<{ id: string }>(tx, "select pg_export_snapshot() as id");
    return snapshot(db, async (second) => {
      await second.query(`set transaction snapshot ${pg.escapeLiteral(id)}`);
      await verify(inTurnOn(second));
    });
  });
}

function inTurnOn(connection: Connection): Beside {
  let last: Promise<Verification[]> = Promise.resolve([]);
  return (checks) => {
    const done = last.then(async () => {
      const results: Verification[] = [];
      for await (const result of checks(connection)) results.push(result);
      return results;
    });
    // A failure surfaces when the results are asked for.
    done.catch(() => {});
    last = done;
    return (async function* () {
      yield* await done;
    })();
  };
}
