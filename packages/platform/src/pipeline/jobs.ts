import { select } from "../database.ts";
import type { Stage } from "../queues/index.ts";
import type { Runtime } from "../runtime.ts";
import { RUN_TO_ADVANCE } from "./runs.ts";
import { UNFINISHED } from "./submissions.ts";

export const STAGES: readonly Stage[] = ["intake", "edit", "update", "reports"];

/** The work that each stage has left, as its jobs. Postgres is the only record of it. */
const WORK_LEFT: Record<Stage, string> = {
  intake: `select id as submission from pipeline.submission where state = 'received' order by turn`,
  edit: `
    select s.id as submission, c.n as chunk
    from pipeline.submission s join pipeline.chunk c on c.submission_id = s.id
    where s.state = 'ready' and c.state = 'split' and not exists (
      select from pipeline.submission
      where ${UNFINISHED} and holds_edits and system = s.system and turn < s.turn)
    order by s.turn, c.n`,
  update: `
    select system from pipeline.position p
    where exists (select from pipeline.submission where state = 'ready' and system = p.system)
       or exists (select from pipeline.cycle where is_open)
       or exists (${RUN_TO_ADVANCE})`,
  reports: `
    select id as task from pipeline.task where state = 'waiting'
    union select task_id from pipeline.output where delivered_at is null
    order by 1`,
};

/** Adds a job for each piece of work that a stage has left. A job too many does no harm. */
export async function wake(runtime: Runtime, ...stages: Stage[]): Promise<void> {
  for (const stage of stages) await addJobs(runtime, stage, WORK_LEFT[stage]);
}

/** For one file alone. Were each file to wake all that waited, the jobs would grow as their square. */
export function wakeEditsOf(runtime: Runtime, submissionId: number): Promise<void> {
  const own = `select * from (${WORK_LEFT.edit}) waiting where submission = $1`;
  return addJobs(runtime, "edit", own, [submissionId]);
}

async function addJobs(runtime: Runtime, stage: Stage, work: string, values?: unknown[]) {
  try {
    const jobs = await select(runtime.db, `${work} limit 2000`, values);
    if (jobs.length > 0) await runtime.queues.add(stage, jobs);
  } catch (error) {
    runtime.faults.met("queues", error);
    runtime.log.warn({ stage, err: error }, "could not add jobs; the sweeper will");
  }
}
