import type { CodesOf, RulesOf, Subject } from "../subject.ts";
import { CLOSE_MESSAGES } from "./messages.ts";
import { droppedListing, purgeListing } from "./reports/year-end-listings.ts";
import { closeoutRules } from "./rules/closeout.ts";
import { checkRecurring, mayRecur, unlessReleased } from "./rules/recurring.ts";
import { reverseAdjustments } from "./store/reversals.ts";
import { CLOSE_TACS } from "./tacs.ts";

/** The end of a project, of a month and of a year (PAS 5-5 to 5-8). */
export const closes: Subject = {
  tacs: CLOSE_TACS,
  messages: CLOSE_MESSAGES,
  rules: closeoutRules,
  checks: [checkRecurring],
  review: unlessReleased,
  needsPrecedents: mayRecur,
  begin: reverseAdjustments,
  reports: [purgeListing, droppedListing],
};

declare module "../cards/findings.ts" {
  interface Codes extends CodesOf<typeof CLOSE_MESSAGES> {}
}
declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof CLOSE_TACS> {}
}
