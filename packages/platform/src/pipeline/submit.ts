import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "@fundline/shared";
import { type Connection, isInfrastructureFault, transaction } from "../database.ts";
import type { Runtime } from "../runtime.ts";
import { freeTurnLock } from "./claims.ts";
import { repeat } from "./workers.ts";

const PAUSE_MS = 250;

/**
 * Commits what `submit` enters exactly once, though the connection drops. A commit whose answer was
 * lost is known by its ticket, and is not made again.
 */
export async function submitOnce<T>(
  runtime: Runtime,
  submit: (tx: Connection) => Promise<T>,
): Promise<T> {
  const ticket = randomUUID();
  let entered: { readonly result: T } | undefined;
  let giveUpAt: number | undefined;

  async function enterOnce(tx: Connection): Promise<T> {
    const { rowCount } = await tx.query(
      "insert into pipeline.ticket values ($1) on conflict do nothing",
      [ticket],
    );
    if (rowCount === 1 || !entered) entered = { result: await submit(tx) };
    return entered.result;
  }

  const watch = repeat(runtime, "watch on the turn lock", 1000, () =>
    freeTurnLock(runtime).catch(() => {}),
  );
  try {
    for (;;) {
      try {
        return await transaction(runtime.db, enterOnce);
      } catch (error) {
        if (!isInfrastructureFault(error) || isFaultOfAFile(error)) throw error;
        if (giveUpAt === undefined)
          runtime.log.warn({ err: error }, "could not submit; will keep trying");
        giveUpAt ??= Date.now() + runtime.settings.patienceSeconds * 1000;
        if (Date.now() > giveUpAt) {
          const fate = entered
            ? "This may have been submitted: see `fundline status` before you repeat it."
            : "Nothing was submitted.";
          throw new UserError(`Postgres cannot be used (${(error as Error).message}). ${fate}`);
        }
      }
      await sleep(PAUSE_MS);
    }
  } finally {
    await watch.stop();
  }
}

/** Waiting does not mend an input file that cannot be read. */
function isFaultOfAFile(error: unknown): boolean {
  const { path, code } = error as NodeJS.ErrnoException;
  return path !== undefined || code === "EIO" || code === "EISDIR";
}
