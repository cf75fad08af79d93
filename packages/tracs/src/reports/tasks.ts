import {
  type Connection,
  type Output,
  type ReportDefinition,
  type ReportSet,
  reportFiles,
  selectPages,
  type Submission,
} from "@fundline/platform";
import { type Receipt, responsePath } from "./receipt.ts";
import { matResponse, readableResponse } from "./response.ts";

export type Task = { readonly type: "responses" } | ReportSet;

export async function* produce(
  reports: readonly ReportDefinition[],
  tx: Connection,
  task: Task,
  submission: Submission,
): AsyncIterable<Output> {
  if (task.type === "reports")
    return yield* reportFiles(tx, reports, task, submission, "headquarters");
  const sql =
    "select submission_id, receipt from tracs.receipt where cycle_id = $1 order by submission_id, line";
  for await (const rows of selectPages<{ submission_id: number; receipt: Receipt }>(tx, sql, [
    submission.cycleId,
  ])) {
    for (const { submission_id, receipt } of rows) {
      const [sender = "", day = "", name] = responsePath(submission_id, receipt);
      yield { path: [sender, day, `${name}.txt`], content: readableResponse(receipt) };
      yield { path: [sender, day, `${name}.mat`], content: matResponse(receipt) };
    }
  }
}
