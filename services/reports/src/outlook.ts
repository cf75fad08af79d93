import type { RunOrders } from "@fundline/platform";
import { addDays, type Day, fiscalYearOf, type TableRow } from "@fundline/shared";
import { ordersIn } from "./routines-table.ts";
import { type ClosedDays, type Minute, type Slot, slotsAfter } from "./timetable.ts";

/** A routine's row from one change of the table until the next. */
export interface Version {
  readonly revision: number;
  readonly changedAt: Minute;
  readonly row: TableRow;
}

/** How far master control has followed a routine. */
interface Position {
  readonly checkedThrough: Minute;
  /** The last change to the routine that it has seen. */
  readonly revision: number;
}

export interface Bookmark extends Position {
  /** While the clock is behind `checkedThrough`: when that was found, and how far it has come again. */
  readonly behind?: Position & { readonly since: Minute };
}

/** All that decides when a routine runs, but the clock. */
export interface Schedule {
  /** Oldest first. The first is the built-in row, at revision 0. */
  readonly versions: readonly [Version, ...Version[]];
  readonly closedDays: ClosedDays;
  /** None until master control first starts. */
  readonly bookmark?: Bookmark;
  /** The periods that have had a scheduled run, and whether any was final. */
  readonly made: ReadonlyMap<string, boolean>;
  /** The day on which the books began. */
  readonly begun?: Day;
}

export interface PlannedRun extends Slot {
  readonly orders: RunOrders;
}

export interface Outlook {
  /** The runs whose time has come, oldest first. */
  readonly due: readonly PlannedRun[];
  /** The first whose time has not. None if the routine is off. */
  readonly next?: PlannedRun;
  /** False while a clock that went back is not yet believed, so that what is due must wait. */
  readonly ready: boolean;
  /** What to keep once the runs that are ready have been started. */
  readonly bookmark: Bookmark;
}

/** Clocks go back an hour each autumn, which is no fault. */
const MOST_MINUTES_BACK = 61;

/** Longer than the pause between ticks, so that a host whose clock is right ends another's claim to be. */
const MINUTES_TO_BELIEVE = 2;

const minutesBetween = (earlier: Minute, later: Minute) =>
  (Date.parse(`${later}Z`) - Date.parse(`${earlier}Z`)) / 60_000;

const latest = (...minutes: Minute[]) => minutes.reduce((a, b) => (a > b ? a : b));

const eveOf = (day: Day): Minute => `${addDays(day, -1)} 23:59`;

export function isBehind(now: Minute, checkedThrough: Minute): boolean {
  return minutesBetween(now, checkedThrough) > MOST_MINUTES_BACK;
}

/** What a routine owes and what it will do next. Master control makes these runs, and `runs` shows them. */
export function outlookOf(schedule: Schedule, now: Minute): Outlook {
  const { revision, row } = schedule.versions.at(-1) ?? schedule.versions[0];
  const kept = schedule.bookmark ?? { checkedThrough: now, revision };
  const behind = behindAt(kept, { checkedThrough: now, revision });
  const ready = !behind || minutesBetween(behind.since, now) >= MINUTES_TO_BELIEVE;
  const movedOn = (from: Position) => ({
    revision,
    checkedThrough: latest(from.checkedThrough, now),
  });
  const bookmark = ready
    ? { ...movedOn(kept), behind: behind && { ...behind, ...movedOn(behind) } }
    : { ...kept, behind };

  const due: PlannedRun[] = [];
  const made = new Map(schedule.made);
  for (const run of row.scheduled === "yes" ? runsAhead(schedule, { ...kept, behind }, now) : []) {
    const orders = safestOf(run.orders, ordersIn(row));
    // A final run uses its period up. A trial only stands for other trials.
    if (made.get(run.period) || (made.has(run.period) && !orders.final)) continue;
    if (run.at > now) return { due, next: { ...run, orders }, ready, bookmark };
    due.push({ ...run, orders: withinItsYear(orders, run.day, now) });
    made.set(run.period, orders.final);
  }
  return { due, ready, bookmark };
}

/** A missed run does no more than was ordered for it then, and no more than is ordered now. */
function safestOf(then: RunOrders, now: RunOrders): RunOrders {
  const omit = [...new Set([...then.omit, ...now.omit])];
  return { ...now, month: then.month, final: then.final && now.final, omit };
}

/** Payments leave today, whatever day their run is for, and a fund may have closed with that day's year. */
function withinItsYear(orders: RunOrders, day: Day, now: Minute): RunOrders {
  return orders.routine === "daily" && fiscalYearOf(day) < fiscalYearOf(now.slice(0, 10))
    ? { ...orders, omit: [...new Set([...orders.omit, "payments"])] }
    : orders;
}

function behindAt({ checkedThrough, behind }: Bookmark, present: Position): Bookmark["behind"] {
  const now = present.checkedThrough;
  if (now >= checkedThrough) return undefined;
  if (behind && behind.since <= now) return behind;
  return isBehind(now, checkedThrough) ? { ...present, since: now } : undefined;
}

/** The slots past the bookmark. A clock that ran fast has had those of days to come, so they come round again. */
function* runsAhead(schedule: Schedule, bookmark: Bookmark, now: Minute): Iterable<PlannedRun> {
  const { checkedThrough, revision, behind } = bookmark;
  if (!behind) return yield* runsAfter(schedule, revision, checkedThrough, now);
  // A clock that is earlier than the books themselves is the one that is wrong.
  const today = now.slice(0, 10);
  const start = latest(behind.checkedThrough, eveOf(today), eveOf(schedule.begun ?? today));
  for (const run of runsAfter(schedule, behind.revision, start, now)) {
    if (run.at > checkedThrough) yield run;
    else if (run.at < checkedThrough)
      yield { ...run, period: `${run.period}, after the clock went back to ${behind.since}` };
  }
}

/** Each slot by the row that was in force at its time, whether or not a worker was there to see it. */
function* runsAfter(
  { versions, closedDays }: Schedule,
  seen: number,
  start: Minute,
  now: Minute,
): Iterable<PlannedRun> {
  const inForce = versions.slice(versions.findLastIndex(({ revision }) => revision <= seen));
  let after = start;
  for (const [at, { row }] of inForce.entries()) {
    // Whatever the clock said at a change, it was made after the last look and before this one.
    const changedAt = inForce[at + 1]?.changedAt;
    const until = changedAt && latest(after, changedAt < now ? changedAt : now);
    for (const slot of row.scheduled === "yes" ? slotsAfter(row, after, closedDays) : []) {
      if (until && slot.at > until) break;
      yield { ...slot, orders: { ...ordersIn(row), month: slot.month } };
    }
    after = until ?? after;
  }
}
