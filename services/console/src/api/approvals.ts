import {
  type Approval,
  type DecideCommand,
  type DecisionResult,
  findApproval,
  isWithin,
  submitDecision,
  submitOnce,
  waitingApprovals,
  whyNotDecider,
} from "@fundline/platform";
import { z } from "zod";
import { senderOf, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, Refusal } from "../app.ts";
import { byId } from "../schemas.ts";
import { reason } from "./recycle.ts";
import { settled } from "./submitting.ts";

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

/** With why this visitor may not approve it, or null. */
export type SeenApproval = z.infer<typeof shown> & { readonly barred: string | null };

export function approvalsOf({ runtime, today }: Console) {
  const list = async (visitor: Visitor): Promise<SeenApproval[]> =>
    (await waitingApprovals(runtime.db))
      .filter((approval) => isWithin(approval, visitor.onlyOffice))
      .map((approval) => ({
        ...shownApproval(approval),
        barred: whyNotDecider(approval, visitor) ?? null,
      }));

  async function decide(
    visitor: Visitor,
    decision: Omit<DecideCommand, "type">,
  ): Promise<DecisionResult> {
    const approval = await findApproval(runtime.db, decision.approval);
    if (!approval || !isWithin(approval, visitor.onlyOffice)) throw notFound("approval");
    const { submissionId } = await submitOnce(runtime, (tx) =>
      submitDecision(tx, runtime.systems, senderOf(visitor, today()), decision),
    );
    const [submission] = (await settled(runtime, "id", submissionId)) ?? [];
    if (submission?.state !== "done")
      throw new Refusal(
        503,
        submission?.problem ??
          "The writer is busy. Your decision is queued, and is made in its turn.",
        { code: submission?.problem ? "unavailable" : "queued" },
      );
    return submission.result as DecisionResult;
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
      response: { 200: z.array(shown.extend({ barred: z.string().nullable() })) },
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
