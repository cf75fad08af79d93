import { type Day, daysBetween, fiscalYearOf, UserError } from "@fundline/shared";
import { type Connection, type Queryable, select } from "../database.ts";
import { submitCycle, submitOrder } from "../pipeline/cycles.ts";
import { findSubmissions } from "../pipeline/submissions.ts";
import type { Sender, System, Writing } from "../system.ts";
import { findApproval, recordDecision } from "./approvals.ts";
import type { Approval, DecideCommand } from "./terms.ts";

export interface Decider {
  readonly name: string;
  readonly approver: boolean;
  /** Absent at Headquarters. */
  readonly onlyOffice?: string | null;
}

export const isWithin = ({ office }: Approval, onlyOffice: string | null | undefined) =>
  !onlyOffice || onlyOffice === office;

export function whyNotDecider(approval: Approval, decider: Decider, rejects = false) {
  const { id, state, enteredBy, approvedBy } = approval;
  const { name, approver, onlyOffice } = decider;
  if (!approver) return `${name} is not an approver`;
  if (!isWithin(approval, onlyOffice)) return `approval ${id} is another office's`;
  if (state !== "waiting") return `approval ${id} was ${state}`;
  if (rejects) return undefined;
  if (enteredBy.includes(name)) return `${name} had a hand in it, so another must approve it`;
  return approvedBy.includes(name)
    ? `${name} has approved it, and it needs a different second approver`
    : undefined;
}

/** The writer's own look at who is deciding, whatever the route said of them. */
export async function refusalOfDecision(
  { tx, submission }: Writing,
  approval: Approval,
  { reason, payment }: DecideCommand,
): Promise<string | undefined> {
  const { submittedBy: name, byUser, office } = submission;
  if (!byUser) return "only a known user may decide: set FUNDLINE_TOKEN to an approver's token";
  if (reason !== undefined && (reason.trim() === "" || /[\p{Cc}\p{Cs}]/u.test(reason)))
    return "a rejection needs its reason, as one line of text";
  if (payment !== undefined && (reason === undefined || approval.kind !== "schedule"))
    return "a payment is struck from a schedule, and with a reason";
  const sql = "select from access.account where name = $1 and approver and not disabled";
  const approver = (await select(tx, sql, [name])).length > 0;
  return whyNotDecider(approval, { name, approver, onlyOffice: office }, reason !== undefined);
}

/** Records an approval or a rejection, and gives the sentence for it. */
export async function recordVerdict(
  writing: Writing,
  approval: Approval,
  { reason }: DecideCommand,
): Promise<string> {
  await recordDecision(writing, approval, reason === undefined ? "approved" : "rejected", reason);
  const { id, needs, approvedBy, summary } = approval;
  if (reason !== undefined) return `Rejected ${id}: ${summary}.`;
  return approvedBy.length + 1 < needs
    ? `Approved ${id}. No known user entered it, so it waits for a second approver.`
    : `Approved ${id}: ${summary}.`;
}

/** Books that are further behind the day than this are being replayed. */
export const LIVE_DAYS = 31;

/**
 * The books' own date, which a decision does not advance. But a schedule leaves on the day of its
 * approval, and a fund may have closed if the fiscal year has turned since.
 */
function dateOfDecision(approval: Approval, today: Day, booksDate: Day | undefined): Day {
  const asked = approval.processingDate;
  const own = booksDate && booksDate > asked ? booksDate : asked;
  const hasTurned = fiscalYearOf(today) > fiscalYearOf(own) && daysBetween(own, today) <= LIVE_DAYS;
  return approval.kind === "schedule" && hasTurned ? today : own;
}

export async function submitDecision(
  tx: Connection,
  systems: readonly System[],
  given: Sender,
  decision: Omit<DecideCommand, "type">,
): Promise<{ submissionId: number; cycleId: number | undefined }> {
  const approval = await findApproval(tx, decision.approval);
  if (!approval) throw new UserError(`there is no approval ${decision.approval}`);
  const system = systems.find(({ name }) => name === approval.system);
  const kind = system?.approvals?.[approval.kind];
  const booksDate = kind?.onBooksDate ? await system?.booksDate?.(tx) : undefined;
  const sender = {
    ...given,
    processingDate: dateOfDecision(approval, given.processingDate, booksDate),
  };
  const order = { system: approval.system, command: { type: "decide", ...decision } };
  if (!kind?.startsCycle) {
    return { submissionId: await submitOrder(tx, sender, order), cycleId: undefined };
  }
  const cycleId = await submitCycle(tx, sender, [order]);
  return { submissionId: await firstOfCycle(tx, cycleId), cycleId };
}

async function firstOfCycle(db: Queryable, cycleId: number): Promise<number> {
  return (await findSubmissions(db, "s.cycle_id = $1", [cycleId], 1))[0]?.id ?? 0;
}
