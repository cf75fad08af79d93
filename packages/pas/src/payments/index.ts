import { verifyDecisions } from "@fundline/platform";
import type { CodesOf, RulesOf, Subject } from "../subject.ts";
import { PAYMENT_MESSAGES } from "./messages.ts";
import { paymentsExport } from "./reports/export.ts";
import { countHeld } from "./reports/held.ts";
import { appropriationSummary, disbursementSchedule } from "./reports/schedules.ts";
import { checkCash } from "./rules/cash-ceiling.ts";
import { paymentRules } from "./rules/disbursements.ts";
import { duplicatePayment } from "./rules/paid-once.ts";
import { registerAfter } from "./rules/register.ts";
import { releaseDue } from "./rules/release.ts";
import { recoverReversals } from "./rules/reversals.ts";
import { verifyCertified } from "./store/certification.ts";
import { loadPaymentsFor, writePayments } from "./store/register.ts";
import { verifyCash, verifyPayments } from "./store/verify.ts";
import { PAYMENT_TACS } from "./tacs.ts";

/** Disbursements, the payments that they make, and all that can befall those. */
export const payments: Subject = {
  tacs: PAYMENT_TACS,
  messages: PAYMENT_MESSAGES,
  rules: paymentRules,
  checks: [checkCash],
  review(t, findings, source, books) {
    const duplicate = duplicatePayment(t, source, books);
    return duplicate.length > 0 ? [...findings, ...duplicate] : findings;
  },
  posted({ tac, values }, _effects, books) {
    if (tac.rule === "confirm-payments") recoverReversals(books, values.schedule ?? "");
  },
  release: releaseDue,
  open: (earlier) => ({
    payments: {
      ...registerAfter(earlier?.payments),
      vacancies: earlier?.payments.vacancies ?? new Map(),
    },
  }),
  load: loadPaymentsFor,
  write: writePayments,
  reports: [disbursementSchedule, appropriationSummary],
  exports: { payments: paymentsExport },
  audit: (tables) => ({
    checks: (tx, { records }) => verifyCash(tx, records),
    async *storedChecks(tx) {
      yield* verifyPayments(tx, tables);
      yield* verifyDecisions(tx);
      yield* verifyCertified(tx);
    },
  }),
  async status(db) {
    const held = await countHeld(db);
    return { ...(held > 0 && { paymentsHeld: held }) };
  },
};

declare module "../cards/findings.ts" {
  interface Codes extends CodesOf<typeof PAYMENT_MESSAGES> {}
}
declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof PAYMENT_TACS> {}
}
