import { type ApprovalKind, isLastApproval, recordVerdict, type System } from "@fundline/platform";
import { counted, dollars, readAmount } from "@fundline/shared";
import { settlePayee } from "../payees/store/addresses.ts";
import type { PayeeNamed } from "../payees/store/approvals.ts";
import type { WaitingLine } from "../recycle/store/approvals.ts";
import { RULEBOOK } from "../subjects.ts";
import { scheduleApproval } from "./certify.ts";
import { correctRecycleFile } from "./correct.ts";
import type { OpenResult } from "./open.ts";

const payeeApproval: ApprovalKind = {
  async decide(writing, approval, command) {
    const approves = command.reason === undefined;
    if (!approves || isLastApproval(approval))
      await settlePayee(
        approves ? { ...writing, askedBy: approval.enteredBy } : writing,
        approval.content as PayeeNamed,
        approves,
      );
    return { result: { notes: [await recordVerdict(writing, approval, command)] } };
  },
};

/** The cycle that follows posts a line that was approved. One that was rejected is deleted. */
const lineApproval: ApprovalKind = {
  onBooksDate: true,
  startsCycle: true,
  async decide(writing, approval, command) {
    const result = { notes: [await recordVerdict(writing, approval, command)] };
    if (command.reason === undefined) return { result };
    const { batch, line } = approval.content as WaitingLine;
    const deletion = { type: "correct", corrections: [{ batch, line }] } as const;
    return { ...(await correctRecycleFile({ ...writing, rulebook: RULEBOOK }, deletion)), result };
  },
};

export const APPROVALS: System["approvals"] = {
  schedule: scheduleApproval,
  payee: payeeApproval,
  override: lineApproval,
  "ledger-entry": lineApproval,
};

const inDollars = (plain: string) => dollars(readAmount(plain).value ?? 0n);

const byItsTableChanges = () => undefined;

export const GUARDED: System["guarded"] = {
  init: byItsTableChanges,
  "change-agency": byItsTableChanges,
  open(result) {
    const { opened, awards, funds } = result as OpenResult;
    if (!opened) return undefined;
    return {
      kind: "opening",
      summary: `open the books with ${counted(awards, "award")} in ${counted(funds.length, "fund")}`,
      details: funds.map(
        ({ fund, unobligated, unpaid, cash }) =>
          `${fund}: ${inDollars(unobligated)} unobligated, ${inDollars(unpaid)} unpaid, ${inDollars(cash)} cash`,
      ),
      undone: { opened: false },
    };
  },
};
