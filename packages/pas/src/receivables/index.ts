import type { CodesOf, RulesOf, Subject } from "../subject.ts";
import { RECEIVABLE_MESSAGES } from "./messages.ts";
import { agingByProject, agingByRegion } from "./reports/aging.ts";
import { receivableControls, receivableRules } from "./rules/receivables.ts";
import { RECEIVABLE_TACS } from "./tacs.ts";

/** Money that a grantee must give back, and its collection. */
export const receivables: Subject = {
  tacs: RECEIVABLE_TACS,
  messages: RECEIVABLE_MESSAGES,
  rules: receivableRules,
  controls: receivableControls,
  needsPrecedents: ({ tac, modifier }) => modifier === "R" && tac.rule.startsWith("collect"),
  reports: [agingByProject, agingByRegion],
};

declare module "../cards/findings.ts" {
  interface Codes extends CodesOf<typeof RECEIVABLE_MESSAGES> {}
}
declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof RECEIVABLE_TACS> {}
}
