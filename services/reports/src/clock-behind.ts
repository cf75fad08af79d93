import { type Queryable, select, type Settings } from "@fundline/platform";
import { isBehind } from "./outlook.ts";
import { type Minute, minuteAt } from "./timetable.ts";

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
