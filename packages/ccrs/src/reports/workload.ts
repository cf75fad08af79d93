import { column } from "@fundline/shared";
import type { FieldName } from "../input/fields.ts";
import { AUTHORITIES } from "../input/forms.ts";
import { isWithin } from "../rules/progress.ts";
import { periodIn, spellPeriod, startOfFiscalYear } from "./parameters.ts";
import {
  categoriesOf,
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

const UNDER_EACH =
  "A complaint is counted under each of its bases and issues, so those totals exceed the complaints.";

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
    let countedTwice = false;
    await eachReportable(tx, request, (record) => {
      if (!isWithin(record.fields.received, period)) return;
      const place = placeOf(record);
      for (const { activity, by, table } of summaries) {
        if (activity !== place.activity) continue;
        const lines = by === "region" ? [place.region] : categoriesOf(record, by);
        countedTwice ||= lines.length > 1;
        for (const line of lines)
          table.add({ [by]: line }, { [`authority_${place.authority}`]: 1, total: 1 });
      }
    });
    return {
      notes: [spellPeriod(period), ...(countedTwice ? [UNDER_EACH] : [])],
      sections: summaries.map(({ table }) => table.section()),
    };
  },
);
