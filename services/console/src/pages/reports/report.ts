import { REPORT_FORMATS } from "@fundline/shared";
import type { Visitor } from "../../access/visitor.ts";
import type { ReportQuery } from "../../api/reports.ts";
import { field, hiddenFields } from "../../markup/forms.ts";
import { type Fragment, html, Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { alert } from "../../markup/messages.ts";
import { type OpenReport, ROWS_ON_SCREEN } from "./on-screen.ts";

const CUT_SHORT =
  `Only the first ${ROWS_ON_SCREEN} rows of each part are shown. ` +
  "Narrow it, or download it whole.";

function outcomeOf({ outcome }: OpenReport): Fragment {
  if (!outcome) return undefined;
  if ("refusal" in outcome) return alert("error", `It cannot be run: ${outcome.refusal}.`);
  return html`
    ${outcome.cut && alert("info", CUT_SHORT)}
    <div class="scroll panel" tabindex="0" role="region" aria-label="The report">
      ${new Html(outcome.markup)}
    </div>
  `;
}

/** A report's form, with its own `fields`, and under it the report once it is asked for. */
export function reportForm(report: OpenReport, fields: Fragment): Html {
  const path = `/api/reports/${report.definition.id}`;
  const downloads = REPORT_FORMATS.map(
    (format) => html`
      <button class="outline small" name="format" value="${format}" formaction="${path}">
        ${format === "text" ? "Text" : format.toUpperCase()}
      </button>
    `,
  );
  const files = report.definition.goesWith?.map(
    ({ id, name }) => html`
      <button class="outline small" name="format" value="csv" formaction="/api/reports/${id}">
        ${name}
      </button>
    `,
  );
  const beside = files && html`<span>or the files themselves:</span> ${files}`;
  return html`
    <form method="get" class="panel">
      ${hiddenFields({ view: "yes" })} ${fields}
      <div class="actions">
        <button>View</button>
        <span>or download as</span>
        ${downloads} ${beside}
      </div>
    </form>
    ${outcomeOf(report)}
  `;
}

export function reportPage({ onlyRegion }: Visitor, query: ReportQuery, report: OpenReport): Page {
  const { id, title, filters } = report.definition;
  const offered = filters.filter((name) => name !== "region" || !onlyRegion);
  const fields = html`
    <div class="fields">
      ${offered.map((name) => field({ name, value: query[name] }))}
      ${field({ name: "date", label: "As of", type: "date", value: query.date })}
      ${field({ name: "month", label: "Or month", type: "month", value: query.month })}
    </div>
  `;
  return {
    title: `${id} ${title}`,
    trail: [["/reports", "Reports"]],
    content: reportForm(report, fields),
  };
}
