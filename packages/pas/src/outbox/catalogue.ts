import type { ReportDefinition } from "@fundline/platform";
import { namingGrantees } from "../payees/reports/grantees.ts";
import { type Frequency, openReport, type PasReport } from "../reports/definition.ts";
import { readFilters } from "../reports/filters.ts";
import { requestedView } from "../reports/view.ts";
import { RULEBOOK } from "../subjects.ts";

/** A report's place in Chapter 6. Those that it does not describe follow. */
const placeOf = ({ paragraph = "" }: PasReport) => Number(/^6-(\d+)/.exec(paragraph)?.[1] ?? 99);

export const REPORTS: readonly PasReport[] = RULEBOOK.subjects
  .flatMap(({ reports = [] }) => reports)
  .map(namingGrantees)
  .toSorted((a, b) => placeOf(a) - placeOf(b));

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
  goesWith: report.goesWith,
  open: async (tx, request) =>
    openReport(
      report,
      { ...(await requestedView(tx, RULEBOOK, request)), maskAccounts: request.maskAccounts },
      readFilters(request.filters),
    ),
}));
