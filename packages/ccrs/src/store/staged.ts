import {
  type Connection,
  copyInto,
  copyLine,
  type EditedChunk,
  type PostedFile,
  type Queryable,
  select,
  selectPages,
  type Submission,
  type Writing,
} from "@fundline/platform";
import { type Day, emptyTally, type NonEmpty, runsOf, type Tally } from "@fundline/shared";
import type { Finding } from "../messages.ts";
import type { Fields } from "../input/fields.ts";
import type { Transaction } from "../input/transaction.ts";
import { ROWS_A_PAGE } from "./master.ts";

export interface Staged extends Transaction {
  readonly submissionId: number;
  /** Its case before the run. */
  readonly master: Fields | null;
}

/** A transaction as its row of COPY text. The edit service spells it, to spare the one writer. */
export type StagedLine = string;

const COLUMNS = ["submission_id", "line", "form", "file_number", "action", "given", "findings"];

export function stagedLine({
  line,
  form,
  fileNumber,
  action,
  given,
  findings,
}: Transaction): StagedLine {
  return copyLine([line, form, fileNumber, action, given, findings]);
}

/** Nothing can be decided until a run has all of its files, so a file is only put by. */
export async function stageFile(
  { tx, submission }: Writing,
  { duplicateOf }: PostedFile<null>,
  chunks: AsyncIterable<EditedChunk<unknown, readonly StagedLine[]>>,
): Promise<Tally> {
  for await (const { findings: lines } of chunks) {
    const rows = lines.map((line) => `${submission.id}\t${line}`);
    await copyInto(tx, "ccrs.staged", COLUMNS, [rows.join("")]);
  }
  if (duplicateOf && (await tookEffect(tx, submission))) {
    const detail = `the same bytes were taken in as ${duplicateOf.name} on ${duplicateOf.processingDate}`;
    await tx.query("update ccrs.staged set findings = $2 where submission_id = $1", [
      submission.id,
      JSON.stringify([{ code: "DUPLICATE-FILE", detail } satisfies Finding]),
    ]);
  }
  return emptyTally();
}

/**
 * Whether another copy of a file has changed a case, or still waits for its run. If none has, the
 * file may be sent again as it is, as changes that got 87 beside their additions must be (CCRS 2-5a(2)).
 */
async function tookEffect(db: Queryable, { id, fileId }: Submission): Promise<boolean> {
  const copies = await select(
    db,
    `select from pipeline.file f join pipeline.submission s on s.file_id = f.id
     where f.sha256 = (select sha256 from pipeline.file where id = $2) and s.id <> $1
       and (exists (select from ccrs.version where submission_id = s.id)
            or exists (select from ccrs.staged where submission_id = s.id))`,
    [id, fileId],
  );
  return copies.length > 0;
}

/** The files that are wholly staged, as they arrived: all, or those that someone waits for in one cycle. */
export async function stagedFiles(db: Queryable, cycleId?: number | null): Promise<number[]> {
  const files = await select<{ id: number }>(
    db,
    `select id from pipeline.submission s
     where id in (select distinct submission_id from ccrs.staged) and state = 'done'
       and ($1::integer is null or (cycle_id = $1 and not unattended))
     order by turn`,
    [cycleId],
  );
  return files.map(({ id }) => id);
}

/** Pages of cases in order of file number (CCRS 2-5a), each with all its transactions as they arrived. */
export function stagedCases(
  tx: Connection,
  files: readonly number[],
): AsyncIterable<NonEmpty<Staged>[]> {
  const pages = selectPages<Staged>(
    tx,
    `select submission_id as "submissionId", line, form, file_number as "fileNumber", action, given,
            coalesce(findings, '[]') as findings,
            (select fields from ccrs.master m where m.form = t.form and m.file_number = t.file_number) as master
     from ccrs.staged t where submission_id = any($1)
     order by file_number, form, array_position($1, submission_id), line`,
    [files],
    ROWS_A_PAGE,
  );
  return runsOf(
    pages,
    (first, next) => first.fileNumber === next.fileNumber && first.form === next.form,
  );
}

export interface WaitingFile {
  readonly submissionId: number;
  readonly file: string;
  readonly submittedBy: string;
  readonly receivedOn: Day;
  readonly transactions: number;
}

/** The files that the next weekly run will take, oldest first. */
export function waitingFiles(db: Queryable): Promise<WaitingFile[]> {
  return select(
    db,
    `select s.id as "submissionId", f.name as file, s.submitted_by as "submittedBy",
            s.processing_date as "receivedOn", transactions
     from (select submission_id, count(*)::integer as transactions from ccrs.staged group by 1) t
     join pipeline.submission s on s.id = t.submission_id join pipeline.file f on f.id = s.file_id
     where s.state = 'done' order by s.turn`,
  );
}
