import { type Queryable, selectOne } from "@fundline/platform";

export function status(db: Queryable): Promise<Record<string, number>> {
  return selectOne(
    db,
    `select count(*)::integer as cases, count(*) filter (where not reportable)::integer as "notReportable",
            (select count(*) from ccrs.staged)::integer as "waitingForWeeklyRun"
     from ccrs.master`,
  );
}
