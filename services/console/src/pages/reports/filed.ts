import type { ReportDefinition } from "@fundline/platform";
import type { Output } from "../../api/outputs.ts";
import { field, filterForm } from "../../markup/forms.ts";
import { html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor } from "../../markup/links.ts";
import { hint } from "../../markup/panels.ts";
import { count, type PagedQuery, pager, table, type TableColumn } from "../../markup/tables.ts";
import type { Found } from "../../schemas.ts";

export type Titled = readonly Pick<ReportDefinition, "id" | "title">[];

/** A filed report's name ends in its code. */
function titleOf(path: string, reports: Titled): string | undefined {
  const code = /([A-Z][A-Z\d-]*)\.[a-z]+$/.exec(path)?.[1];
  return reports.find(({ id }) => id === code)?.title;
}

const fileCell = ({ id, path, downloadable }: Output) =>
  downloadable
    ? anchor(`/api/outputs/${id}`, path)
    : html`${path} ${hint("It holds bank accounts: collect it from the outbox.")}`;

export function outputsTable(outputs: readonly Output[], reports: Titled): Html {
  const columns: TableColumn<Output>[] = [
    ["File", (output) => [html`<div>${titleOf(output.path, reports)}</div>`, fileCell(output)]],
    count("Bytes", ({ bytes }) => bytes),
  ];
  return table("Files in the outbox", outputs, columns, "There are none.");
}

export function filedPage(
  query: PagedQuery & { q?: string },
  { total, items }: Found<Output>,
  reports: Titled,
): Page {
  return {
    title: "Filed reports and registers",
    trail: [["/reports", "Reports"]],
    content: [
      filterForm(field({ name: "q", label: "Office, date or report", value: query.q })),
      outputsTable(items, reports),
      pager("/reports/filed", query, total),
    ],
  };
}
