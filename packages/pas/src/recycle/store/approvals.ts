import {
  askApproval,
  digestOf,
  findApprovals,
  IS_WAITING,
  joinHands,
  type Queryable,
  readHands,
  recordDecision,
  select,
  type Writing,
} from "@fundline/platform";
import { dollars } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { readTransaction, type Transaction } from "../../input/transaction.ts";
import { type Waiting, waitingKey } from "../rules/recycle-file.ts";
import { approvalKindOf } from "../rules/second-person.ts";

/** The content of a waiting line's approval. */
export interface WaitingLine {
  readonly batch: string;
  readonly line: number;
  readonly digest: string;
}

const OF_A_LINE = "a.kind in ('override', 'ledger-entry')";

export async function loadApprovedLines(
  db: Queryable,
  books: Books,
  transactions: readonly Transaction[],
) {
  if (!books.tables.agency.controls.has("two-person") || !transactions.some(approvalKindOf)) return;
  const rows = await select<{ subject: string }>(
    db,
    `select subject from pipeline.approval a join pipeline.decision d on d.approval_id = a.id and closes and verdict = 'approved'
     where ${OF_A_LINE} and not exists (
       select from pas.amendment m where m.submission_id || '|' || m.line = subject and m.reason is null and m.turn > a.turn)`,
  );
  for (const { subject } of rows) books.approvedLines.add(subject);
}

/** Keeps one approval waiting for each line that wants a second person, as the line now stands. */
export async function askAboutLines(writing: Writing, books: Books): Promise<void> {
  const { recycle: changed, amendments } = books.changes;
  if (changed.size === 0) return;
  const asked = await findApprovals<WaitingLine>(writing.tx, `${OF_A_LINE} and ${IS_WAITING}`);
  const bySubject = new Map(asked.map((approval) => [approval.subject, approval]));
  const amended = new Set(amendments.map(({ submissionId, line }) => `${submissionId}|${line}`));
  for (const [key, waiting] of changed) {
    const wants =
      books.recycle.has(key) && waiting.findings.some(({ code }) => code === "SECOND-PERSON");
    const earlier = bySubject.get(key);
    if (earlier && wants && !amended.has(key)) continue;
    if (earlier)
      await recordDecision(writing, earlier, "voided", "the transaction has changed or gone");
    if (wants) await ask(writing, books, waiting);
  }
}

async function ask(writing: Writing, { tables }: Books, waiting: Waiting): Promise<void> {
  const { tx } = writing;
  const { batch, line, entered } = waiting;
  const t = readTransaction(entered, tables, batch.arrivedOn);
  const kind = t && approvalKindOf(t);
  if (!t || !kind) return;
  const turns = await select<{ turn: number }>(
    tx,
    "select turn from pas.amendment where submission_id = $1 and line = $2",
    [batch.submissionId, line],
  );
  await askApproval(writing, {
    kind,
    subject: waitingKey(waiting),
    office: batch.number.charAt(0),
    ...joinHands([
      ...(await readHands(tx, "id", [batch.submissionId])).values(),
      ...(
        await readHands(
          tx,
          "turn",
          turns.map(({ turn }) => turn),
        )
      ).values(),
    ]),
    summary: `${t.tac.code}${t.modifier} for ${dollars(t.amount)}, in batch ${batch.number}, line ${line}`,
    details: Object.entries(t.values).map(
      ([field, value]) =>
        `${field}: ${field.startsWith("amount") && typeof value === "bigint" ? dollars(value) : value}`,
    ),
    content: { batch: batch.number, line, digest: digestOf(entered) } satisfies WaitingLine,
  });
}
