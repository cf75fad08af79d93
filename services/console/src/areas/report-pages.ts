import {
  type Database,
  type ReportDefinition,
  type ReportRequest,
  snapshot,
} from "@fundline/platform";
import {
  renderHtmlFragment,
  type Report,
  REPORT_FORMATS,
  type ReportRow,
  UserError,
} from "@fundline/shared";
import type { Visitor } from "../access/visitor.ts";
import { type App, type Console, page } from "../app.ts";
import { alert, field, hiddenFields } from "../view/forms.ts";
import { type Fragment, html, Html } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { panel, table } from "../view/tables.ts";
import { byReport, type ReportQuery, reportQuery, reportsOf } from "./reports.ts";

const ROWS_ON_SCREEN = 300;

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
): Promise<Fragment> {
  let [markup, cut] = ["", false];
  try {
    await snapshot(db, async (tx) => {
      for await (const piece of renderHtmlFragment(
        shortened(await definition.open(tx, request), () => (cut = true)),
      ))
        markup += piece;
    });
  } catch (error) {
    if (error instanceof UserError) return alert("error", `It cannot be run: ${error.message}.`);
    throw error;
  }
  const shown = html`<div class="scroll panel" tabindex="0" role="region" aria-label="The report">
    ${new Html(markup)}
  </div>`;
  return html`${cut && alert("info", `Only the first ${ROWS_ON_SCREEN} rows of each part are shown. Narrow it, or download it whole.`)}${shown}`;
}

/** A report's form, with its own `fields`, and under it the report once it is asked for. */
export async function reportForm(
  site: Console,
  visitor: Visitor,
  id: string,
  query: ReportQuery,
  fields: Fragment,
): Promise<Html> {
  const { reportNamed, requestOf } = reportsOf(site);
  const definition = reportNamed(visitor, id);
  const request = requestOf(visitor, definition, query);
  return html`<form method="get" class="panel">
      ${hiddenFields({ view: "yes" })}${fields}
      <div class="actions">
        <button>View</button><span>or download as</span>
        ${REPORT_FORMATS.map((format) => html`<button class="outline small" name="format" value="${format}" formaction="/api/reports/${definition.id}">${format === "text" ? "Text" : format.toUpperCase()}</button>`)}
      </div>
    </form>
    ${query.view && (await onScreen(site.runtime.db, definition, request))}`;
}

export function reportPages(app: App, site: Console): void {
  const { reportsFor, reportNamed } = reportsOf(site);

  app.get("/reports", page("read", {}), ({ visitor }, reply) => {
    const reports = reportsFor(visitor);
    const listing = (system: string) =>
      table(
        `${system} reports`,
        reports
          .filter((report) => report.system === system)
          .toSorted((a, b) => a.title.localeCompare(b.title)),
        [
          ["Report", ({ id, title }) => html`<a href="/reports/${id}">${title}</a>`],
          ["Code", ({ id }) => id, "code"],
          ["Made", ({ frequency }) => frequency],
        ],
      );
    return sendPage(site, reply, {
      title: "Reports",
      actions: html`<a class="button outline" href="/reports/filed"
        >Filed reports and registers</a
      >`,
      content: [...new Set(reports.map(({ system }) => system))].map((system) =>
        panel(system.toUpperCase(), listing(system)),
      ),
    });
  });

  app.get(
    "/reports/:id",
    page("read", { params: byReport, querystring: reportQuery }),
    async ({ visitor, params, query }, reply) => {
      const { id, title, filters } = reportNamed(visitor, params.id);
      const fields = html`<div class="fields">
        ${filters.filter((name) => name !== "region" || !visitor.onlyRegion).map((name) => field({ name, value: query[name] }))}
        ${field({ name: "date", label: "As of", type: "date", value: query.date })}
        ${field({ name: "month", label: "Or month", type: "month", value: query.month })}
      </div>`;
      return sendPage(site, reply, {
        title: `${id} ${title}`,
        trail: [["/reports", "Reports"]],
        content: await reportForm(site, visitor, id, query, fields),
      });
    },
  );
}
