import { setTimeout as sleep } from "node:timers/promises";
import {
  findSubmissions,
  type Runtime,
  select,
  type Submission,
  UNFINISHED,
  wake,
} from "@fundline/platform";

/** Long enough for ordinary work, and short enough that a busy writer does not hang a page. */
const PATIENCE_MS = 15_000;

/** Wakes the workers and waits a little for a cycle, or for one submission. Undefined if it is still going. */
export async function settled(
  runtime: Runtime,
  column: "cycle_id" | "id",
  id: number,
): Promise<Submission[] | undefined> {
  await wake(runtime, "intake", "update");
  for (const giveUpAt = Date.now() + PATIENCE_MS; Date.now() < giveUpAt; await sleep(25)) {
    const left = await select(
      runtime.db,
      `select from pipeline.submission where ${column} = $1 and ${UNFINISHED} limit 1`,
      [id],
    );
    if (left.length === 0) return findSubmissions(runtime.db, `s.${column} = $1`, [id]);
  }
  return undefined;
}
