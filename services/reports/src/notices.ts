import {
  countOverdueApprovals,
  newlyLostPaths,
  type Queryable,
  type Storage,
  waitingPaymentFiles,
} from "@fundline/platform";
import { counted } from "@fundline/shared";
import { clockWarning } from "./clock-behind.ts";

/** What an operator must know of the clock, the approvals and the payment files, each as the end of a sentence. */
export async function operatorNotices({ db, settings }: Pick<Storage, "db" | "settings">) {
  const clock = await clockWarning(db, settings);
  return [
    ...(await approvalNotices(db)),
    ...(clock ? [clock] : []),
    ...(await waitingPaymentFiles(db)).map(
      ({ path, problem }) => `${path} is not in the outbox: ${problem}`,
    ),
    ...(await newlyLostPaths(db)).map(
      (path) =>
        `${path} may have gone to Treasury, and these books lost it in a restore. What it paid waits for a person`,
    ),
  ];
}

export async function approvalNotices(db: Queryable): Promise<string[]> {
  const overdue = await countOverdueApprovals(db);
  return overdue > 0
    ? [`${counted(overdue, "approval")} waited more than a day for a second person`]
    : [];
}
