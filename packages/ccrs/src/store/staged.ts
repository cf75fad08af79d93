import {
  type Connection,
  type EditedChunk,
  type PostedFile,
  type Queryable,
  select,
  selectPages,
  type Writing,
} from "@fundline/platform";
import { type Day, emptyTally, type Tally } from "@fundline/shared";
import type { Finding } from "../catalogue.ts";
import type { Transaction } from "../input/transaction.ts";
import { copyRows } from "./copy.ts";

export interface Staged extends Transaction {
  readonly submissionId: number;
}

/** Nothing can be decided until a run has all of its files, so a file is only put by. */
export async function stageFile(
  { tx, submission }: Writing,
  { duplicateOf }: PostedFile<null>,
  chunks: AsyncIterable<EditedChunk<unknown, readonly Transaction[]>>,
): Promise<Tally> {
  const duplicate: Finding[] | undefined = duplicateOf && [
    {
      code: "DUPLICATE-FILE",
      detail: `the same bytes were taken in as ${duplicateOf.name} on ${duplicateOf.processingDate}`,
    },
  ];
  for await (const { findings: transactions } of chunks) {
    const rows = transactions.map(({ line, form, fileNumber, action, given, findings }) => ({
      submission_id: submission.id,
      line,
      form,
      file_number: fileNumber,
      action,
      given,
      findings: duplicate ?? findings,
    }));
    await copyRows(tx, "ccrs.staged", rows);
  }
  return emptyTally();
}

/** The files that are wholly staged: all of them, or those that someone waits for in one cycle. */
export async function stagedFiles(db: Queryable, cycleId?: number | null): Promise<number[]> {
  const files = await select<{ id: number }>(
    db,
    `select id from pipeline.submission s
     where id in (select submission_id from ccrs.staged) and state = 'done'
       and ($1::integer is null or (cycle_id = $1 and not unattended))`,
    [cycleId],
  );
  return files.map(({ id }) => id);
}

/** Pages of cases in order of file number (CCRS 2-5a), each with all its transactions as they arrived. */
export async function* stagedCases(
  tx: Connection,
  files: readonly number[],
): AsyncIterable<[Staged, ...Staged[]][]> {
  const pages = selectPages<Staged>(
    tx,
    `select submission_id as "submissionId", line, form, file_number as "fileNumber", action, given,
            coalesce(findings, '[]') as findings
     from ccrs.staged t join pipeline.submission s on s.id = t.submission_id
     where submission_id = any($1) order by file_number, form, s.turn, line`,
    [files],
  );
  const cases: [Staged, ...Staged[]][] = [];
  for await (const page of pages) {
    for (const staged of page) {
      const last = cases.at(-1);
      if (last?.[0].fileNumber === staged.fileNumber && last[0].form === staged.form)
        last.push(staged);
      else cases.push([staged]);
    }
    // The last case may go on in the next page.
    yield cases.splice(0, cases.length - 1);
  }
  yield cases;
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
