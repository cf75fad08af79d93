import {
  attempt,
  type Connection,
  findSubmission,
  inTransaction,
  type Output,
  type Runtime,
  select,
  selectOne,
  type Service,
  storeBytes,
  systemNamed,
  withClaim,
} from "@fundline/platform";
import { type Cells, csvRows } from "@fundline/shared";
import { z } from "zod";
import { deliver, outboxPath } from "./outbox.ts";

const reportsJob = z.object({ task: z.int() });

interface Task {
  readonly id: number;
  readonly submissionId: number;
  readonly request: unknown;
}

/** Makes a task's files, keeps them in Postgres, and then copies them to the outbox. */
export const reportsService: Service = {
  stage: "reports",
  concurrency: 2,
  async handle(runtime, job) {
    const { task: id } = reportsJob.parse(job);
    const claim = `reports ${id}`;
    await withClaim(runtime, claim, async (connection) => {
      const [task] = await select<Task>(
        connection,
        `select id, submission_id as "submissionId", request from pipeline.task where id = $1 and state = 'waiting'`,
        [id],
      );
      if (task) {
        await attempt(
          runtime,
          connection,
          claim,
          () =>
            inTransaction(
              connection,
              () => produce(runtime, connection, task),
              "isolation level repeatable read",
            ),
          (db, problem) =>
            db.query("update pipeline.task set state = 'set-aside', problem = $2 where id = $1", [
              id,
              problem,
            ]),
        );
      }
      await deliver(runtime, connection, id);
    });
  },
};

async function produce(runtime: Runtime, tx: Connection, task: Task): Promise<void> {
  const submission = await findSubmission(tx, task.submissionId);
  if (!submission) throw new Error(`task ${task.id} has no submission`);
  const keep = async ({ path, content, permanent = false }: Output) => {
    const sql =
      "insert into pipeline.output (task_id, path, permanent) values ($1, $2, $3) returning id";
    const { id } = await selectOne<{ id: number }>(tx, sql, [task.id, outboxPath(path), permanent]);
    return storeBytes(tx, "output", id, content);
  };
  const system = systemNamed(runtime, submission.system);
  const manifests = new Map<string, Cells[]>();
  for await (const output of system.produce(tx, task.request, submission)) {
    const { sha256, size } = await keep(output);
    if (output.title === undefined) continue;
    const folder = outboxPath(output.path.slice(0, -1));
    manifests.set(folder, [
      ...(manifests.get(folder) ?? []),
      { file: outboxPath(output.path.slice(-1)), title: output.title, bytes: size, sha256 },
    ]);
  }
  // A manifest is delivered after the files that it lists, so its arrival says that they are all there.
  for (const [folder, files] of manifests) {
    await keep({
      path: [...folder.split("/"), `manifest-${system.name}.csv`],
      content: csvRows(["file", "title", "bytes", "sha256"], [files]),
    });
  }
  await tx.query("update pipeline.task set state = 'done' where id = $1", [task.id]);
  runtime.log.info({ task: task.id, submission: submission.id }, "made a task's outputs");
}
