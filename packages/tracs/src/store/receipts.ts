import {
  type Connection,
  type OutcomePage,
  type Queryable,
  select,
  selectPages,
} from "@fundline/platform";
import { type Receipt, toOutcome } from "../reports/receipt.ts";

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

/** The groups that every earlier copy of a file has left refused for want of their contract. */
export async function linesWithoutContract(
  db: Queryable,
  fileId: number | null,
): Promise<Set<number>> {
  const rows = await select<{ line: number }>(
    db,
    `select r.line from pipeline.file f
     join pipeline.submission s on s.file_id = f.id join tracs.receipt r on r.submission_id = s.id
     where f.sha256 = (select sha256 from pipeline.file where id = $1) and receipt->>'status' <> 'dropped'
     group by r.line having bool_and(receipt::jsonb @> '{"findings": [{"code": "V4"}]}')`,
    [fileId],
  );
  return new Set(rows.map(({ line }) => line));
}
