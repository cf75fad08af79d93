import type { Daybook } from "./daybook.ts";
import { isCollection, isDisbursement, type Posted, unpadded } from "./posted.ts";
import { isVoucher } from "./rules/8-vouchers.ts";

// No rule can stop cash that a person says has gone already, and `verify` rightly names what that breaks.

function saysCashWent({ tac, suffix, cells }: Posted): boolean {
  if (tac === "320" || isCollection(tac)) return suffix === "R";
  return !suffix && (tac === "376" || (isDisbursement(tac) && "schedule" in cells));
}

export function keepExcuses({ charges, treasury }: Daybook) {
  const [documents, funds] = [new Set<string>(), new Set<string>()];
  const wasPaidAgain = (document: string) =>
    documents.has(document) ||
    charges.onDocument(document).some(({ vouchedFor, posted }) => vouchedFor && !isVoucher(posted));

  return {
    note(posted: Posted): void {
      if (!saysCashWent(posted)) return;
      documents.add(posted.document);
      for (const { fund } of posted.entries) funds.add(fund);
    },

    /** Whether one of `verify`'s objections is to a fund or a voucher that a person has paid from. */
    explains(objection: string): boolean {
      const [, overdrawn] = /fund (\S+) has sent .* that it received/.exec(objection) ?? [];
      if (overdrawn) return [...funds].some((fund) => treasury.accountOf(fund) === overdrawn);
      const isOverpaid = /was replaced while|and PAS paid|is the same bill/.test(objection);
      return isOverpaid && (objection.match(/\d{10}/g) ?? []).map(unpadded).some(wasPaidAgain);
    },
  };
}
