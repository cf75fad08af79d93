import { type Queryable, select, selectOne, type Settings } from "@fundline/platform";
import type { TableRow } from "@fundline/shared";
import { type Minute, minuteAt, type Slot, slotsOf } from "./timetable.ts";

// A clock that ran fast has had the routines of days that are still to come.

/** Clocks go back an hour each autumn, which is no fault. */
const MOST_MINUTES_BACK = 61;

function minutesBetween(earlier: Minute, later: Minute): number {
  return (Date.parse(`${later}Z`) - Date.parse(`${earlier}Z`)) / 60_000;
}

function isBehind(minute: Minute, checkedThrough: Minute): boolean {
  return minutesBetween(minute, checkedThrough) > MOST_MINUTES_BACK;
}

/** Longer than the pause between ticks, so that a host whose clock is right ends another's claim to be. */
const MINUTES_TO_BELIEVE = 2;

/** Today's slots that come round a second time. Undefined unless the clock is behind where it has been. */
export async function slotsAgain(
  tx: Queryable,
  row: TableRow,
  minute: Minute,
  checkedThrough: Minute,
): Promise<Slot[] | undefined> {
  const { since, begun } = await selectOne<{ since: Minute | null; begun: boolean }>(
    tx,
    `update pipeline.schedule set behind_since = case when $3 then least(behind_since, $2::text) when $4 then behind_since end
     where routine = $1
     returning behind_since as since,
               least(first_seen::date, (select min(started_at)::date - 1 from pipeline.cycle)) <= $2::text::date as begun`,
    [row.routine, minute, isBehind(minute, checkedThrough), minute < checkedThrough],
  );
  if (since === null) return undefined;
  if (row.scheduled !== "yes") return [];
  // A clock that is earlier than the books themselves is the one that is wrong.
  if (!begun || minutesBetween(since, minute) < MINUTES_TO_BELIEVE) return [];
  const today = minute.slice(0, 10);
  return [...slotsOf(row, today, today)]
    .filter(({ at }) => at > since)
    .map((slot) => ({ ...slot, period: `${slot.period}, after the clock went back to ${since}` }));
}

/** Undefined unless the timetable has been ahead of what the clock says now. */
export async function clockWarning(db: Queryable, { timeZone }: Settings, now = new Date()) {
  const minute = minuteAt(now, timeZone);
  const [latest] = await select<{ through: Minute }>(
    db,
    "select checked_through as through from pipeline.schedule order by 1 desc limit 1",
  );
  return latest && isBehind(minute, latest.through)
    ? `the clock says ${minute}, and it has said ${latest.through}. If it is wrong now, put it right: no routine runs on a day before the books began. ` +
        "If it was wrong then, routines ran early, under dates to come: each runs again on its own day, but is not made up after that day"
    : undefined;
}
