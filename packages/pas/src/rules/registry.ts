import type { Format } from "../input/cards.ts";
import type { RuleName } from "../tables/standard-tacs.ts";
import { cashRules } from "./cash.ts";
import { closeoutRules } from "./closeout.ts";
import { checkControlLevel } from "./control-levels.ts";
import { enforcing } from "./controls.ts";
import { disbursementRules } from "./disbursements.ts";
import { checkExpiry, expiryRules } from "./expiry.ts";
import { fundingControls, fundingRules } from "./funding.ts";
import { holdbackControls, holdbackRules } from "./holdbacks.ts";
import { checkAccounts, ledgerRules } from "./ledger-entries.ts";
import { letterControls, letterRules } from "./letters-of-credit.ts";
import { checkLimitations, limitationControls, limitationRules } from "./limitations.ts";
import { checkProjectData, projectDataRules } from "./project-data.ts";
import { projectControls } from "./projects.ts";
import { receivableControls, receivableRules } from "./receivables.ts";
import { resourceControls, resourceRules } from "./resources.ts";
import type { Check, Rule } from "./rule.ts";
import { checkSchedule } from "./schedules.ts";
import { spendingControls, spendingRules } from "./spending-limits.ts";
import { stageRules } from "./stages.ts";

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
  ...disbursementRules,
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
  checkLimitations,
  checkProjectData,
  checkAccounts,
  checkSchedule,
  checkExpiry,
];
