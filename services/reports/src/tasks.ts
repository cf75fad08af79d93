import {
  attempt,
  type Connection,
  findSubmission,
  inTransaction,
  type Runtime,
  select,
  type Service,
  systemNamed,
  withClaim,
} from "@fundline/platform";
import { z } from "zod";
import { keepOutputs } from "./keep.ts";
import { deliver } from "./outbox.ts";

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
    const claim = `reports ${id}` as const;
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
  const system = systemNamed(runtime, submission.system);
  await keepOutputs(tx, task.id, system.name, system.produce(tx, task.request, submission));
  await tx.query("update pipeline.task set state = 'done' where id = $1", [task.id]);
  runtime.log.info({ task: task.id, submission: submission.id }, "made a task's outputs");
}
