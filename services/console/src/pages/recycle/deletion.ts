import type { inquiries } from "@fundline/pas";
import { counted } from "@fundline/shared";
import type { Visitor } from "../../access/visitor.ts";
import { csrfField, hiddenFields } from "../../markup/forms.ts";
import { html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { link } from "../../markup/links.ts";
import { messageList } from "../../markup/messages.ts";
import { money, table, type TableColumn } from "../../markup/tables.ts";
import { faultsOf, type Filters, targetOf } from "./detail.ts";

const COLUMNS: TableColumn<inquiries.WaitingLine>[] = [
  ["Batch", (row) => row.batch],
  ["Line", (row) => row.line],
  ["TAC", (row) => row.tac],
  ["Project", (row) => row.project],
  money("Amount", (row) => row.amount),
  ["Reason", (row) => messageList(faultsOf(row))],
];

export function deletionPage(
  visitor: Visitor,
  lines: readonly inquiries.WaitingLine[],
  filters: Filters,
): Page {
  const back = link("/recycle", filters);
  return {
    title: `Delete ${counted(lines.length, "transaction")}?`,
    trail: [[back, "Recycle workbench"]],
    content: html`
      <p>They will never post. Each goes on the Change and Deletion Register under your name.</p>
      ${table("To be deleted", lines, COLUMNS)}
      <form method="post" action="/recycle" class="actions">
        ${csrfField(visitor)} ${hiddenFields({ ...filters, action: "delete", confirmed: "yes" })}
        ${lines.map((line) => hiddenFields({ target: targetOf(line) }))}
        <button class="danger">Delete</button>
        <a href="${back}">Keep them</a>
      </form>
    `,
  };
}
