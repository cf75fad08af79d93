import {
  type Connection,
  loadTables,
  type Queryable,
  select,
  selectOne,
  selectPages,
} from "@fundline/platform";
import type { Day } from "@fundline/shared";
import type { Code, Finding } from "../catalogue.ts";
import type { Fields } from "../input/fields.ts";
import type { Case } from "../rules/case-edits.ts";
import { type ClosingCodes, closingCodes, indexClosingCodes } from "../tables/closing-codes.ts";

export interface MasterRecord extends Case {
  readonly errors: readonly Finding[] | null;
  readonly reportable: boolean;
}

/** SQL for the master files at some time. It never holds users' text. */
export type MasterFiles = string & { readonly brand: "master files" };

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

/** The fields of each of these cases that is on file, in the same order. */
export async function loadCases(
  db: Queryable,
  cases: readonly Omit<Case, "fields">[],
): Promise<(Fields | undefined)[]> {
  const rows = await select<{ fields: Fields | null }>(
    db,
    `select (select fields from ccrs.master m where m.form = w.form and m.file_number = w.file_number)
     from unnest($1::text[], $2::text[]) with ordinality w (form, file_number, at) order by at`,
    [cases.map(({ form }) => form), cases.map(({ fileNumber }) => fileNumber)],
  );
  return rows.map(({ fields }) => fields ?? undefined);
}

/** Makes each case that a run accepted a transaction for what the last of them left. */
export async function applyVersions(tx: Queryable, run: number): Promise<void> {
  await tx.query(
    `with latest as (
       select distinct on (form, file_number) form, file_number, action, fields, errors, reportable
       from ccrs.transaction where run_id = $1 and disposition = 'accepted' order by form, file_number, id desc),
     deleted as (
       delete from ccrs.master m using latest l
       where l.action = 'D' and m.form = l.form and m.file_number = l.file_number)
     insert into ccrs.master select form, file_number, fields, errors, reportable from latest where action <> 'D'
     on conflict (form, file_number) do update
       set fields = excluded.fields, errors = excluded.errors, reportable = excluded.reportable`,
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

export async function loadClosingCodes(db: Queryable): Promise<ClosingCodes> {
  return indexClosingCodes((await loadTables(db, [closingCodes]))[closingCodes.name]);
}
