import { noticeChanges } from "@fundline/intake";
import {
  findSubmission,
  lockTurns,
  resubmit,
  retryTasks,
  type Runtime,
  type Sender,
  storeFile,
  submitCycle,
  submitOnce,
  unfinishedTwin,
} from "@fundline/platform";
import { UserError } from "@fundline/shared";
import { printCycle } from "../cycle-results.ts";
import type { ExitStatus } from "../exit-status.ts";
import { type Dated, withRuntime, writingSender } from "../home.ts";
import { type InputFile, inputFile } from "../input-files.ts";
import { SYSTEMS } from "../systems.ts";
import { complain } from "../terminal.ts";
import { seeThrough } from "../workers.ts";

export interface CycleOptions extends Dated {
  readonly json?: boolean;
}

/** Only PAS can take history: a voucher would be paid. */
const AS_HISTORY = {
  history: true,
  barredFrom: SYSTEMS.map(({ name }) => name).filter((name) => name !== "pas"),
};

export async function processFiles(
  paths: string[],
  options: CycleOptions & { readonly history?: boolean },
): Promise<ExitStatus> {
  const sender = { ...writingSender(options), ...(options.history && AS_HISTORY) };
  const files = await Promise.all(paths.map(inputFile));
  return withRuntime(async (runtime) =>
    printCycle(runtime, await runCycle(runtime, sender, files), options.json),
  );
}

/** Posts files as one cycle. The same files, given while that cycle is unfinished, finish it instead. */
export async function runCycle(
  runtime: Runtime,
  sender: Sender,
  files: readonly InputFile[],
): Promise<number> {
  const cycleId = await submitOnce(runtime, async (tx) => {
    await tx.query("savepoint files");
    const stored = [];
    for (const { name, bytes } of files) stored.push(await storeFile(tx, name, bytes()));
    await lockTurns(tx);
    const twin = await unfinishedTwin(tx, sender, stored);
    if (twin === undefined) return submitCycle(tx, sender, stored);
    await tx.query("rollback to savepoint files");
    complain(`these files are in cycle ${twin}, which had not finished; this is its account`);
    return twin;
  });
  await seeThrough(runtime, { cycleId });
  return cycleId;
}

export async function retry(number: string, options: CycleOptions): Promise<ExitStatus> {
  const sender = writingSender(options);
  return withRuntime(async (runtime) => {
    const submission = /^\d{1,9}$/.test(number)
      ? await findSubmission(runtime.db, Number(number))
      : undefined;
    if (!submission) throw new UserError(`there is no submission ${number}`);
    // What was set aside may be a payment run, or its file.
    await noticeChanges(runtime);
    const hadTasks = await retryTasks(runtime.db, submission.id);
    if (submission.state !== "set-aside" && !hadTasks)
      throw new UserError(`nothing of submission ${number} is set aside`);

    const cycleId =
      submission.state === "set-aside"
        ? await submitOnce(runtime, (tx) => resubmit(tx, sender, submission.id))
        : submission.cycleId;
    await seeThrough(runtime, cycleId === null ? { submissionId: submission.id } : { cycleId });
    return printCycle(runtime, cycleId ?? 0, options.json);
  });
}
