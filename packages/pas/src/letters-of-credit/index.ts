import type { CodesOf, RulesOf, Subject } from "../subject.ts";
import { LETTER_MESSAGES } from "./messages.ts";
import { letterActivity, letterBalances } from "./reports/letters-of-credit.ts";
import { letterControls, letterRules } from "./rules/letters-of-credit.ts";
import { LETTER_TACS } from "./tacs.ts";

/** Letters on which a grantee draws from Treasury by itself. */
export const lettersOfCredit: Subject = {
  tacs: LETTER_TACS,
  messages: LETTER_MESSAGES,
  rules: letterRules,
  controls: letterControls,
  reports: [letterActivity, letterBalances],
};

declare module "../cards/findings.ts" {
  interface Codes extends CodesOf<typeof LETTER_MESSAGES> {}
}
declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof LETTER_TACS> {}
}
