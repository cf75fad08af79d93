import { setTimeout as sleep } from "node:timers/promises";
import {
  findSubmissions,
  type Runtime,
  select,
  type Submission,
  UNFINISHED,
  wake,
} from "@fundline/platform";
import { Refusal } from "../app.ts";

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

/** What the writer made of a command. */
export async function resultOf<Result>(runtime: Runtime, id: number): Promise<Result> {
  const [submission] = (await settled(runtime, "id", id)) ?? [];
  if (submission?.state === "done") return submission.result as Result;
  const busy =
    "The writer is busy. This is queued, and is made in its turn: do not enter it again.";
  throw new Refusal(503, submission?.problem ?? busy, submission ? {} : { code: "queued" });
}
