import {
  type Connection,
  type Output,
  type ReportDefinition,
  type ReportSet,
  reportFiles,
  type Submission,
} from "@fundline/platform";
import { cycleReceipts, noticesOf } from "../store/receipts.ts";
import { folderOf, responsePath } from "../rules/receipt.ts";
import { matResponse, readableNotice, readableResponse } from "./response.ts";

export type Task = { readonly type: "responses" } | { readonly type: "notices" } | ReportSet;

export async function* produce(
  reports: readonly ReportDefinition[],
  tx: Connection,
  task: Task,
  submission: Submission,
): AsyncIterable<Output> {
  if (task.type === "reports")
    return yield* reportFiles(tx, reports, task, submission, "headquarters");
  yield* task.type === "notices" ? notices(tx, submission) : responses(tx, submission);
}

async function* notices(tx: Connection, { id }: Submission): AsyncIterable<Output> {
  for await (const rows of noticesOf(tx, id)) {
    for (const { notice } of rows) {
      const [name, content] = [`notice-${id}-${notice.voucher_id}.txt`, readableNotice(notice)];
      for (const folder of new Set(notice.to.map(folderOf)))
        yield { path: [folder, notice.on, name], content };
    }
  }
}

async function* responses(tx: Connection, submission: Submission): AsyncIterable<Output> {
  for await (const rows of cycleReceipts(tx, submission.cycleId)) {
    for (const { submission_id, receipt } of rows) {
      const [sender = "", day = "", name] = responsePath(submission_id, receipt);
      yield { path: [sender, day, `${name}.txt`], content: readableResponse(receipt) };
      yield { path: [sender, day, `${name}.mat`], content: matResponse(receipt) };
    }
  }
}
