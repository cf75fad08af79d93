import type { ReportDefinition } from "@fundline/platform";
import { agingByProject, agingByRegion } from "./aging.ts";
import { budgetExecution } from "./budget-execution.ts";
import { cashTransactions } from "./cash-transactions.ts";
import { type Frequency, openReport, type PasReport } from "./definition.ts";
import { readFilters } from "./filters.ts";
import { noCloseoutDocument, unobligatedReservations } from "./follow-up.ts";
import {
  inactiveProjects,
  projectDetail,
  projectsMonthly,
  projectsOnRequest,
} from "./grant-status.ts";
import { letterActivity, letterBalances } from "./letters-of-credit.ts";
import { namesAndAddresses, registerReports, tableChanges, tableListing } from "./listings.ts";
import { departmentStatus, regionalStatus } from "./office-status.ts";
import { appropriationSummary, disbursementSchedule } from "./payments.ts";
import {
  fundsByAllotment,
  fundsByAppropriation,
  fundsByArea,
  fundsByProgram,
} from "./status-of-funds.ts";
import { monthlyRegister, weeklyRegister, yearlyRegister } from "./transactions.ts";
import { departmentTrialBalance, regionalTrialBalance } from "./trial-balance.ts";
import { requestedView } from "./view.ts";
import { droppedListing, purgeListing } from "./year-end-listings.ts";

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
