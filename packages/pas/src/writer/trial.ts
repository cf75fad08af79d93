import { copyInto, copyLines, type Writing } from "@fundline/platform";
import { lastCommit } from "../books/store/journal.ts";

/**
 * Runs the real code and rolls it back. The rows that it added to the append-only tables are kept
 * aside, so that its reports can show the books as they would have been.
 */
export async function onTrial<T>(
  { tx, submission: { turn } }: Writing,
  work: () => Promise<T>,
): Promise<T> {
  const before = await lastCommit(tx);
  const added = {
    journal: `seq > ${before?.last_seq ?? 0}`,
    ledger: `commit_id > ${before?.id ?? 0}`,
    schedule: `turn = ${turn}`,
    payment: `id > ${before?.last_seq ?? 0}`,
    payment_move: `turn = ${turn}`,
    payment_hold: `turn = ${turn}`,
    schedule_item: `turn = ${turn}`,
  };
  await tx.query("savepoint trial");
  const result = await work();
  const kept: string[] = [];
  for (const [table, condition] of Object.entries(added)) {
    for await (const lines of copyLines(
      tx,
      `select ${turn}, '${table}', to_json(t) from pas.${table} t where ${condition}`,
    )) {
      kept.push(lines.map((line) => `${line}\n`).join(""));
    }
  }
  await tx.query("rollback to savepoint trial");
  await copyInto(tx, "pas.trial_row", ["turn", "table_name", "content"], kept.filter(Boolean));
  return result;
}
