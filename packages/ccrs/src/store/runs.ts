import {
  type Connection,
  findSubmission,
  type OutcomePage,
  type Queryable,
  select,
  selectPages,
} from "@fundline/platform";
import type { Day } from "@fundline/shared";
import type { Fields } from "../input/fields.ts";
import { type Handled, toOutcome } from "../rules/outcome.ts";
import type { Disposition } from "../rules/update.ts";
import { type Holding, ROWS_A_PAGE } from "./master.ts";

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

const HANDLED = `submission_id as "submissionId", line, form, file_number as "fileNumber", action, disposition, findings, errors`;

/** Postgres has no statistics of a new run, and in a join would look a file up again for each row. */
async function* withFileNames<Row extends { readonly file: string | null }>(
  tx: Connection,
  sql: string,
  values: unknown[],
): AsyncIterable<Row[]> {
  type Stored = Row & { file: string | null; submissionId: number | null };
  const names = new Map<number | null, string | null | undefined>();
  for await (const rows of selectPages<Stored>(tx, sql, values, ROWS_A_PAGE)) {
    for (const row of rows) {
      const id = row.submissionId;
      if (id !== null && !names.has(id)) names.set(id, (await findSubmission(tx, id))?.fileName);
      row.file = names.get(id) ?? null;
    }
    yield rows;
  }
}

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
  return withFileNames(
    tx,
    `select ${HANDLED}, fields, replaced from ccrs.transaction
     where run_id = $1 and form = $2 and ($3::text is null or region = $3) and ${LISTED[listing]} order by id`,
    [run, form, region],
  );
}

/** What became of a file's transactions, or of all that a command ran, in input order. */
export async function* outcomes(
  tx: Connection,
  submissionId: number,
  only?: "troubled",
  fromLine?: number,
): AsyncIterable<OutcomePage> {
  const [run] = await select<{ id: number }>(
    tx,
    "select id from ccrs.run where submission_id = $1",
    [submissionId],
  );
  const [wanted, order] = run
    ? [
        "run_id = $1 and line is not null",
        "(select turn from pipeline.submission s where s.id = submission_id), line",
      ]
    : ["submission_id = $1 and run_id not in (select id from ccrs.run where not final)", "line"];
  const sql = `select ${HANDLED} from ccrs.transaction where ${wanted} ${only ? `and ${TROUBLED}` : ""} order by ${order}`;
  for await (const rows of withFileNames<Handled>(tx, sql, [run?.id ?? submissionId]))
    yield { outcomes: rows.map((row) => toOutcome(row, fromLine !== undefined)), notices: [] };
}
