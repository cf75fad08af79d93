import { column } from "@fundline/shared";
import type { FieldName } from "../input/fields.ts";
import { AUTHORITIES } from "../input/forms.ts";
import { isWithin } from "../rules/progress.ts";
import { periodIn, spellPeriod, startOfFiscalYear } from "./parameters.ts";
import {
  categoryOf,
  eachReportable,
  managementReport,
  NARROWING,
  placeOf,
  REGION,
  tabulation,
} from "./summary.ts";

/** CCRS 2-10. Each is a table of one field against the authorities. */
const SUMMARIES: readonly { activity: string; by: FieldName | "region" }[] = [
  { activity: "complaint", by: "region" },
  { activity: "complaint", by: "state" },
  { activity: "complaint", by: "basis" },
  { activity: "complaint", by: "program" },
  { activity: "complaint", by: "issue" },
  { activity: "review", by: "region" },
  { activity: "review", by: "program" },
];

const COUNTS = [
  ...[...AUTHORITIES].map(([code, name]) => column.count(`authority_${code}`, name, 11)),
  column.count("total", "Total", 9),
];

export const workload = managementReport(
  {
    id: "CASES-WORKLOAD",
    title: "Workload Summary of Complaints and Compliance Reviews",
    frequency: "monthly",
    filters: [...NARROWING, "from", "to"],
  },
  async (tx, request) => {
    const period = periodIn(request, startOfFiscalYear);
    const summaries = SUMMARIES.map(({ activity, by }) => ({
      activity,
      by,
      table: tabulation(
        `${activity === "review" ? "Compliance reviews opened" : "Complaints received"}, by ${by}`,
        [
          by === "region"
            ? REGION
            : column.text(
                by,
                by.replace(/^./, (first) => first.toUpperCase()),
                16,
              ),
        ],
        COUNTS,
      ),
    }));
    await eachReportable(tx, request, (record) => {
      if (!isWithin(record.fields.received, period)) return;
      const place = placeOf(record);
      for (const { activity, by, table } of summaries) {
        if (activity !== place.activity) continue;
        const line = by === "region" ? place.region : categoryOf(record, by);
        table.add({ [by]: line }, { [`authority_${place.authority}`]: 1, total: 1 });
      }
    });
    return {
      notes: [spellPeriod(period)],
      sections: summaries.map(({ table }) => table.section()),
    };
  },
);
