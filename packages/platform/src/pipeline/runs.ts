import type { Day, Month, ReportFormat } from "@fundline/shared";
import { recordEvent } from "../audit.ts";
import { type Connection, type Queryable, select, selectOne } from "../database.ts";
import { type Routine, type Step, STEPS } from "../routines.ts";
import type { Command, Sender, System } from "../system.ts";
import { closeOpenCycle, startCycle } from "./cycles.ts";
import { enter, lockTurns, UNFINISHED } from "./submissions.ts";

/** What an operator chose for a run. */
export interface RunOrders {
  readonly routine: Routine;
  /** A trial produces its reports and changes nothing. */
  readonly final: boolean;
  /** The month that a close is meant for. If another is open, a final close is refused. */
  readonly month?: Month;
  readonly omit: readonly string[];
  /** Report ids; `+ID` and `-ID` add to and take from the usual ones. */
  readonly reports: readonly string[];
  readonly formats: readonly ReportFormat[];
}

export interface RoutineCommand extends Command, RunOrders {
  readonly type: "routine";
  readonly run: number;
  readonly step: Step;
}

/** What a system's step of a routine came to. */
export interface RoutineResult {
  readonly refusal?: string;
  readonly notes: readonly string[];
  readonly warnings?: readonly string[];
}

export function isClose(routine: Routine): boolean {
  return routine === "month-end" || routine === "year-end";
}

export function isTrial(command: Command | null): boolean {
  return command?.type === "routine" && !(command as RoutineCommand).final;
}

/** The folder in the outbox that takes a run's reports. */
export function runFolder({ routine, run, final }: RoutineCommand): string {
  return `${routine}-${run}${final ? "" : "-trial"}`;
}

/** The ids of the reports that a run is to make, of those that one system has. */
export function chosenReports(
  { reports, omit }: RunOrders,
  usual: readonly string[],
  known: readonly string[],
): string[] {
  if (omit.includes("reports")) return [];
  const listed = reports.filter((id) => !/^[+-]/.test(id));
  return known.filter(
    (id) =>
      ((listed.length > 0 ? listed : usual).includes(id) || reports.includes(`+${id}`)) &&
      !reports.includes(`-${id}`),
  );
}

/** Starts a run and gives its cycle. Only a scheduled run has a period. */
export async function submitRun(
  tx: Connection,
  systems: readonly System[],
  sender: Sender,
  orders: RunOrders,
  period?: string,
): Promise<number> {
  await lockTurns(tx);
  const cycleId = await startCycle(tx, sender, false);
  const { id } = await selectOne<{ id: number }>(
    tx,
    `insert into pipeline.run (id, routine, period, cycle_id, orders, submitted_by, steps_left)
     values ((select coalesce(max(id), 0) + 1 from pipeline.run), $1, $2, $3, $4, $5, $6) returning id`,
    [
      orders.routine,
      period,
      cycleId,
      JSON.stringify(orders),
      sender.submittedBy,
      STEPS.filter((step) => takingPart(systems, orders, step).length > 0),
    ],
  );
  await recordEvent(tx, {
    user: sender.submittedBy,
    action: "run",
    subject: orders.routine,
    details: `run ${id}, ${orders.final ? "final" : "trial"}, on ${sender.processingDate}`,
  });
  await advanceRuns(tx, systems);
  return cycleId;
}

function takingPart(systems: readonly System[], { routine }: RunOrders, step: Step): System[] {
  return systems.filter(({ routines }) => routines?.[routine]?.steps.includes(step));
}

/** The oldest unfinished run, once its last step is done. Runs never overlap, so those that catch up keep their order. */
export const RUN_TO_ADVANCE = `
  select r.* from (select * from pipeline.run where steps_left <> '{}' order by id limit 1) r
  where not exists (
    select from pipeline.submission s join pipeline.run earlier using (cycle_id)
    where s.${UNFINISHED} and earlier.id <= r.id)`;

/** Submits the next step of a run, if one is due. */
export async function advanceRuns(tx: Connection, systems: readonly System[]): Promise<void> {
  await lockTurns(tx);
  const [run] = await select<{
    id: number;
    cycle_id: number;
    orders: RunOrders;
    submitted_by: string;
    steps_left: Step[];
    processing_date: Day;
  }>(
    tx,
    `select due.*, c.processing_date from (${RUN_TO_ADVANCE}) due join pipeline.cycle c on c.id = due.cycle_id`,
  );
  const [step, ...later] = run?.steps_left ?? [];
  if (!run || !step) return;
  await closeOpenCycle(tx);
  const command: RoutineCommand = { ...run.orders, type: "routine", run: run.id, step };
  const sender = { processingDate: run.processing_date, submittedBy: run.submitted_by };
  for (const { name } of takingPart(systems, run.orders, step))
    await enter(tx, sender, run.cycle_id, { system: name, command });
  await tx.query("update pipeline.run set steps_left = $2 where id = $1", [run.id, later]);
}

export interface RunRecord {
  readonly run: number;
  readonly routine: Routine;
  readonly period: string | null;
  readonly final: boolean;
  readonly processingDate: Day;
  readonly startedAt: Date;
  readonly submittedBy: string;
  readonly state: "running" | "set-aside" | "refused" | "done";
  readonly results: readonly RoutineResult[];
  /** Whether some of its files are still being made. */
  readonly outputsDue: boolean;
}

/** The latest runs, newest first. */
export function runHistory(
  db: Queryable,
  limit: number,
  only: { id?: number; cycle_id?: number } = {},
): Promise<RunRecord[]> {
  return select(
    db,
    `select r.id as run, routine, period, (orders->>'final')::boolean as final, c.processing_date as "processingDate",
            c.started_at as "startedAt", r.submitted_by as "submittedBy", coalesce(results, '[]') as results,
            case when steps_left <> '{}' or running then 'running' when stopped then 'set-aside'
                 when refused then 'refused' else 'done' end as state,
            exists (select from pipeline.task t join pipeline.submission s on s.id = t.submission_id
                    where t.state = 'waiting' and s.cycle_id = r.cycle_id) as "outputsDue"
     from pipeline.run r join pipeline.cycle c on c.id = r.cycle_id, lateral (
       select bool_or(${UNFINISHED}) as running, bool_or(state = 'set-aside') as stopped,
              bool_or(result->>'refusal' is not null) as refused,
              json_agg(result order by turn) filter (where result->'notes' is not null) as results
       from pipeline.submission where cycle_id = r.cycle_id) steps
     where r.id = coalesce($2, r.id) and r.cycle_id = coalesce($3, r.cycle_id) order by r.id desc limit $1`,
    [limit, only.id, only.cycle_id],
  );
}
