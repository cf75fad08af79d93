import type { CodesOf, RulesOf, Subject } from "../subject.ts";
import { PROJECT_MESSAGES } from "./messages.ts";
import { projectsExport } from "./reports/export.ts";
import { noCloseoutDocument, unobligatedReservations } from "./reports/follow-up.ts";
import {
  inactiveProjects,
  projectDetail,
  projectsMonthly,
  projectsOnRequest,
} from "./reports/grant-status.ts";
import { monthlyRegister, weeklyRegister, yearlyRegister } from "./reports/transactions.ts";
import { checkAttributes } from "./rules/attributes.ts";
import { checkAward, noteFains } from "./rules/awards.ts";
import { checkExpiry, expiryRules } from "./rules/expiry.ts";
import { holdbackControls, holdbackRules } from "./rules/holdbacks.ts";
import { checkProjectData, projectDataRules } from "./rules/project-data.ts";
import { projectControls } from "./rules/projects.ts";
import { applyOverride, stageRules } from "./rules/stages.ts";
import { loadFains } from "./store/awards.ts";
import { PROJECT_TACS } from "./tacs.ts";

/** A grant's stages, from prevalidation to contract, and what describes it. */
export const projects: Subject = {
  tacs: PROJECT_TACS,
  messages: PROJECT_MESSAGES,
  rules: { ...stageRules, ...holdbackRules, ...projectDataRules, ...expiryRules },
  controls: [...projectControls, ...holdbackControls],
  checks: [checkProjectData, checkAward, checkAttributes, checkExpiry],
  posted: (_t, effects, books) => noteFains(effects, books),
  open: (earlier) => ({ fains: earlier?.fains ?? new Map() }),
  load: loadFains,
  review: (t, findings, _source, { tables }) => applyOverride(t, findings, tables),
  reports: [
    projectDetail,
    projectsOnRequest,
    projectsMonthly,
    weeklyRegister,
    monthlyRegister,
    yearlyRegister,
    inactiveProjects,
    noCloseoutDocument,
    unobligatedReservations,
  ],
  exports: { projects: projectsExport },
};

declare module "../cards/findings.ts" {
  interface Codes extends CodesOf<typeof PROJECT_MESSAGES> {}
}
declare module "../tables/standard-tacs.ts" {
  interface RuleNames extends RulesOf<typeof PROJECT_TACS> {}
}
