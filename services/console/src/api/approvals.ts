import { inquiries } from "@fundline/pas";
import {
  type Approval,
  type DecideCommand,
  type DecisionResult,
  findApproval,
  isWithin,
  type Queryable,
  submitDecision,
  submitOnce,
  waitingApprovals,
  whyNotDecider,
} from "@fundline/platform";
import { z } from "zod";
import { senderOf, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, Refusal } from "../app.ts";
import { byId } from "../schemas.ts";
import { attachment } from "./attachments.ts";
import { reason } from "./recycle.ts";
import { resultOf } from "./submitting.ts";

const shown = z.object({
  id: z.number(),
  kind: z.string(),
  state: z.string(),
  summary: z.string(),
  entered_by: z.array(z.string()),
  approved_by: z.array(z.string()),
  needs: z.number(),
  asked_at: z.string(),
  details: z.array(z.string()),
  payments: z.array(z.object({ payment: z.string(), text: z.string() })),
});

const decided = z.object({ notes: z.array(z.string()).readonly() });

export const rejection = z.object({ reason, payment: z.string().regex(/^\d+$/).optional() });

export function shownApproval(approval: Approval): z.infer<typeof shown> {
  const { id, kind, state, summary, needs } = approval;
  const { payments = [] } = approval.content as { payments?: { ids: number[]; text: string }[] };
  return {
    id,
    kind,
    state,
    summary,
    entered_by: [...approval.enteredBy],
    approved_by: [...approval.approvedBy],
    needs,
    asked_at: approval.askedAt.toISOString(),
    details: [...approval.details],
    payments: payments.map(({ ids, text }) => ({ payment: `${ids[0]}`, text })),
  };
}

const evidence = z.array(attachment);

const seen = shown.extend({
  barred: z.string().nullable().describe("Why you may not approve it"),
  opening: z
    .number()
    .optional()
    .describe("For opening balances: the opening, with its trial balance"),
  evidence: evidence.optional().describe("For a change of payee: what is attached to its grants"),
  payments: z.array(shown.shape.payments.element.extend({ evidence })),
});

export type SeenApproval = z.infer<typeof seen>;

async function seenBy(db: Queryable, visitor: Visitor, approval: Approval): Promise<SeenApproval> {
  const { onlyRegion } = visitor;
  const content = approval.content as inquiries.ProjectKey & { payments?: { ids: number[] }[] };
  const checks = content.payments?.map(({ ids }) => ids) ?? [];
  const attached = await inquiries.evidenceOfPayments(db, checks.flat(), onlyRegion);
  const own = shownApproval(approval);
  return {
    ...own,
    barred: whyNotDecider(approval, visitor) ?? null,
    opening:
      approval.kind === "opening"
        ? (approval.content as { submissionId: number }).submissionId
        : undefined,
    evidence:
      approval.kind === "payee"
        ? await inquiries.evidenceOfPayee(db, content, onlyRegion)
        : undefined,
    payments: own.payments.map((payment, at) => ({
      ...payment,
      evidence: [...new Set(checks[at]?.flatMap((id) => attached.get(id) ?? []))],
    })),
  };
}

export function approvalsOf({ runtime, today }: Console) {
  const list = async (visitor: Visitor): Promise<SeenApproval[]> =>
    Promise.all(
      (await waitingApprovals(runtime.db))
        .filter((approval) => isWithin(approval, visitor.onlyOffice))
        .map((approval) => seenBy(runtime.db, visitor, approval)),
    );

  async function decide(
    visitor: Visitor,
    decision: Omit<DecideCommand, "type">,
  ): Promise<DecisionResult> {
    const approval = await findApproval(runtime.db, decision.approval);
    if (!approval || !isWithin(approval, visitor.onlyOffice)) throw notFound("approval");
    const { submissionId } = await submitOnce(runtime, (tx) =>
      submitDecision(tx, runtime.systems, senderOf(visitor, today()), decision),
    );
    return resultOf<DecisionResult>(runtime, submissionId);
  }

  return { list, decide };
}

function unlessRefused({ refusal, notes }: DecisionResult) {
  if (refusal) throw new Refusal(409, `${refusal}.`);
  return { notes };
}

export function approvalRoutes(app: App, site: Console): void {
  const { list, decide } = approvalsOf(site);
  app.get(
    "/api/approvals",
    api("read", "What waits for a second person, and why you may not approve it", {
      response: { 200: z.array(seen) },
    }),
    ({ visitor }) => list(visitor),
  );
  app.post(
    "/api/approvals/:id/approve",
    api("approve", "Approve one", { params: byId, response: { 200: decided } }),
    async ({ visitor, params }) => unlessRefused(await decide(visitor, { approval: params.id })),
  );
  app.post(
    "/api/approvals/:id/reject",
    api("approve", "Reject one, or strike one payment from a schedule", {
      params: byId,
      body: rejection,
      response: { 200: decided },
    }),
    async ({ visitor, params, body }) =>
      unlessRefused(await decide(visitor, { approval: params.id, ...body })),
  );
}
