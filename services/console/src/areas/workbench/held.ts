import type { desk } from "@fundline/pas";
import { may, type Visitor } from "../../access/visitor.ts";
import { field, hiddenFields } from "../../view/forms.ts";
import { html, type Html, link } from "../../view/html.ts";
import { csrfField, type Page } from "../../view/layout.ts";
import { money, pager, table, type TableColumn } from "../../view/tables.ts";

function releaseForm(visitor: Visitor, { payment, batch, line }: desk.HeldLine): Html {
  return html`
    <form method="post" action="/recycle/held" class="inline release">
      ${csrfField(visitor)} ${hiddenFields({ payment })}
      ${field({ name: "reason", id: `reason-${payment}`, required: true })}
      <button class="outline" aria-label="Release batch ${batch}, line ${line}">Release</button>
    </form>
  `;
}

const projectCell = ({ program, project }: desk.HeldLine) => html`
  <a href="${link("/projects", { program, q: project })}">${project}</a>
  <span class="hint">${program}</span>
`;

export function heldPage(
  visitor: Visitor,
  slice: { offset: number; limit: number },
  { total, items }: { total: number; items: readonly desk.HeldLine[] },
): Page {
  const columns: TableColumn<desk.HeldLine>[] = [
    ["Batch, line", ({ batch, line }) => `${batch}, ${line}`, "code"],
    ["Project", projectCell, "code"],
    ["Document", (row) => row.document, "code"],
    money("Amount", (row) => row.amount),
    ["Waits until", (row) => html`<div class="until">${row.until}</div>`],
  ];
  if (may(visitor, "submit") && items.some(({ forPerson }) => forPerson))
    columns.push(["Action", (row) => row.forPerson && releaseForm(visitor, row)]);
  return {
    title: "Held payments",
    trail: [["/recycle", "Recycle workbench"]],
    content: html`
      <p>
        These have posted, but the last daily routine did not schedule them. The next one looks at
        each again. A release is recorded with your name and your reason.
      </p>
      ${table("Held payments", items, columns, "No payment is held.")}
      ${pager("/recycle/held", slice, total)}
    `,
  };
}
