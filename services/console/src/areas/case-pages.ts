import {
  AUTHORITIES,
  type CaseVersion,
  type CaseView,
  FIELD_NAMES,
  fieldNamed,
  FORMS,
} from "@fundline/ccrs";
import { counted } from "@fundline/shared";
import { type App, type Console, page } from "../app.ts";
import { alert, field, labelOf } from "../view/forms.ts";
import { type Fragment, html, type Html, link } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { count, facts, messageList, pager, panel, table, tag } from "../view/tables.ts";
import {
  caseSearch,
  oneCase,
  openCase,
  QUERY_REPORT,
  searchCases,
  STANDINGS,
  waitingFor,
} from "./cases.ts";
import { reportForm } from "./report-pages.ts";
import { reportQuery } from "./reports.ts";

const TRAIL = [["/cases", "Cases"]] as const;

const caseLink = ({ form, fileNumber }: CaseView) => `/cases/${form}/${fileNumber}`;

const formField = (value: string | undefined) =>
  field({ name: "form", value, choices: [["", "Any"], ...FORMS.map(({ number }) => number)] });

function standingOf({ fields, reportable, messages }: CaseView): Html {
  const fault = reportable ? messages.length > 0 && "in-error" : "non-reportable";
  return html`${tag(fields.closed ? "closed" : "open")} ${fault && tag(fault)}`;
}

function changesIn({ changed, fields }: CaseVersion, before: CaseVersion | undefined): Fragment {
  return changed.map(
    (name) =>
      html`<div>
        <b>${labelOf(name)}</b> from ${before?.fields[name] ?? "blank"} to
        ${fields[name] ?? "blank"}
      </div>`,
  );
}

export function casePages(app: App, site: Console): void {
  const { db } = site.runtime;

  app.get(
    "/cases",
    page("see-cases", { querystring: caseSearch }),
    async ({ visitor, query }, reply) => {
      const [{ total, items }, waiting] = await Promise.all([
        searchCases(db, visitor, query),
        waitingFor(db, visitor),
      ]);
      const files = table("Files that wait", waiting, [
        ["File", (row) => html`<a href="/files/${row.submissionId}">${row.file}</a>`],
        ["Received", (row) => row.receivedOn, "code"],
        ["Sent by", (row) => row.submittedBy],
        count("Transactions", (row) => row.transactions),
      ]);
      const cases = table(
        "Cases",
        items,
        [
          ["File number", (row) => html`<a href="${caseLink(row)}">${row.fileNumber}</a>`, "code"],
          ["Form", (row) => row.form],
          ["Respondent", ({ fields }) => fields.respondent],
          ["Received", ({ fields }) => fields.received, "code"],
          ["Closed", ({ fields }) => fields.closed, "code"],
          ["Standing", standingOf],
        ],
        "No cases were found.",
      );
      const narrow = html`<form method="get" class="inline">
        ${field({ name: "q", label: "File number or respondent", value: query.q })}${formField(query.form)}
        ${!visitor.onlyRegion && field({ name: "region", value: query.region })}
        ${field({ name: "standing", value: query.standing, choices: [["", "Any"], ...STANDINGS.map((name) => [name, name.replace("-", " ")] as const)] })}
        <button class="outline">Filter</button>
      </form>`;
      return sendPage(site, reply, {
        title: "Cases",
        actions: html`<a class="button outline" href="/cases/query">Query the case files</a>`,
        content: html`${waiting.length > 0 && panel("Waiting for the weekly run", files)}
        ${panel(counted(total, "case"), html`${narrow}${cases}${pager("/cases", query, total)}`)}`,
      });
    },
  );

  app.get(
    "/cases/query",
    page("see-cases", { querystring: reportQuery }),
    async ({ visitor, query }, reply) => {
      const typedIn = (name: string, hint: string) => field({ name, value: query[name], hint });
      const fields = html`<div class="stacked">
          ${typedIn("where", "Such as: state=IL and days_open>30, or respondent~realty, or closed is blank")}
        </div>
        <div class="fields roomy">
          ${typedIn("columns", "Such as: file_number, respondent, stage")}${typedIn("sort", "Such as: state, days_open desc")}${typedIn("title", "Printed at the head")}${formField(query.form)}
        </div>
        <p class="hint">
          Fields: file_number, form, region, fiscal_year, authority, reportable, errors, stage,
          days_in_stage, days_open, ${FIELD_NAMES.join(", ")}.
        </p>`;
      return sendPage(site, reply, {
        title: "Query the case files",
        trail: TRAIL,
        content: await reportForm(site, visitor, QUERY_REPORT, query, fields),
      });
    },
  );

  app.get("/cases/:form/:fileNumber", page("see-cases", oneCase), async (request, reply) => {
    const { current, versions, latest } = await openCase(db, request);
    const { form, fileNumber, fields, messages } = latest;
    const shown = request.query.complainant === "shown";
    const history = table("Versions", versions.toReversed(), [
      [
        "Processed",
        (row) => html`${row.processingDate}<span class="hint">run ${row.run}</span>`,
        "code",
      ],
      ["Update", (row) => row.update],
      ["Changes", (row) => changesIn(row, versions[versions.indexOf(row) - 1])],
      ["Errors", (row) => row.messages.map(({ code }) => code).join(" ")],
      [
        "Source",
        ({ file, line, submittedBy }) =>
          file && html`${file}, line ${line}<span class="hint">by ${submittedBy}</span>`,
      ],
    ]);
    return sendPage(site, reply, {
      title: `${fileNumber} ${fields.respondent ?? ""}`,
      trail: TRAIL,
      actions:
        FIELD_NAMES.some((name) => fieldNamed(name).confidential && fields[name]) &&
        html`<a
          class="button outline"
          href="${link(caseLink(latest), { complainant: shown ? undefined : "shown" })}"
          >${shown ? "Hide" : "Show"} the complainant</a
        >`,
      content: html`${!current && alert("warning", "This case was deleted. It is shown as it then stood.")}
      ${current && messages.length > 0 && alert(latest.reportable ? "warning" : "error", messageList(messages, true))}
      ${facts([
        ["Standing", current ? standingOf(current) : tag("deleted")],
        ["Form", `${form} ${FORMS.find(({ number }) => number === form)?.title}`],
        ["Authority", AUTHORITIES.get(fileNumber.slice(-1))],
      ])}
      ${panel("The case", facts(FIELD_NAMES.map((name) => [labelOf(name), fields[name]] as const)))}
      ${panel("Versions", history)}`,
    });
  });
}
