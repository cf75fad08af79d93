import type { Format } from "../input/cards.ts";
import { checkCash } from "../payments/rules/cash-ceiling.ts";
import { paymentRules } from "../payments/rules/disbursements.ts";
import type { RuleName } from "../tables/standard-tacs.ts";
import { checkRecurring } from "./closes/recurring.ts";
import { enforcing } from "./controls.ts";
import type { Check, Rule } from "./rule.ts";
import { cashRules } from "./tacs/cash.ts";
import { closeoutRules } from "./tacs/closeout.ts";
import { checkControlLevel } from "./tacs/control-levels.ts";
import { checkExpiry, expiryRules } from "./tacs/expiry.ts";
import { fundingControls, fundingRules } from "./tacs/funding.ts";
import { holdbackControls, holdbackRules } from "./tacs/holdbacks.ts";
import { checkAccounts, ledgerRules } from "./tacs/ledger-entries.ts";
import { letterControls, letterRules } from "./tacs/letters-of-credit.ts";
import { checkLimitations, limitationControls, limitationRules } from "./tacs/limitations.ts";
import { checkAllotment, checkExpiredBalance, checkFirstYear } from "./tacs/obligations.ts";
import { checkProjectData, projectDataRules } from "./tacs/project-data.ts";
import { projectControls } from "./tacs/projects.ts";
import { receivableControls, receivableRules } from "./tacs/receivables.ts";
import { resourceControls, resourceRules } from "./tacs/resources.ts";
import { checkSchedule } from "./tacs/schedules.ts";
import { spendingControls, spendingRules } from "./tacs/spending-limits.ts";
import { stageRules } from "./tacs/stages.ts";

export type FinancialRuleName = RuleName<
  Exclude<Format, "address" | "correction" | "41" | "group" | "schedule" | "system">
>;

/** The behaviours that the TAC table can name. */
export const RULES: Readonly<Record<FinancialRuleName, Rule>> = {
  ...resourceRules,
  ...fundingRules,
  ...limitationRules,
  ...spendingRules,
  ...stageRules,
  ...paymentRules,
  ...holdbackRules,
  ...projectDataRules,
  ...letterRules,
  ...receivableRules,
  ...closeoutRules,
  ...ledgerRules,
  ...cashRules,
  ...expiryRules,
};

/** Every effect must pass these, whichever rule proposed it. */
export const CHECKS: readonly Check[] = [
  enforcing([
    ...projectControls,
    ...letterControls,
    ...receivableControls,
    ...holdbackControls,
    ...fundingControls,
    ...resourceControls,
    ...limitationControls,
    ...spendingControls,
  ]),
  checkControlLevel,
  checkAllotment,
  checkExpiredBalance,
  checkFirstYear,
  checkRecurring,
  checkLimitations,
  checkProjectData,
  checkAccounts,
  checkCash,
  checkSchedule,
  checkExpiry,
];
