import {
  type Connection,
  type OutcomePage,
  type Queryable,
  select,
  selectPages,
} from "@fundline/platform";
import type { Day } from "@fundline/shared";
import type { Fields } from "../input/fields.ts";
import { type Handled, toOutcome } from "../rules/outcome.ts";
import type { Disposition } from "../rules/update.ts";
import type { Holding } from "./master.ts";

/** How many of a run's transactions of one kind met one end. */
export interface Activity {
  readonly form: string;
  readonly region: string;
  readonly action: string;
  readonly disposition: Disposition;
  readonly inError: boolean;
  readonly count: number;
}

export interface Run {
  readonly id: number;
  readonly processingDate: Day;
  readonly startedAt: Date;
  readonly final: boolean;
  readonly before: readonly Holding[];
  readonly after: readonly Holding[];
  readonly activity: readonly Activity[];
}

const TROUBLED = "(findings is not null or errors is not null)";

/** The run with this number, or else the last final one up to a date. */
export async function findRun(
  db: Queryable,
  { id, asOf }: { id?: number; asOf?: Day },
): Promise<Run | undefined> {
  const [run] = await select<Omit<Run, "activity">>(
    db,
    `select id, processing_date as "processingDate", started_at as "startedAt", final, before, after
     from ccrs.run r join ccrs.census c on c.run_id = r.id
     where coalesce(id = $1, final and processing_date <= coalesce($2, processing_date)) order by id desc limit 1`,
    [id, asOf],
  );
  if (!run) return undefined;
  const activity = await select<Activity>(
    db,
    `select form, region, action, disposition, ${TROUBLED} as "inError", count(*)::integer
     from ccrs.transaction where run_id = $1 group by 1, 2, 3, 4, 5`,
    [run.id],
  );
  return { ...run, activity };
}

const HANDLED = `f.name as file, line, form, file_number as "fileNumber", action, disposition, findings, errors`;

const WITH_FILES = `ccrs.transaction t
  left join pipeline.submission s on s.id = t.submission_id left join pipeline.file f on f.id = s.file_id`;

export interface ListedTransaction extends Omit<Handled, "file" | "line"> {
  /** A re-edit has neither. */
  readonly file: string | null;
  readonly line: number | null;
  readonly fields: Fields;
  readonly replaced: Fields | null;
}

const LISTED = {
  A: `disposition = 'accepted' and not ${TROUBLED}`,
  B: `disposition = 'accepted' and ${TROUBLED}`,
  C: "disposition <> 'accepted'",
};

/** One listing's transactions, in the order in which the run took them. */
export function listedTransactions(
  tx: Connection,
  run: number,
  listing: keyof typeof LISTED,
  form: string,
  region: string | undefined,
): AsyncIterable<ListedTransaction[]> {
  return selectPages(
    tx,
    `select ${HANDLED}, fields, replaced from ${WITH_FILES}
     where run_id = $1 and form = $2 and ($3::text is null or region = $3) and ${LISTED[listing]} order by t.id`,
    [run, form, region],
  );
}

/** What became of a file's transactions, or of all that a command ran, in input order. */
export async function* outcomes(
  tx: Connection,
  submissionId: number,
  only?: "troubled",
): AsyncIterable<OutcomePage> {
  const [run] = await select<{ id: number }>(
    tx,
    "select id from ccrs.run where submission_id = $1",
    [submissionId],
  );
  const wanted = run
    ? "run_id = $1 and line is not null"
    : "t.submission_id = $1 and run_id not in (select id from ccrs.run where not final)";
  const sql = `select ${HANDLED} from ${WITH_FILES} where ${wanted} ${only ? `and ${TROUBLED}` : ""} order by s.turn, line`;
  for await (const rows of selectPages<Handled>(tx, sql, [run?.id ?? submissionId]))
    yield { outcomes: rows.map(toOutcome), notices: [] };
}
