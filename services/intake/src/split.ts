import {
  attempt,
  type Connection,
  findSubmission,
  inTransaction,
  pack,
  type Runtime,
  selectOne,
  type Service,
  stopSubmission,
  storedBytes,
  type Submission,
  type System,
  wake,
  wakeEditsOf,
  withClaim,
} from "@fundline/platform";
import { storable, UnreadableInput } from "@fundline/shared";
import { z } from "zod";
import { meantFor } from "./confidential.ts";
import { noTransactions, recognise } from "./recognise.ts";
import { describeUnended } from "./unfinished.ts";

const intakeJob = z.object({ submission: z.int() });

/** Recognises a stored file and cuts it into chunks: all of it, or none if any is unreadable. */
export const intakeService: Service = {
  stage: "intake",
  concurrency: 2,
  async handle(runtime, job) {
    const { submission: id } = intakeJob.parse(job);
    const claim = `intake ${id}` as const;
    await withClaim(runtime, claim, async (connection) => {
      const submission = await findSubmission(connection, id);
      if (submission?.state !== "received") return;
      await attempt(
        runtime,
        connection,
        claim,
        () => splitOrReject(runtime, connection, submission),
        (db, problem) => stopSubmission(db, id, "set-aside", problem),
      );
      await wakeEditsOf(runtime, id);
      await wake(runtime, "update");
    });
  },
};

async function splitOrReject(
  runtime: Runtime,
  connection: Connection,
  submission: Submission,
): Promise<void> {
  const log = runtime.log.child({ submission: submission.id, file: submission.fileName });
  let reader: System | undefined;
  try {
    const { unended, ...taken } = await inTransaction(connection, () =>
      split(runtime, connection, submission, (system) => (reader = system)),
    );
    log.info(taken, "took in a file");
    // A command that waits for its file says this itself.
    if (unended && submission.submittedBy === "inbox") log.warn(describeUnended(unended));
  } catch (error) {
    if (!(error instanceof UnreadableInput)) throw error;
    const bytes = storedBytes(connection, "file", submission.fileId ?? 0);
    await connection.query("update pipeline.submission set meant_for = $2 where id = $1", [
      submission.id,
      await meantFor(runtime.systems, bytes, reader),
    ]);
    await stopSubmission(connection, submission.id, "rejected", error.message);
    log.info("rejected a file that could not be read");
  }
}

async function split(
  { systems }: Runtime,
  tx: Connection,
  { id, fileId, office, barredFrom }: Submission,
  onReading: (reader: System | undefined) => void,
) {
  const { afterLine } = await selectOne<{ afterLine: number }>(
    tx,
    'select after_line as "afterLine" from pipeline.file where id = $1',
    [fileId],
  );
  const { system, chunks, unread, unendedLine } = await recognise(
    systems,
    storedBytes(tx, "file", fileId ?? 0),
    afterLine,
    onReading,
  );
  if (barredFrom?.includes(system.name) || (office && !system.holdsToOffice)) {
    throw new UnreadableInput(
      `it is for ${system.name.toUpperCase()}, which its sender may not send files to`,
    );
  }
  let n = 0;
  let records = 0;
  for await (const chunk of chunks) {
    records += chunk.records;
    await tx.query(
      "insert into pipeline.chunk (submission_id, n, records, body) values ($1, $2, $3, $4)",
      [id, ++n, chunk.records, await pack(chunk.body)],
    );
  }
  // All that was added to a file may be its totals row.
  if (records === 0 && afterLine === 0) throw noTransactions(unread);
  await tx.query(
    "update pipeline.submission set system = $2, unread = $3, unended_line = $4, state = 'ready', advanced_at = now() where id = $1",
    [id, system.name, unread.map(storable), unendedLine()],
  );
  return { system: system.name, records, unread: unread.length, unended: unendedLine() };
}
