import { isDeepStrictEqual } from "node:util";
import {
  type Connection,
  copyRows,
  selectOne,
  selectPages,
  type Writing,
} from "@fundline/platform";
import { countOutcome, emptyTally, type Tally } from "@fundline/shared";
import { CATALOGUE, isReportable } from "../messages.ts";
import { regionOf } from "../input/file-number.ts";
import { editCase, type Standards } from "../rules/case-edits.ts";
import { statusOf } from "../rules/outcome.ts";
import { type Update, updateCase } from "../rules/update.ts";
import {
  applyVersions,
  CURRENT,
  type Holding,
  lastCensus,
  loadClosingCodes,
  type MasterRecord,
  RECORD,
  takeCensus,
} from "../store/master.ts";
import { type Staged, stagedCases } from "../store/staged.ts";

export interface FinishedRun {
  readonly run: number;
  readonly fileTallies: ReadonlyMap<number, Tally>;
  readonly before: readonly Holding[];
  readonly after: readonly Holding[];
}

/** One edit and update run over these staged files. A trial's effect on the master files is rolled back. */
export async function runUpdate(
  { tx, submission }: Writing,
  files: readonly number[],
  final: boolean,
): Promise<FinishedRun> {
  const { id: run } = await selectOne<{ id: number }>(
    tx,
    `insert into ccrs.run (id, submission_id, processing_date, final)
     values ((select coalesce(max(id), 0) + 1 from ccrs.run), $1, $2, $3) returning id`,
    [submission.id, submission.processingDate, final],
  );
  const standards = { today: submission.processingDate, closingCodes: await loadClosingCodes(tx) };
  const before = await lastCensus(tx);

  const fileTallies = new Map<number, Tally>();
  for await (const cases of stagedCases(tx, files)) {
    const updates = cases.flatMap((transactions) =>
      updateCase(transactions[0].master ?? undefined, transactions, standards),
    );
    for (const update of updates) count(fileTallies, update);
    await copyRows(
      tx,
      "ccrs.transaction",
      updates.map((update) => toRow(run, update)),
    );
  }
  await editAgain(tx, run, standards);

  await tx.query("savepoint trial");
  await applyVersions(tx, run);
  await tx.query("delete from ccrs.staged where submission_id = any($1)", [files]);
  const after = await takeCensus(tx, CURRENT);
  if (!final) await tx.query("rollback to savepoint trial");
  await tx.query("insert into ccrs.census values ($1, $2, $3)", [
    run,
    JSON.stringify(before),
    JSON.stringify(after),
  ]);
  return { run, fileTallies, before, after };
}

function count(
  tallies: Map<number, Tally>,
  { transaction, disposition, findings, errors }: Update<Staged>,
): void {
  const tally = tallies.get(transaction.submissionId) ?? emptyTally();
  tallies.set(transaction.submissionId, tally);
  const found = errors.length > 0 ? [...findings, ...errors] : findings;
  countOutcome(tally, statusOf(disposition), found, CATALOGUE);
}

function toRow(
  run: number,
  { transaction, disposition, findings, fields, replaced, errors }: Update<Staged>,
) {
  const { submissionId, line, form, fileNumber, action } = transaction;
  return {
    run_id: run,
    submission_id: submissionId,
    line,
    form,
    file_number: fileNumber,
    region: regionOf(fileNumber),
    action,
    disposition,
    findings,
    fields,
    replaced,
    errors,
    reportable: isReportable(errors),
  };
}

/** CCRS 2-8. An error can go with no transaction: a closing code is added, or a date comes. */
async function editAgain(tx: Connection, run: number, standards: Standards): Promise<void> {
  // The offset keeps the planner to the index, since it has no statistics of this run yet.
  const untouched = selectPages<MasterRecord>(
    tx,
    `select ${RECORD} from ccrs.master m
     where errors is not null and not exists (
       select from ccrs.transaction t
       where t.file_number = m.file_number and t.form = m.form and run_id = $1 and disposition = 'accepted'
       offset 0)
     order by file_number, form`,
    [run],
  );
  for await (const records of untouched) {
    const rows = records.flatMap((record) => {
      const errors = editCase(record, standards);
      const codes = (found: MasterRecord["errors"]) =>
        found?.map(({ code, field }) => [code, field]);
      if (isDeepStrictEqual(codes(errors), codes(record.errors))) return [];
      return {
        run_id: run,
        form: record.form,
        file_number: record.fileNumber,
        region: regionOf(record.fileNumber),
        action: "R",
        disposition: "accepted",
        fields: record.fields,
        errors,
        reportable: isReportable(errors),
      };
    });
    await copyRows(tx, "ccrs.transaction", rows);
  }
}
