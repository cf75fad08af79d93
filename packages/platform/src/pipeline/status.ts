import { type Queryable, select, selectOne } from "../database.ts";
import { WAITS_FOR_PERSON } from "../outbox/rulings.ts";
import type { Stage } from "../queues/index.ts";
import { publishedFaults, type RecurringFault } from "../recurring-faults.ts";
import { STAGES } from "./jobs.ts";
import { UNFINISHED } from "./submissions.ts";
import { residentWorkers } from "./workers.ts";

export interface PipelineStatus {
  readonly workers: Record<Stage, number>;
  readonly waiting: Record<Stage, number>;
  readonly oldestWaitingSeconds: number | null;
  readonly undelivered: number;
  readonly setAside: readonly {
    submission: number;
    what: string;
    problem: string;
    system: string | null;
  }[];
  readonly faults: readonly RecurringFault[];
  /** Why files are not reaching the outbox. */
  readonly outboxProblem: string | null;
}

const OLDEST_UNFINISHED = `select least(
  (select min(submitted_at) from pipeline.submission where ${UNFINISHED}),
  (select min(requested_at) from pipeline.task where state = 'waiting'))`;

/** The state of the work, from Postgres alone: the queues may be empty or down. */
export async function pipelineStatus(db: Queryable): Promise<PipelineStatus> {
  const alive = await residentWorkers(db);
  const { oldest, undelivered, ...waiting } = await selectOne<
    Record<Stage | "undelivered", number> & { oldest: number | null }
  >(
    db,
    `with unfinished as (
       select state, submitted_at, exists (select from pipeline.chunk where submission_id = s.id and state = 'split') as unedited
       from pipeline.submission s where ${UNFINISHED}),
     tasks as (select requested_at from pipeline.task where state = 'waiting')
     select count(*) filter (where state = 'received')::integer as intake,
            count(*) filter (where unedited)::integer as edit,
            count(*) filter (where state = 'ready' and not unedited)::integer as update,
            (select count(*) from tasks)::integer as reports,
            (select count(*) from pipeline.output where delivered_at is null)::integer as undelivered,
            extract(epoch from now() - least(min(submitted_at), (select min(requested_at) from tasks)))::integer as oldest
     from unfinished`,
  );
  const setAside = await select<PipelineStatus["setAside"][number]>(
    db,
    `select s.id as submission, coalesce(f.name, s.command->>'type') as what, s.problem, s.system
     from pipeline.submission s left join pipeline.file f on f.id = s.file_id where state = 'set-aside'
     union all
     select s.id, 'output (' || (request->>'type') || ')', t.problem, s.system
     from pipeline.task t join pipeline.submission s on s.id = t.submission_id where t.state = 'set-aside'
     order by 1`,
  );
  const [blocked] = await select<{ problem: string }>(
    db,
    "select problem from pipeline.output where delivered_at is null and not starts_with(problem, $1) order by id limit 1",
    [WAITS_FOR_PERSON],
  );
  const workers = Object.fromEntries(
    STAGES.map((stage) => [stage, alive.filter((worker) => worker.stage === stage).length]),
  );
  return {
    workers: workers as Record<Stage, number>,
    waiting,
    oldestWaitingSeconds: oldest,
    undelivered,
    setAside,
    faults: await publishedFaults(db, OLDEST_UNFINISHED),
    outboxProblem: blocked?.problem ?? null,
  };
}

/** Whether work has waited this long with nothing moving. A long file that is being posted is not stuck. */
export async function isStuck(db: Queryable, seconds: number): Promise<boolean> {
  const { stuck } = await selectOne<{ stuck: boolean }>(
    db,
    `with cutoff as (select now() - make_interval(secs => $1) as at)
     select exists (
              select from pipeline.submission waiting where ${UNFINISHED} and advanced_at < at and not exists (
                select from pipeline.submission where state <> 'received' and advanced_at >= at and advanced_at > submitted_at
                  and system = coalesce(waiting.system, system) and turn < waiting.turn))
         or exists (select from pipeline.task where state = 'waiting' and requested_at < at)
         or exists (select from pipeline.output where delivered_at is null and created_at < at) as stuck
     from cutoff`,
    [seconds],
  );
  return stuck;
}
