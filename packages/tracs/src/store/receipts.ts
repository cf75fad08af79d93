import {
  type Connection,
  type OutcomePage,
  type Queryable,
  select,
  selectPages,
} from "@fundline/platform";
import type { Notice } from "../rules/notice.ts";
import { type Receipt, toOutcome } from "../rules/receipt.ts";

export async function* outcomes(
  tx: Connection,
  submissionId: number,
  only?: "troubled",
): AsyncIterable<OutcomePage> {
  const sql = `select receipt from tracs.receipt where submission_id = $1 ${only ? "and troubled" : ""} order by line`;
  for await (const rows of selectPages<{ receipt: Receipt }>(tx, sql, [submissionId]))
    yield { outcomes: rows.map(({ receipt }) => toOutcome(receipt, submissionId)), notices: [] };
}

export function cycleReceipts(
  tx: Connection,
  cycleId: number | null,
): AsyncIterable<{ submission_id: number; receipt: Receipt }[]> {
  return selectPages(
    tx,
    "select submission_id, receipt from tracs.receipt where cycle_id = $1 order by submission_id, line",
    [cycleId],
  );
}

export function noticesOf(tx: Connection, submissionId: number) {
  return selectPages<{ notice: Notice }>(
    tx,
    "select notice from tracs.notice where submission_id = $1 and notice is not null order by id",
    [submissionId],
  );
}

/** The groups that the contracts table refused in every earlier copy of a file, for their contract or their address (header field 22). */
export async function linesRefusedByTable(
  db: Queryable,
  fileId: number | null,
): Promise<Set<number>> {
  const rows = await select<{ line: number }>(
    db,
    `select r.line from pipeline.file f
     join pipeline.submission s on s.file_id = f.id join tracs.receipt r on r.submission_id = s.id
     where f.sha256 = (select sha256 from pipeline.file where id = $1) and receipt->>'status' <> 'dropped'
     group by r.line having bool_and(
       (receipt->'findings')::jsonb @> any (array['[{"code": "V4"}]', '[{"recordNumber": 1, "fieldNumber": 22}]']::jsonb[]))`,
    [fileId],
  );
  return new Set(rows.map(({ line }) => line));
}
