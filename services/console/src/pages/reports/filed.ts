import type { Output } from "../../api/outputs.ts";
import { field, filterForm } from "../../markup/forms.ts";
import { html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor } from "../../markup/links.ts";
import { hint } from "../../markup/panels.ts";
import { count, type PagedQuery, pager, table, type TableColumn } from "../../markup/tables.ts";
import type { Found } from "../../schemas.ts";

const fileCell = ({ id, path, downloadable }: Output) =>
  downloadable
    ? anchor(`/api/outputs/${id}`, path)
    : html`${path} ${hint("It holds bank accounts: collect it from the outbox.")}`;

const COLUMNS: TableColumn<Output>[] = [["File", fileCell], count("Bytes", ({ bytes }) => bytes)];

export function outputsTable(outputs: readonly Output[]): Html {
  return table("Files in the outbox", outputs, COLUMNS, "There are none.");
}

export function filedPage(
  query: PagedQuery & { q?: string },
  { total, items }: Found<Output>,
): Page {
  return {
    title: "Filed reports and registers",
    trail: [["/reports", "Reports"]],
    content: [
      filterForm(field({ name: "q", label: "Office, date or report", value: query.q })),
      outputsTable(items),
      pager("/reports/filed", query, total),
    ],
  };
}
