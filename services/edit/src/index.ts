import {
  attempt,
  type Connection,
  findSubmission,
  pack,
  type Runtime,
  select,
  type Service,
  stopSubmission,
  type Submission,
  systemNamed,
  unpack,
  wake,
  withClaim,
} from "@fundline/platform";
import { z } from "zod";

const editJob = z.object({ submission: z.int(), chunk: z.int() });

/** Checks one chunk against its layouts and tables. It reads no balances, so many can run at once. */
export const editService: Service = {
  stage: "edit",
  concurrency: 2,
  async handle(runtime, job) {
    const { submission: id, chunk: n } = editJob.parse(job);
    const claim = `edit ${id} ${n}` as const;
    await withClaim(runtime, claim, async (connection) => {
      const submission = await findSubmission(connection, id);
      const body = submission?.state === "ready" && (await editableBody(connection, submission, n));
      if (!submission || !body) return;
      await attempt(
        runtime,
        connection,
        claim,
        () => edit(runtime, connection, submission, n, body),
        (db, problem) => stopSubmission(db, id, "set-aside", problem),
      );
      const left = await select(
        connection,
        "select from pipeline.chunk where submission_id = $1 and state = 'split' limit 1",
        [id],
      );
      if (left.length === 0) await wake(runtime, "update");
    });
  },
};

/** A chunk waits for the table changes ahead of it, so that it meets the tables the writer will. */
async function editableBody(connection: Connection, { id, system, turn }: Submission, n: number) {
  const [chunk] = await select<{ body: Buffer }>(
    connection,
    `select body from pipeline.chunk
     where submission_id = $1 and n = $2 and state = 'split' and not exists (
       select from pipeline.submission where state = 'ready' and holds_edits and system = $3 and turn < $4)`,
    [id, n, system, turn],
  );
  return chunk?.body;
}

async function edit(
  runtime: Runtime,
  connection: Connection,
  submission: Submission,
  n: number,
  body: Buffer,
): Promise<void> {
  const editor = await systemNamed(runtime, submission.system).editor(connection, submission);
  const { findings, summary } = editor.edit(await unpack(body));
  await connection.query(
    "update pipeline.chunk set state = 'edited', findings = $3, summary = $4 where submission_id = $1 and n = $2",
    [submission.id, n, await pack(findings), JSON.stringify(summary)],
  );
  runtime.log.debug({ submission: submission.id, chunk: n }, "edited a chunk");
}
