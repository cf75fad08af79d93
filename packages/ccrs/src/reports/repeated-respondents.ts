import { addToGroup, column, details, type NonEmpty } from "@fundline/shared";
import { authorityOf } from "../input/file-number.ts";
import { TITLE_VIII_COMPLAINTS } from "../input/forms.ts";
import type { Case } from "../rules/case-edits.ts";
import { nameKey } from "../rules/names.ts";
import { isOpenOn, isWithin } from "../rules/progress.ts";
import { periodIn, spellPeriod } from "./parameters.ts";
import { eachReportable, managementReport } from "./summary.ts";

const TITLE_VIII = "1";
const EVER = "1000-01-01";

const COLUMNS = [
  column.text("respondent", "Respondent", 60),
  column.count("complaints", "Complaints", 10),
  column.count("open", "Open"),
  column.date("first_received", "First"),
  column.date("last_received", "Last"),
  column.beneath(column.text("spellings", "Spellings")),
  column.beneath(column.text("file_numbers", "Cases")),
];

/** CCRS 2-15. */
export const repeatedRespondents = managementReport(
  {
    id: "CASES-REPEAT",
    title: "Repeated Title VIII Respondents",
    frequency: "on request",
    filters: ["region", "from", "to"],
  },
  async (tx, request) => {
    const period = periodIn(request, () => EVER);
    const byName = new Map<string, NonEmpty<Case>>();
    const take = (record: Case) => {
      const key = nameKey(record.fields.respondent ?? "");
      if (
        !key ||
        authorityOf(record.fileNumber) !== TITLE_VIII ||
        !isWithin(record.fields.received, period)
      )
        return;
      addToGroup(byName, key, record);
    };
    await eachReportable(tx, request, take, [TITLE_VIII_COMPLAINTS]);

    const rows = [...byName]
      .filter(([, cases]) => cases.length > 1)
      .toSorted(([a, ofA], [b, ofB]) => ofB.length - ofA.length || (a < b ? -1 : 1))
      .map(([, cases]) => {
        const spellings = [...new Set(cases.map(({ fields }) => fields.respondent))];
        const received = cases.map(({ fields }) => fields.received).toSorted();
        return {
          respondent: spellings[0],
          complaints: cases.length,
          open: cases.filter(({ fields }) => isOpenOn(fields, period.to)).length,
          first_received: received[0],
          last_received: received.at(-1),
          spellings: spellings.join(" | "),
          file_numbers: cases.map(({ fileNumber }) => fileNumber).join(" "),
        };
      });
    return {
      notes: [
        `Complaints received ${period.from === EVER ? `up to ${period.to}` : `from ${spellPeriod(period)}`}`,
        "A complaint is an allegation. Names that differ only in case, spacing, punctuation or a usual abbreviation are joined.",
      ],
      sections: [{ columns: COLUMNS, rows: [details(rows)] }],
    };
  },
);
