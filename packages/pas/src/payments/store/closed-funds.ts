import {
  LIVE_DAYS,
  type Queryable,
  select,
  selectOne,
  type Settings,
  type Submission,
  today,
  type Writing,
} from "@fundline/platform";
import { type Day, dayAt, daysBetween, fiscalYearOf, monthOf } from "@fundline/shared";
import { closingDate, hasClosed } from "../../tables/appropriations.ts";
import type { Tables } from "../../tables/tables.ts";

// Money leaves by the clock, whatever the processing date, and a fund may have closed between the two.
// Books that are replayed on past dates must go on paying, so the clock alone holds nothing.

function closedBetween(keys: Iterable<string>, { funds }: Tables, from: Day, to: Day): string[] {
  return [...keys].flatMap((key) => {
    const fund = funds.get(key);
    return fund && !hasClosed(fund, monthOf(from)) && hasClosed(fund, monthOf(to))
      ? `fund ${fund.name}, which closed on ${closingDate(fund)}`
      : [];
  });
}

/** Of a file that was asked for, by the clock, while one of its funds was still open. */
export async function closedSinceMade(
  db: Queryable,
  station: string,
  { id, turn }: Submission,
  tables: Tables,
  settings: Settings,
): Promise<string | undefined> {
  const sql = "select submitted_at as at from pipeline.submission where id = $1";
  const made = dayAt((await selectOne<{ at: Date }>(db, sql, [id])).at, settings.timeZone);
  const now = today(settings);
  if (fiscalYearOf(made) >= fiscalYearOf(now)) return undefined;
  const funds = await select<{ fund: string }>(
    db,
    "select distinct fund from pas.schedule_item where turn = $1 and station = $2 and schedule <> '' order by 1",
    [turn, station],
  );
  const keys = funds.map(({ fund }) => fund);
  const closed = closedBetween(keys, tables, made, now);
  return closed.length > 0
    ? `it was made on ${made}, and pays from ${closed.join(", and ")}`
    : undefined;
}

/** Today, if a run is dated in a past fiscal year in which some run was made on its own day: such books are no replay. */
export async function lateOn({ tx, submission, settings }: Writing): Promise<Day | undefined> {
  const [now, year] = [today(settings), fiscalYearOf(submission.processingDate)];
  if (year >= fiscalYearOf(now)) return undefined;
  const runs = await select<{ day: Day; at: Date }>(
    tx,
    `select processing_date as day, submitted_at as at from pas.payment_mark join pipeline.submission using (turn)
     where abs(processing_date - submitted_at::date) <= 2`,
  );
  const areLive = runs.some(
    ({ day, at }) => fiscalYearOf(day) === year && dayAt(at, settings.timeZone) === day,
  );
  return areLive ? now : undefined;
}

/** Warnings for a run of the last few weeks that paid from these funds. */
export function closedSinceRun(
  { submission: { processingDate }, settings }: Writing,
  keys: Iterable<string>,
  tables: Tables,
): string[] {
  const now = today(settings);
  if (daysBetween(processingDate, now) > LIVE_DAYS) return [];
  return closedBetween(keys, tables, processingDate, now).map(
    (fund) =>
      `this run pays from ${fund}, and today is ${now}. Unless these books are being replayed, keep its file from Treasury`,
  );
}
