import { type Queryable, select } from "@fundline/platform";

export const PHASES = [
  "intake",
  "edit",
  "posting",
  "payment run",
  "close",
  "weekly run",
  "reports",
] as const;

export type Phase = (typeof PHASES)[number];

/** A piece of work that a worker has begun and not finished. */
export interface Sighting {
  readonly worker: string;
  readonly claim: string;
  readonly startedAt: string;
  readonly phase: Phase;
}

export function workInHand(db: Queryable): Promise<Sighting[]> {
  return select(
    db,
    `select application_name as worker, claim, started_at::text as "startedAt",
            case when t.request->>'type' = 'payment-file' then 'payment run'
                 when stage <> 'update' then stage
                 when s.command->>'routine' = 'daily' then 'payment run'
                 when s.command->>'routine' = 'weekly' then 'weekly run'
                 when s.command->>'routine' like '%-end' then 'close'
                 else 'posting' end as phase
     from pipeline.attempt join pg_stat_activity on pid = backend and backend_start < started_at
     cross join split_part(claim, ' ', 1) stage cross join split_part(claim, ' ', 2) number
     left join pipeline.submission s on stage = 'update' and s.id = number::integer
     left join pipeline.task t on stage = 'reports' and t.id = number::integer
     where xact_start is not null or stage = 'edit'`,
  );
}
