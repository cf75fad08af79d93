import {
  countOverdueApprovals,
  newlyLostPaths,
  type Queryable,
  residentWorkers,
  type Storage,
  waitingPaymentFiles,
} from "@fundline/platform";
import { counted } from "@fundline/shared";
import { clockWarning } from "./clock-behind.ts";
import { overdueRoutines } from "./overdue.ts";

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

/** A routine takes some time to run, so it is late only after this. */
const LATE_SECONDS = 1800;

export async function timetableNotices(
  storage: Pick<Storage, "db" | "settings">,
): Promise<string[]> {
  const late = [...(await overdueRoutines(storage, new Date()))].filter(
    ([, seconds]) => seconds > LATE_SECONDS,
  );
  const isKept = (await residentWorkers(storage.db)).some(({ stage }) => stage === "reports");
  return [
    ...(isKept ? [] : ["the timetable has stopped, because no reports worker is running"]),
    ...late.map(
      ([routine, seconds]) =>
        `the ${routine} routine has been due for ${counted(Math.round(seconds / 3600), "hour")}, and has not finished`,
    ),
  ];
}
