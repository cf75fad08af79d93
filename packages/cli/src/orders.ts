import {
  findSubmission,
  type Order,
  type Runtime,
  type Sender,
  submitOnce,
  submitOrder,
} from "@fundline/platform";
import { reportStoppage } from "./cycle-results.ts";
import { FAILED } from "./exit-status.ts";
import { seeThrough } from "./workers.ts";

/** Waits for a command, or for its whole cycle. Undefined, once it has said why, if the writer could not do the work. */
export async function resultOf<Result>(
  runtime: Runtime,
  { submissionId, cycleId }: { submissionId: number; cycleId?: number },
): Promise<Result | undefined> {
  await seeThrough(runtime, cycleId ? { cycleId } : { submissionId });
  const submission = await findSubmission(runtime.db, submissionId);
  return submission && reportStoppage(submission) !== FAILED
    ? (submission.result as Result)
    : undefined;
}

/** Has the writer carry out a command that is no part of a cycle. */
export async function carryOut<Result>(runtime: Runtime, sender: Sender, order: Order) {
  const submissionId = await submitOnce(runtime, (tx) => submitOrder(tx, sender, order));
  return resultOf<Result>(runtime, { submissionId });
}

/** What a command says when the writer has asked a second person. */
export const awaiting = (id: number) =>
  `Nothing has changed yet: it waits for a second person, as approval ${id}. See \`fundline approvals list\`.`;
