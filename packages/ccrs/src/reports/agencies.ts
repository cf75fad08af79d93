import { type Cells, column, details, grouped, sum } from "@fundline/shared";
import type { Fields } from "../input/fields.ts";
import { regionOf } from "../input/file-number.ts";
import { AGENCY_REPORTS, TITLE_VIII_COMPLAINTS } from "../input/forms.ts";
import { amountIn, type Case } from "../rules/case-edits.ts";
import { nameKey } from "../rules/names.ts";
import { daysOpen, isWithin, type Period } from "../rules/progress.ts";
import { loadClosingCodes, masterFilesOn, masterRecords } from "../store/master.ts";
import { countIn, periodIn, regionIn, spellPeriod, startOfFiscalYear } from "./parameters.ts";
import { categoryOf, eachReportable, managementReport, REGION } from "./summary.ts";

const USUAL_DAYS = 90;

const AGENCY = column.text("agency", "Agency", 40);

const SUMMED = ["cases", "overdue", "investigated", "conciliated", "compensation"];

function performance(reports: readonly Case[], { to }: Period, limit: number): Cells {
  const days = reports.map(({ fields }) => daysOpen(fields, to) ?? 0);
  const having = (test: (fields: Fields) => unknown) =>
    reports.filter(({ fields }) => test(fields)).length;
  return {
    cases: reports.length,
    average_days: Math.round(days.reduce((total, taken) => total + taken) / days.length),
    overdue: days.filter((taken) => taken > limit).length,
    investigated: having((fields) => fields.investigation_completed),
    conciliated: having((fields) => fields.conciliation_result === "successful"),
    compensation: sum(reports.map(({ fields }) => amountIn(fields.compensation) ?? 0n)),
  };
}

/** CCRS 2-1b. */
export const agencies = managementReport(
  {
    id: "CASES-AGENCIES",
    title: "State and Local Agency Performance",
    frequency: "monthly",
    filters: ["region", "from", "to", "days"],
  },
  async (tx, request) => {
    const period = periodIn(request, startOfFiscalYear);
    const limit = countIn(request, "days", 9999) ?? USUAL_DAYS;
    const closingCodes = await loadClosingCodes(tx);

    const reports = new Map<string, Case & { reportable: boolean }>();
    const files = await masterFilesOn(tx, request.asOf);
    for await (const records of masterRecords(tx, files, {
      forms: [AGENCY_REPORTS],
      region: regionIn(request),
    }))
      for (const record of records) reports.set(record.fileNumber, record);

    const unreported: Cells[] = [];
    const take = ({ fileNumber, fields }: Case) => {
      const report = reports.get(fileNumber);
      // A 948 that leaves out the agency or the state has them from its complaint.
      if (report)
        reports.set(fileNumber, {
          ...report,
          fields: { agency: fields.agency, state: fields.state, ...report.fields },
        });
      const { closed = "", closing_code = "", agency } = fields;
      if (report?.reportable || !closingCodes.get(closing_code)?.byAgency || closed > period.to)
        return;
      const flag = report ? "Its 948 has an accepted fatal error" : "No 948";
      unreported.push({ file_number: fileNumber, agency, closed, closing_code, flag });
    };
    await eachReportable(tx, request, take, [TITLE_VIII_COMPLAINTS]);

    const byAgency = new Map<string, { place: Cells; cases: Case[] }>();
    for (const report of reports.values()) {
      if (!report.reportable || !isWithin(report.fields.closed, period)) continue;
      const place = {
        region: regionOf(report.fileNumber),
        state: categoryOf(report, "state"),
        agency: report.fields.agency ?? "(not given)",
      };
      const key = `${place.region} ${place.state} ${nameKey(place.agency)}`;
      if (!byAgency.get(key)?.cases.push(report)) byAgency.set(key, { place, cases: [report] });
    }
    const rows = [...byAgency]
      .toSorted(([a], [b]) => (a < b ? -1 : 1))
      .map(([, { place, cases }]) => ({ ...place, ...performance(cases, period, limit) }));

    return {
      notes: [`Complaints that agencies closed from ${spellPeriod(period)}`],
      sections: [
        {
          title: "From the 948",
          columns: [
            REGION,
            column.code("state", "State", 11),
            AGENCY,
            column.count("cases", "Closed"),
            column.count("average_days", "Average days"),
            column.count("overdue", `Over ${limit} days`),
            column.count("investigated", "Investigated", 12),
            column.count("conciliated", "Conciliated", 11),
            column.amount("compensation", "Compensation", 16),
          ],
          rows: grouped([rows], [{ by: [], total: () => "Total" }], SUMMED),
        },
        {
          title: `Closed by an agency at any time up to ${period.to}, with no 948 to count`,
          columns: [
            column.code("file_number", "File number", 15),
            AGENCY,
            column.date("closed", "Closed"),
            column.code("closing_code", "Code", 4),
            column.text("flag", "Flag", 36),
          ],
          rows: [details(unreported)],
        },
      ],
    };
  },
);
