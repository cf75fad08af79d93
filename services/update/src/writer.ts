import {
  advanceRuns,
  attempt,
  RUN_TO_ADVANCE,
  closeOpenCycle,
  type Connection,
  findOutbox,
  findSubmissions,
  holdsEdits,
  inTransaction,
  type Runtime,
  select,
  type Service,
  stopSubmission,
  type Submission,
  type System,
  systemNamed,
  UNFINISHED,
  wake,
  withClaim,
} from "@fundline/platform";
import { z } from "zod";
import { stopIfMisdated } from "./misdated.ts";
import { type Begun, postChunks } from "./post-chunks.ts";
import { readPosition, recordCommit } from "./position.ts";
import { runCommand } from "./run-command.ts";

const updateJob = z.object({ system: z.string() });

/** Long enough to catch work that arrived just as the writer before was letting go. */
const PATIENCE_MS = 200;

/** The single writer. Any number may run: for each system, the one that holds the claim writes. */
export const updateService: Service = {
  stage: "update",
  concurrency: 4,
  async handle(runtime, job, stopping) {
    const system = systemNamed(runtime, updateJob.parse(job).system);
    const write = async (connection: Connection) => {
      let last: Committed | undefined;
      while (!stopping.aborted) {
        last = await commitNext(runtime, connection, system, last?.begun);
        if (last) continue;
        if (
          !(await endDrainedCycle(runtime, connection)) &&
          !(await continueRun(runtime, connection))
        )
          break;
      }
    };
    await withClaim(runtime, `update ${system.name}`, write, PATIENCE_MS);
  },
};

interface Committed {
  readonly begun?: Begun;
}

/** Makes one commit, if the submission whose turn it is can be taken. */
async function commitNext(
  runtime: Runtime,
  connection: Connection,
  system: System,
  earlier: Begun | undefined,
): Promise<Committed | undefined> {
  const position = await readPosition(connection, system.name);
  const submission = await nextInTurn(connection, system);
  if (!submission) return undefined;
  if (await stopIfMisdated(runtime, connection, submission)) return {};

  const writing = { tx: connection, submission, settings: runtime.settings };
  const { command } = submission;
  // The books may have been restored under a running worker.
  if (command?.type === "routine" || command?.type === "decide")
    await findOutbox(connection, runtime.settings);
  let begun: Begun | undefined;
  const commit = () =>
    inTransaction(connection, async () => {
      if (command) await runCommand(writing, system, position, command);
      else begun = await postChunks(writing, system, position, earlier);
      await recordCommit(writing);
    });
  await attempt(runtime, connection, `update ${submission.id}`, commit, (db, problem) =>
    stopSubmission(db, submission.id, "set-aside", problem),
  );

  runtime.log.info(
    {
      system: system.name,
      submission: submission.id,
      file: submission.fileName ?? undefined,
      command: command?.type,
    },
    "committed",
  );
  if (command) await wake(runtime, "intake", "reports");
  if (command && holdsEdits(command)) await wake(runtime, "edit");
  return { begun };
}

/** A file that is not yet recognised may prove to be this system's, so nothing passes it. */
async function nextInTurn(connection: Connection, system: System): Promise<Submission | undefined> {
  const [next] = await findSubmissions(
    connection,
    `s.${UNFINISHED} and coalesce(s.system, $1) = $1`,
    [system.name],
    1,
  );
  if (next?.state !== "ready") return undefined;
  const unedited = await select(
    connection,
    "select from pipeline.chunk where submission_id = $1 and state = 'split' limit 1",
    [next.id],
  );
  return unedited.length === 0 ? next : undefined;
}

async function endDrainedCycle(runtime: Runtime, connection: Connection): Promise<boolean> {
  const drained = await select(
    connection,
    `select from pipeline.cycle c where is_open
     and not exists (select from pipeline.submission where cycle_id = c.id and ${UNFINISHED})`,
  );
  if (drained.length === 0) return false;
  await inTransaction(connection, () => closeOpenCycle(connection));
  await wake(runtime, "update");
  return true;
}

async function continueRun(runtime: Runtime, connection: Connection): Promise<boolean> {
  if ((await select(connection, RUN_TO_ADVANCE)).length === 0) return false;
  await inTransaction(connection, () => advanceRuns(connection, runtime.systems));
  await wake(runtime, "update");
  return true;
}
