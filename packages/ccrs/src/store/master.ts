import {
  type Connection,
  loadTables,
  type Queryable,
  select,
  selectOne,
  selectPages,
} from "@fundline/platform";
import type { Day } from "@fundline/shared";
import type { Code, Finding } from "../messages.ts";
import type { Case } from "../rules/case-edits.ts";
import { type ClosingCodes, closingCodes, indexClosingCodes } from "../tables/closing-codes.ts";

export interface MasterRecord extends Case {
  readonly errors: readonly Finding[] | null;
  readonly reportable: boolean;
}

/** SQL for the master files at some time. It never holds users' text. */
export type MasterFiles = string & { readonly brand: "master files" };

/** Few enough to be done with before the garbage collector has to move them. */
export const ROWS_A_PAGE = 1000;

export const CURRENT = "ccrs.master" as MasterFiles;

export const RECORD = `form, file_number as "fileNumber", fields, errors, reportable`;

/** The master files, rebuilt from the versions up to a run or from all of them. */
export function rebuilt(throughRun?: number): MasterFiles {
  return `(select * from (
    select distinct on (form, file_number) * from ccrs.version
    ${throughRun === undefined ? "" : `where run_id <= ${throughRun}`}
    order by form, file_number, id desc) latest where action <> 'D')` as MasterFiles;
}

/** As the last run on or before `asOf` left them. */
export async function masterFilesOn(db: Queryable, asOf: Day | undefined): Promise<MasterFiles> {
  if (!asOf) return CURRENT;
  const { run } = await selectOne<{ run: number }>(
    db,
    "select coalesce(max(id), 0) as run from ccrs.run where final and processing_date <= $1",
    [asOf],
  );
  return rebuilt(run);
}

export async function hasCases(db: Queryable): Promise<boolean> {
  return (await select(db, "select from ccrs.master limit 1")).length > 0;
}

export interface Selection {
  readonly forms?: readonly string[];
  readonly region?: string;
  readonly only?: "reportable" | "in-error";
}

/** In order of form and file number. */
export function masterRecords(
  tx: Connection,
  files: MasterFiles,
  { forms, region, only }: Selection = {},
): AsyncIterable<MasterRecord[]> {
  return selectPages(
    tx,
    `select ${RECORD} from ${files} m
     where ($1::text[] is null or form = any($1)) and ($2::text is null or left(file_number, 2) = $2)
       and ${only === "in-error" ? "errors is not null" : only ? "reportable" : "true"}
     order by form, file_number`,
    [forms, region],
  );
}

/** Makes each case that a run accepted a transaction for what the last of them left. */
export async function applyVersions(tx: Queryable, run: number): Promise<void> {
  await tx.query(
    `merge into ccrs.master m using (
       select distinct on (file_number, form) form, file_number, action, fields, errors, reportable
       from ccrs.transaction where run_id = $1 and disposition = 'accepted' order by file_number, form, id desc
     ) l on m.form = l.form and m.file_number = l.file_number
     when matched and action = 'D' then delete
     when matched then update set fields = l.fields, errors = l.errors, reportable = l.reportable
     when not matched and action <> 'D' then insert values (l.form, l.file_number, l.fields, l.errors, l.reportable)`,
    [run],
  );
}

/** One region's part of one master file. */
export interface Holding {
  readonly form: string;
  readonly region: string;
  readonly records: number;
  readonly errorFree: number;
  readonly nonReportable: number;
  /** How many records have each error. */
  readonly errors: Partial<Record<Code, number>>;
}

export function takeCensus(db: Queryable, files: MasterFiles): Promise<Holding[]> {
  return select(
    db,
    `with held as (
       select form, left(file_number, 2) as region, count(*)::integer as records,
              count(*) filter (where errors is null)::integer as "errorFree",
              count(*) filter (where not reportable)::integer as "nonReportable"
       from ${files} m group by 1, 2),
     by_code as (
       select form, left(file_number, 2) as region, error->>'code' as code, count(distinct file_number) as records
       from ${files} m, json_array_elements(errors) error where errors is not null group by 1, 2, 3)
     select held.*, coalesce((
       select json_object_agg(code, records) from by_code c where (c.form, c.region) = (held.form, held.region)), '{}') as errors
     from held order by 1, 2`,
  );
}

/** The master files as the last final run left them, and so as the next one finds them. */
export async function lastCensus(db: Queryable): Promise<Holding[]> {
  const [last] = await select<{ after: Holding[] }>(
    db,
    "select after from ccrs.census join ccrs.run on id = run_id where final order by id desc limit 1",
  );
  return last?.after ?? [];
}

export async function loadClosingCodes(db: Queryable): Promise<ClosingCodes> {
  return indexClosingCodes((await loadTables(db, [closingCodes]))[closingCodes.name]);
}
