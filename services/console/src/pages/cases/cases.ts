import { type CaseView, FORMS } from "@fundline/ccrs";
import { counted } from "@fundline/shared";
import { may, type Visitor } from "../../access/visitor.ts";
import { type CaseSearch, STANDINGS, waitingFor } from "../../api/cases.ts";
import { type Choice, field, filterForm } from "../../markup/forms.ts";
import { html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor, buttonLink } from "../../markup/links.ts";
import { tag } from "../../markup/messages.ts";
import { panel } from "../../markup/panels.ts";
import { count, pager, table, type TableColumn } from "../../markup/tables.ts";
import type { Found } from "../../schemas.ts";

type WaitingFile = Awaited<ReturnType<typeof waitingFor>>[number];

export const caseLink = ({ form, fileNumber }: Pick<CaseView, "form" | "fileNumber">) =>
  `/cases/${form}/${fileNumber}`;

export const formField = (value: string | undefined) =>
  field({ name: "form", value, choices: [["", "Any"], ...FORMS.map(({ number }) => number)] });

export function standingOf({ fields, reportable, messages }: CaseView): Html {
  const fault = reportable ? messages.length > 0 && "in-error" : "non-reportable";
  return html`${tag(fields.closed ? "closed" : "open")} ${fault && tag(fault)}`;
}

const STANDING_CHOICES: Choice[] = [
  ["", "Any"],
  ...STANDINGS.map((name): Choice => [name, name.replace("-", " ")]),
];

const FILE_COLUMNS: TableColumn<WaitingFile>[] = [
  ["File", (row) => anchor(`/files/${row.submissionId}`, row.file)],
  ["Received", (row) => row.receivedOn, "code"],
  ["Sent by", (row) => row.submittedBy],
  count("Transactions", (row) => row.transactions),
];

const CASE_COLUMNS: TableColumn<CaseView>[] = [
  ["File number", (row) => anchor(caseLink(row), row.fileNumber), "code"],
  ["Form", (row) => row.form],
  ["Respondent", ({ fields }) => fields.respondent],
  ["Received", ({ fields }) => fields.received, "code"],
  ["Closed", ({ fields }) => fields.closed, "code"],
  ["Standing", standingOf],
];

export function casesPage(
  visitor: Visitor,
  query: CaseSearch,
  { total, items }: Found<CaseView>,
  waiting: readonly WaitingFile[],
): Page {
  const filters = filterForm(
    field({ name: "q", label: "File number or respondent", value: query.q }),
    formField(query.form),
    !visitor.onlyRegion && field({ name: "region", value: query.region }),
    field({ name: "standing", value: query.standing, choices: STANDING_CHOICES }),
  );
  return {
    title: "Cases",
    actions: [
      may(visitor, "keep-cases") && html`<a class="button" href="/cases/new">Add a case</a>`,
      may(visitor, "keep-cases") && buttonLink("/files", "Upload cases"),
      buttonLink("/api/templates/cases", "Spreadsheet template"),
      buttonLink("/cases/query", "Query the case files"),
      !may(visitor, "read") && buttonLink("/reports", "Reports"),
    ],
    content: [
      waiting.length > 0 &&
        panel("Waiting for the weekly run", table("Files that wait", waiting, FILE_COLUMNS)),
      panel(counted(total, "case"), [
        filters,
        table("Cases", items, CASE_COLUMNS, "No cases were found."),
        pager("/cases", query, total),
      ]),
    ],
  };
}
