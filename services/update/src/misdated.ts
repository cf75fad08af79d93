import {
  type Connection,
  dateRefusal,
  dateWarning,
  END_OF_CYCLE,
  isTrial,
  readClock,
  type Runtime,
  select,
  stopSubmission,
  type Submission,
  wake,
} from "@fundline/platform";

/** Every route ends here, so none can write under a date that the writer's own clock rules out. */
export async function stopIfMisdated(
  runtime: Runtime,
  connection: Connection,
  submission: Submission,
): Promise<boolean> {
  const { id, command, processingDate } = submission;
  const clock = readClock(runtime.settings);
  const warning = dateWarning(processingDate, clock);
  if (!warning || isTrial(command)) return false;
  const refusal = dateRefusal(processingDate, clock);
  if (!refusal) {
    if (command?.type !== END_OF_CYCLE.type) runtime.log.warn({ submission: id }, warning);
    return false;
  }
  const state = (await endsEmptyCycle(connection, submission)) ? "rejected" : "set-aside";
  await stopSubmission(connection, id, state, refusal);
  runtime.log.error({ submission: id, problem: refusal }, "refused for its date");
  await wake(runtime, "intake", "edit");
  return true;
}

/** A retry gives work a new cycle, so the old one's end is kept only for what was written in it. */
async function endsEmptyCycle(
  connection: Connection,
  { command, cycleId, system }: Submission,
): Promise<boolean> {
  if (command?.type !== END_OF_CYCLE.type) return false;
  const written = await select(
    connection,
    `select from pipeline.submission
     where cycle_id = $1 and system = $2 and (state = 'done' or tally is not null) limit 1`,
    [cycleId, system],
  );
  return written.length === 0;
}
