import type { CodesOf, RulesOf, Subject } from "../subject.ts";
import { CLOSE_MESSAGES } from "./messages.ts";
import { endingFunds } from "./reports/ending-funds.ts";
import { lapsedExport } from "./reports/lapsed.ts";
import { droppedListing, purgeListing } from "./reports/year-end-listings.ts";
import { checkClosed, ofCancelledFund } from "./rules/closed-funds.ts";
import { closeoutRules } from "./rules/closeout.ts";
import { lateBillRules } from "./rules/late-bills.ts";
import { checkRecurring, mayRecur, unlessReleased } from "./rules/recurring.ts";
import { loadDebts } from "./store/cancellation.ts";
import { lapseApportionments } from "./store/lapse.ts";
import { reverseAdjustments } from "./store/reversals.ts";
import { CLOSE_TACS } from "./tacs.ts";

/** The end of a project, of a month and of a year (PAS 5-5 to 5-8), and of a fund. */
export const closes: Subject = {
  tacs: CLOSE_TACS,
  messages: CLOSE_MESSAGES,
  rules: { ...closeoutRules, ...lateBillRules },
  instead: ofCancelledFund,
  checks: [checkRecurring, checkClosed],
  review: unlessReleased,
  needsPrecedents: mayRecur,
  load: loadDebts,
  async begin(writing, open) {
    await lapseApportionments(writing, open);
    await reverseAdjustments(writing, open);
  },
  reports: [purgeListing, droppedListing, endingFunds],
  exports: { lapsed: lapsedExport },
};

declare module "../cards/findings.ts" {
  interface Codes extends CodesOf<typeof CLOSE_MESSAGES> {}
}
declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof CLOSE_TACS> {}
}
