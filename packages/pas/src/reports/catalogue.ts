import type { ReportDefinition } from "@fundline/platform";
import { type Frequency, openReport, type PasReport } from "./definition.ts";
import { agingByProject, agingByRegion } from "./definitions/aging.ts";
import { budgetExecution } from "./definitions/budget-execution.ts";
import { cashTransactions } from "./definitions/cash-transactions.ts";
import { noCloseoutDocument, unobligatedReservations } from "./definitions/follow-up.ts";
import {
  inactiveProjects,
  projectDetail,
  projectsMonthly,
  projectsOnRequest,
} from "./definitions/grant-status.ts";
import { letterActivity, letterBalances } from "./definitions/letters-of-credit.ts";
import {
  namesAndAddresses,
  registerReports,
  tableChanges,
  tableListing,
} from "./definitions/listings.ts";
import { departmentStatus, regionalStatus } from "./definitions/office-status.ts";
import { appropriationSummary, disbursementSchedule } from "../payments/reports/schedules.ts";
import {
  fundsByAllotment,
  fundsByAppropriation,
  fundsByArea,
  fundsByProgram,
} from "./definitions/status-of-funds.ts";
import { monthlyRegister, weeklyRegister, yearlyRegister } from "./definitions/transactions.ts";
import { departmentTrialBalance, regionalTrialBalance } from "./definitions/trial-balance.ts";
import { droppedListing, purgeListing } from "./definitions/year-end-listings.ts";
import { readFilters } from "./filters.ts";
import { requestedView } from "./view.ts";

export type { Frequency };

/** In the order of Chapter 6. */
export const REPORTS: readonly PasReport[] = [
  projectDetail,
  projectsOnRequest,
  projectsMonthly,
  namesAndAddresses,
  regionalTrialBalance,
  letterActivity,
  fundsByArea,
  regionalStatus,
  weeklyRegister,
  monthlyRegister,
  yearlyRegister,
  agingByProject,
  agingByRegion,
  inactiveProjects,
  letterBalances,
  noCloseoutDocument,
  unobligatedReservations,
  departmentTrialBalance,
  fundsByProgram,
  fundsByAllotment,
  fundsByAppropriation,
  departmentStatus,
  disbursementSchedule,
  appropriationSummary,
  cashTransactions,
  budgetExecution,
  purgeListing,
  droppedListing,
  ...registerReports,
  tableListing,
  tableChanges,
];

export function dueReports(frequencies: readonly Frequency[]): string[] {
  return REPORTS.filter(({ due }) => due.some((frequency) => frequencies.includes(frequency))).map(
    ({ id }) => id,
  );
}

export const REPORT_DEFINITIONS: readonly ReportDefinition[] = REPORTS.map((report) => ({
  id: report.id,
  title: report.title,
  frequency: report.due.join(", ") || "on request",
  filters: report.filters,
  regional: report.regional,
  open: async (tx, request) =>
    openReport(
      report,
      { ...(await requestedView(tx, request)), maskAccounts: request.maskAccounts },
      readFilters(request.filters),
    ),
}));
