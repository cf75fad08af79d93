import type { CodesOf, RulesOf, Subject } from "../subject.ts";
import { FUNDING_MESSAGES } from "./messages.ts";
import { fundingExport } from "./reports/export.ts";
import { departmentStatus, regionalStatus } from "./reports/office-status.ts";
import {
  fundsByAllotment,
  fundsByAppropriation,
  fundsByArea,
  fundsByProgram,
} from "./reports/status-of-funds.ts";
import { checkControlLevel } from "./rules/control-levels.ts";
import { fundingControls, fundingRules } from "./rules/funding.ts";
import { checkLimitations, limitationControls, limitationRules } from "./rules/limitations.ts";
import { checkAllotment, checkExpiredBalance, checkFirstYear } from "./rules/obligations.ts";
import { resourceControls, resourceRules } from "./rules/resources.ts";
import { spendingControls, spendingRules } from "./rules/spending-limits.ts";
import { FUNDING_TACS } from "./tacs.ts";

/** Where a fund's money comes from, how it passes down to the offices, and the limits on its use. */
export const funding: Subject = {
  tacs: FUNDING_TACS,
  messages: FUNDING_MESSAGES,
  rules: { ...resourceRules, ...fundingRules, ...limitationRules, ...spendingRules },
  controls: [...fundingControls, ...resourceControls, ...limitationControls, ...spendingControls],
  checks: [
    checkControlLevel,
    checkAllotment,
    checkExpiredBalance,
    checkFirstYear,
    checkLimitations,
  ],
  // An obligation may draw on a reservation that carries an override.
  needsPrecedents: ({ tac, modifier, program }) =>
    tac.rule === "obligate" && modifier === "" && program?.consumption === "reserved",
  reports: [
    fundsByArea,
    regionalStatus,
    fundsByProgram,
    fundsByAllotment,
    fundsByAppropriation,
    departmentStatus,
  ],
  exports: { funding: fundingExport },
};

declare module "../cards/findings.ts" {
  interface Codes extends CodesOf<typeof FUNDING_MESSAGES> {}
}
declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof FUNDING_TACS> {}
}
