import { type Cells, column, firstDayOf, monthOf } from "@fundline/shared";
import { caseloadIn, isWithin, stageOn, STAGES } from "../rules/progress.ts";
import { loadClosingCodes } from "../store/master.ts";
import { countIn, periodIn, secondPeriodIn, spellPeriod } from "./parameters.ts";
import {
  caseKind,
  eachReportable,
  managementReport,
  NARROWING,
  PLACE_COLUMNS,
  placeOf,
  REGION,
  tabulation,
} from "./summary.ts";

const USUAL_DAYS = 30;

const KEYS = [...PLACE_COLUMNS, column.inHeading(column.code("period", "Period")), REGION];

const counts = (headings: Readonly<Record<string, string>>) =>
  Object.entries(headings).map(([key, heading]) => column.count(key, heading, 13));

const CASELOAD = counts({
  open_at_start: "Open at start",
  received: "Received or opened",
  closed: "Closed",
  open_at_end: "Open at end",
});

const RESULTS = counts({
  investigated: "Investigated",
  violation: "Violation",
  no_violation: "No violation",
  conciliated: "Conciliations ended",
  successful: "Successful",
  unsuccessful: "Unsuccessful",
});

/** CCRS 2-11. */
export const status = managementReport(
  {
    id: "CASES-STATUS",
    title: "Status of Open and Closed Cases",
    frequency: "monthly",
    filters: [...NARROWING, "from", "to", "from2", "to2", "days"],
  },
  async (tx, request) => {
    const periods = [
      periodIn(request, (to) => firstDayOf(monthOf(to))),
      secondPeriodIn(request),
    ].map((period, at) => ({
      ...period,
      number: `${at + 1}`,
      caseloadOf: caseloadIn(period),
    }));
    const limit = countIn(request, "days", 9999) ?? USUAL_DAYS;
    const closingCodes = await loadClosingCodes(tx);
    const spelt = new Map(periods.map((period) => [period.number, spellPeriod(period)]));
    const heading = (first: Cells) => `${caseKind(first)}, ${spelt.get(String(first.period))}`;

    const caseload = tabulation("Caseload", KEYS, CASELOAD, heading);
    const stages = tabulation(
      "Open at the end of the period, by stage",
      [...KEYS, column.code("step", "Step", 4), column.text("stage", "Stage", 26)],
      counts({ cases: "Cases", overdue: `Over ${limit} days in the stage` }),
      heading,
    );
    const results = tabulation(
      "Investigations and conciliations ended in the period",
      KEYS,
      RESULTS,
      heading,
    );
    const closures = tabulation(
      "Closed in the period, by type of closure",
      [
        ...KEYS,
        column.code("closing_code", "Code", 4),
        column.text("closure", "Type of closure", 60),
      ],
      counts({ cases: "Cases" }),
      heading,
    );

    await eachReportable(tx, request, (record) => {
      const { fields } = record;
      for (const period of periods) {
        const place = { ...placeOf(record), period: period.number };
        const load = period.caseloadOf(fields);
        caseload.add(place, load);

        const standing = stageOn(fields, period.to);
        if (standing) {
          const step = `${STAGES.indexOf(standing.stage) + 1}`;
          stages.add(
            { ...place, step, stage: standing.stage },
            { cases: 1, overdue: Number(standing.days > limit) },
          );
        }
        if (isWithin(fields.investigation_completed, period)) {
          const found = fields.investigation_result;
          results.add(place, {
            investigated: 1,
            violation: Number(found === "violation"),
            no_violation: Number(found === "no-violation"),
          });
        }
        if (isWithin(fields.conciliation_completed, period)) {
          const ended = fields.conciliation_result;
          results.add(place, {
            conciliated: 1,
            successful: Number(ended === "successful"),
            unsuccessful: Number(ended === "unsuccessful"),
          });
        }
        const { closing_code = "" } = fields;
        if (load.closed)
          closures.add(
            { ...place, closing_code, closure: closingCodes.get(closing_code)?.title },
            { cases: 1 },
          );
      }
    });
    return {
      notes: [...spelt].map(([number, period]) => `Period ${number}: ${period}`),
      sections: [caseload, stages, results, closures].map((table) => table.section()),
    };
  },
);
