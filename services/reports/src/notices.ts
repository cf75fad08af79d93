import { newlyLostPaths, type Storage, waitingPaymentFiles } from "@fundline/platform";
import { clockWarning } from "./clock-behind.ts";

/** What an operator must know of the clock and the payment files, each as the end of a sentence. */
export async function operatorNotices({ db, settings }: Pick<Storage, "db" | "settings">) {
  const clock = await clockWarning(db, settings);
  return [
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
