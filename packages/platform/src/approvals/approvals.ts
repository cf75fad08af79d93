import { createHash } from "node:crypto";
import { storable } from "@fundline/shared";
import { recordEvent } from "../audit.ts";
import { type Queryable, select, selectOne } from "../database.ts";
import type { Verification, Writing } from "../system.ts";
import type { Approval, Proposal, Verdict } from "./terms.ts";

export const digestOf = (value: unknown) =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex");

export const IS_WAITING =
  "not exists (select from pipeline.decision where approval_id = a.id and closes)";

/** Oldest first. In `condition`, `a` is the approval. */
export function findApprovals<Content = unknown>(
  db: Queryable,
  condition: string,
  values: unknown[] = [],
): Promise<Approval<Content>[]> {
  return select(
    db,
    `select id, system, kind, subject, office, entered_by as "enteredBy", needs, summary, details, content, turn,
            processing_date as "processingDate", asked_at as "askedAt",
            array(select decided_by from pipeline.decision where approval_id = a.id and verdict = 'approved' order by id) as "approvedBy",
            coalesce((select verdict from pipeline.decision where approval_id = a.id and closes), 'waiting') as state
     from pipeline.approval a where ${condition} order by id`,
    values,
  );
}

export async function findApproval(db: Queryable, id: number): Promise<Approval | undefined> {
  return (await findApprovals(db, "a.id = $1::bigint", [id]))[0];
}

export function waitingApprovals<Content = unknown>(db: Queryable, kind?: string) {
  return findApprovals<Content>(db, `kind = coalesce($1, kind) and ${IS_WAITING}`, [kind]);
}

export async function countOverdueApprovals(db: Queryable): Promise<number> {
  const sql = `select count(*)::integer as count from pipeline.approval a where asked_at < now() - interval '1 day' and ${IS_WAITING}`;
  return (await selectOne<{ count: number }>(db, sql)).count;
}

export async function askApproval(
  { tx, submission }: Writing,
  proposal: Proposal,
): Promise<number> {
  const { kind, subject, office, enteredBy, needs, summary, details, content } = proposal;
  const { id } = await selectOne<{ id: number }>(
    tx,
    `insert into pipeline.approval (system, kind, subject, office, entered_by, needs, summary, details, content, turn, processing_date)
     values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) returning id`,
    [
      submission.system,
      kind,
      subject,
      office,
      enteredBy,
      needs,
      storable(summary),
      details.map((line) => storable(line)),
      JSON.stringify(content),
      submission.turn,
      submission.processingDate,
    ],
  );
  await recordEvent(tx, {
    user: enteredBy.join("; "),
    action: "approval-asked",
    subject: `${kind} ${id}`,
    details: [summary, ...details].join(". "),
    system: submission.system,
  });
  return id;
}

interface Decision {
  readonly verdict: Verdict;
  readonly closes: boolean;
  readonly decided_by: string;
  readonly reason: string;
  readonly turn: number;
}

function hashOf(previous: string | undefined, approval: Approval, decision: Decision): string {
  const { id, kind, subject, enteredBy, needs, summary, details, content } = approval;
  const { verdict, closes, decided_by, reason, turn } = decision;
  return digestOf([
    previous ?? "",
    [id, kind, subject, enteredBy, needs, summary, details, content],
    [verdict, closes, decided_by, reason, turn],
  ]);
}

export async function lastDecisionHash(db: Queryable, system: string): Promise<string | undefined> {
  const sql = "select hash from pipeline.decision where system = $1 order by id desc limit 1";
  return (await select<{ hash: string }>(db, sql, [system]))[0]?.hash;
}

export const isLastApproval = ({ approvedBy, needs }: Approval) => approvedBy.length + 1 >= needs;

/** The submission's sender gives a verdict. Nobody voids: that follows from a change. */
export async function recordDecision(
  { tx, submission }: Writing,
  approval: Approval,
  verdict: Verdict,
  reason = "",
): Promise<void> {
  const decision: Decision = {
    verdict,
    closes: verdict !== "approved" || isLastApproval(approval),
    decided_by: verdict === "voided" ? "" : submission.submittedBy,
    reason,
    turn: submission.turn,
  };
  const hash = hashOf(await lastDecisionHash(tx, approval.system), approval, decision);
  await tx.query(
    `insert into pipeline.decision (verdict, closes, decided_by, reason, turn, approval_id, system, hash)
     values ($1, $2, $3, $4, $5, $6, $7, $8)`,
    [...Object.values(decision), approval.id, approval.system, hash],
  );
  await recordEvent(tx, {
    user: decision.decided_by,
    action: verdict,
    subject: `${approval.kind} ${approval.id}`,
    details: [approval.summary, reason].filter(Boolean).join(". "),
    system: approval.system,
  });
}

/** Nothing, for books in which nothing was ever decided. */
export async function* verifyDecisions(db: Queryable): AsyncIterable<Verification> {
  const decisions = await select<Decision & { approval_id: number; system: string; hash: string }>(
    db,
    "select * from pipeline.decision order by id",
  );
  if (decisions.length === 0) return;
  const heads = new Map<string, string>();
  const differences: string[] = [];
  for (const decision of decisions) {
    const approval = await findApproval(db, decision.approval_id);
    if (!approval || hashOf(heads.get(decision.system), approval, decision) !== decision.hash)
      differences.push(`a decision on approval ${decision.approval_id} does not match its hash`);
    heads.set(decision.system, decision.hash);
  }
  yield { check: "the hash chain over the approvals", differences };
}
