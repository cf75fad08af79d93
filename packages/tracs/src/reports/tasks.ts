import {
  type Connection,
  type Output,
  type ReportDefinition,
  type ReportSet,
  reportFiles,
  type Submission,
} from "@fundline/platform";
import { cycleReceipts } from "../store/receipts.ts";
import { responsePath } from "../rules/receipt.ts";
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
  for await (const rows of cycleReceipts(tx, submission.cycleId)) {
    for (const { submission_id, receipt } of rows) {
      const [sender = "", day = "", name] = responsePath(submission_id, receipt);
      yield { path: [sender, day, `${name}.txt`], content: readableResponse(receipt) };
      yield { path: [sender, day, `${name}.mat`], content: matResponse(receipt) };
    }
  }
}
