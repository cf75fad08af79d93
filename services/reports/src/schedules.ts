import {
  loadTables,
  type Queryable,
  type Routine,
  ROUTINES,
  select,
  type Settings,
  tableHistory,
} from "@fundline/platform";
import type { Day } from "@fundline/shared";
import { CLOSED_DAYS } from "./closed-days-table.ts";
import { type Bookmark, type Outlook, outlookOf, type Schedule } from "./outlook.ts";
import { ordersIn, routinesTable } from "./routines-table.ts";
import { minuteAt } from "./timetable.ts";

/** Its rows are only read here, so it needs no systems to check them against. */
const ROUTINES_TABLE = routinesTable([]);

export interface RoutineOutlook extends Outlook {
  readonly routine: Routine;
  /** Whether the next run is final; for a routine that is off, whether it would be. */
  readonly final: boolean;
  /** Whether master control has ever followed it. */
  readonly started: boolean;
}

/** Each routine's outlook, from the books as they stand. */
export async function readOutlooks(
  db: Queryable,
  { timeZone }: Pick<Settings, "timeZone">,
  instant = new Date(),
): Promise<RoutineOutlook[]> {
  const changes = await tableHistory(db, ROUTINES_TABLE);
  const closed = (await loadTables(db, [CLOSED_DAYS]))[CLOSED_DAYS.name] ?? [];
  const closedDays = new Set(closed.flatMap(({ date }) => date ?? []));
  const bookmarks = await select<BookmarkRow>(
    db,
    `select routine, checked_through as "checkedThrough", revision, behind,
            least(first_seen::date, (select min(started_at)::date - 1 from pipeline.cycle)) as begun
     from pipeline.schedule`,
  );
  const runs = await select<{ routine: Routine; period: string; final: boolean }>(
    db,
    `select routine, period, bool_or((orders->>'final')::boolean) as final
     from pipeline.run where period is not null group by 1, 2`,
  );

  return ROUTINES.map((routine) => {
    const builtIn = ROUTINES_TABLE.defaults?.find((row) => row.routine === routine) ?? { routine };
    const later = changes
      .filter(({ key }) => key === routine)
      .map(({ revision, changedAt, row }) => ({
        revision,
        changedAt: minuteAt(changedAt, timeZone),
        row: row ?? { routine },
      }));
    const kept = bookmarks.find((row) => row.routine === routine);
    const own = runs.filter((run) => run.routine === routine);
    const schedule: Schedule = {
      versions: [{ revision: 0, changedAt: "", row: builtIn }, ...later],
      closedDays,
      bookmark: kept && { ...kept, behind: kept.behind ?? undefined },
      made: new Map(own.map(({ period, final }) => [period, final])),
      begun: kept?.begun,
    };
    const { final } = ordersIn(later.at(-1)?.row ?? builtIn);
    const outlook = outlookOf(schedule, minuteAt(instant, timeZone));
    return { ...outlook, routine, final, started: kept !== undefined };
  });
}

interface BookmarkRow extends Omit<Bookmark, "behind"> {
  readonly routine: Routine;
  readonly behind: Bookmark["behind"] | null;
  readonly begun: Day;
}

export async function keepBookmark(
  tx: Queryable,
  routine: Routine,
  { checkedThrough, revision, behind }: Bookmark,
): Promise<void> {
  await tx.query(
    `insert into pipeline.schedule (routine, first_seen, checked_through, revision, behind)
     values ($1, $2, $2, $3, $4)
     on conflict (routine) do update set checked_through = $2, revision = $3, behind = $4`,
    [routine, checkedThrough, revision, behind],
  );
}
