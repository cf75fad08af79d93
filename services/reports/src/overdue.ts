import { type Queryable, select, selectOne, type Storage, UNFINISHED } from "@fundline/platform";
import { readOutlooks } from "./schedules.ts";
import { type Minute, minuteAt } from "./timetable.ts";

const secondsAt = (minute: Minute) => Date.parse(`${minute.replace(" ", "T")}Z`) / 1000;

/** For each routine, how long its oldest scheduled run has been due and is not finished, or 0. */
export async function overdueRoutines(
  { db, settings }: Pick<Storage, "db" | "settings">,
  now: Date,
): Promise<Map<string, number>> {
  const unfinished = await select<{ routine: string; seconds: number }>(
    db,
    `select routine, extract(epoch from now() - min(started_at))::integer as seconds
     from pipeline.run r join pipeline.cycle c on c.id = r.cycle_id
     where period is not null and (steps_left <> '{}' or cycle_id in (
       select cycle_id from pipeline.submission where ${UNFINISHED} or state = 'set-aside'))
     group by routine`,
  );
  const clock = secondsAt(minuteAt(now, settings.timeZone));
  return new Map(
    (await readOutlooks(db, settings, now)).map(({ routine, due }) => [
      routine,
      Math.max(
        unfinished.find((run) => run.routine === routine)?.seconds ?? 0,
        ...due.map(({ at }) => clock - secondsAt(at)),
      ),
    ]),
  );
}

/** How long ago the payments were scheduled whose file is not in the outbox, made or not, or 0. */
export async function undeliveredPaymentSeconds(db: Queryable): Promise<number> {
  const { seconds } = await selectOne<{ seconds: number }>(
    db,
    `select coalesce(ceil(extract(epoch from now() - min(requested_at))), 0)::integer as seconds from pipeline.task
     where (state <> 'done' and request->>'type' = 'payment-file')
        or id in (select task_id from pipeline.output where permanent and delivered_at is null)`,
  );
  return seconds;
}
