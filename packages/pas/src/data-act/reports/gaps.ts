import { selectPages } from "@fundline/platform";
import { guarded, lastDayOf, mapPages } from "@fundline/shared";
import { awardYears } from "../../ledger/reports/award-years.ts";
import type { PasExport } from "../../reports/definition.ts";
import type { View } from "../../reports/view.ts";
import { ATTRIBUTES, type Attributes, LISTED } from "../../tables/attributes.ts";
import { symbolOf } from "../../tables/tables.ts";
import type { FileName } from "../rules/layouts.ts";

// The awards that lack what the files need of them.

interface Award extends Attributes {
  readonly fund: string;
  readonly program: string;
  /** Blank for a program's direct entries, which need no FAIN. */
  readonly project: string;
  readonly fain?: string;
}

export const HOW_TO_MEND =
  "Give a program's awards their attributes with `fundline tables set programs`, or one award its own with a `describe` row. " +
  "`fundline export data-act-gaps` drafts those rows. A closed month's files stay as they are.";

function lackedBy(award: Award, file: FileName): string[] {
  const attributes = LISTED.filter((name) => !award[name]);
  if (file !== "C") return attributes;
  if (!award.fain) return award.project ? ["fain", ...attributes] : attributes;
  // In CSV it would get an apostrophe, and be another number to Treasury.
  const isFormula = guarded(award.fain) !== award.fain;
  return isFormula ? ["a fain that does not begin as a formula does", ...attributes] : attributes;
}

/** With each fund's symbol. File C needs all that File B does. */
export async function* gapsIn(view: View, file: FileName) {
  const pages = selectPages<Award>(
    view.tx,
    `select fund, program, project, fain, ${ATTRIBUTES} from ${await awardYears(view)} awards
     where num_nulls(fain, ${LISTED}) > 0 or fain !~ '^\\w' order by fund, program, project`,
  );
  yield* mapPages(pages, (award) => {
    const lacks = lackedBy(award, file).join(", ");
    return lacks ? [{ ...award, fund: symbolOf(view.tables, award.fund), lacks }] : [];
  });
}

export async function* describeGaps(view: View, file: FileName): AsyncIterable<string[]> {
  let found = false;
  for await (const gaps of gapsIn(view, file)) {
    found ||= gaps.length > 0;
    yield gaps.map(({ fund, program, project, lacks }) => {
      const whose = project ? `project ${project} lacks` : "its direct entries lack";
      return `fund ${fund}, program ${program}: ${whose} ${lacks}`;
    });
  }
  if (found) yield [HOW_TO_MEND];
}

/** A file to fill in and send. */
export const gapsExport: PasExport = {
  columns: ["office", "tac", "program", "fund", "project", "date", "fain", ...ATTRIBUTES, "note"],
  async *ofMonth(view) {
    // A row that is dated after the open month would wait for the next.
    const [date] = [view.asOf, lastDayOf(view.month)].toSorted();
    yield* mapPages(gapsIn(view, "C"), ({ lacks, ...award }) =>
      award.project
        ? [{ office: "HQ", tac: "describe", ...award, date, note: `Lacks ${lacks}` }]
        : [],
    );
  },
};
