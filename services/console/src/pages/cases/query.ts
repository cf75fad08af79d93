import { FIELD_NAMES } from "@fundline/ccrs";
import type { ReportQuery } from "../../api/reports.ts";
import { field } from "../../markup/forms.ts";
import { html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import type { OpenReport } from "../reports/on-screen.ts";
import { reportForm } from "../reports/report.ts";
import { formField } from "./cases.ts";

const EXAMPLES = "Such as: state=IL and days_open>30, or respondent~realty, or closed is blank";

export function caseQueryPage(query: ReportQuery, report: OpenReport): Page {
  const typedIn = (name: string, hint: string) => field({ name, value: query[name], hint });
  const fields = html`
    <div class="stacked">${typedIn("where", EXAMPLES)}</div>
    <div class="fields roomy">
      ${typedIn("columns", "Such as: file_number, respondent, stage")}
      ${typedIn("sort", "Such as: state, days_open desc")}
      ${typedIn("title", "Printed at the head")} ${formField(query.form)}
    </div>
    <p class="hint">
      Fields: file_number, form, region, fiscal_year, authority, reportable, errors, stage,
      days_in_stage, days_open, ${FIELD_NAMES.join(", ")}.
    </p>
  `;
  return {
    title: "Query the case files",
    trail: [["/cases", "Cases"]],
    content: reportForm(report, fields),
  };
}
