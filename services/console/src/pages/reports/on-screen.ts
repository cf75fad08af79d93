import {
  type Database,
  type ReportDefinition,
  type ReportRequest,
  snapshot,
} from "@fundline/platform";
import { renderHtmlFragment, type Report, type ReportRow, UserError } from "@fundline/shared";
import type { Visitor } from "../../access/visitor.ts";
import { type ReportQuery, reportsOf } from "../../api/reports.ts";
import type { Console } from "../../app.ts";

export const ROWS_ON_SCREEN = 300;

type Outcome = { readonly markup: string; readonly cut: boolean } | { readonly refusal: string };

export interface OpenReport {
  readonly definition: ReportDefinition;
  /** Absent until the report is asked for. */
  readonly outcome: Outcome | undefined;
}

/** Stops each section after its first rows, and says so through `onCut`. */
function shortened(report: Report, onCut: () => void): Report {
  async function* firstOf(
    pages: Report["sections"][number]["rows"],
  ): AsyncIterable<readonly ReportRow[]> {
    let room = ROWS_ON_SCREEN;
    for await (const rows of pages) {
      yield rows.slice(0, room);
      if ((room -= rows.length) < 0) return onCut();
    }
  }
  return {
    ...report,
    sections: report.sections.map((section) => ({ ...section, rows: firstOf(section.rows) })),
  };
}

async function onScreen(
  db: Database,
  definition: ReportDefinition,
  request: ReportRequest,
): Promise<Outcome> {
  let [markup, cut] = ["", false];
  try {
    await snapshot(db, async (tx) => {
      for await (const piece of renderHtmlFragment(
        shortened(await definition.open(tx, request), () => (cut = true)),
      ))
        markup += piece;
    });
  } catch (error) {
    if (error instanceof UserError) return { refusal: error.message };
    throw error;
  }
  return { markup, cut };
}

export async function openReport(
  site: Console,
  visitor: Visitor,
  id: string,
  query: ReportQuery,
): Promise<OpenReport> {
  const { reportNamed, requestOf, noteReading } = reportsOf(site);
  const definition = reportNamed(visitor, id);
  const request = requestOf(visitor, definition, query);
  if (query.view) await noteReading(visitor, definition);
  const outcome = query.view ? await onScreen(site.runtime.db, definition, request) : undefined;
  return { definition, outcome };
}
