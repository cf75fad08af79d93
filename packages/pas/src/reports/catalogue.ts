import type { ReportDefinition } from "@fundline/platform";
import { cashTransactions } from "./cash-transactions.ts";
import { type Frequency, openReport, type PasReport } from "./definition.ts";
import { readFilters } from "./filters.ts";
import { appropriationSummary, disbursementSchedule } from "./payments.ts";
import { requestedView } from "./view.ts";
import { droppedListing, purgeListing } from "./year-end-listings.ts";

export type { Frequency };

export const REPORTS: readonly PasReport[] = [
  disbursementSchedule,
  appropriationSummary,
  cashTransactions,
  purgeListing,
  droppedListing,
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
  open: async (tx, request) =>
    openReport(report, await requestedView(tx, request), readFilters(request.filters)),
}));
