import type { inquiries } from "@fundline/pas";
import { may, type Visitor } from "../../access/visitor.ts";
import { csrfField, field, hiddenFields } from "../../markup/forms.ts";
import { html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { link } from "../../markup/links.ts";
import { money, type PagedQuery, pager, table, type TableColumn } from "../../markup/tables.ts";
import type { Found } from "../../schemas.ts";

function releaseForm(visitor: Visitor, { payment, batch, line }: inquiries.HeldLine): Html {
  return html`
    <form method="post" action="/recycle/held" class="inline release">
      ${csrfField(visitor)} ${hiddenFields({ payment })}
      ${field({ name: "reason", id: `reason-${payment}`, required: true })}
      <button class="outline" aria-label="Release batch ${batch}, line ${line}">Release</button>
    </form>
  `;
}

const projectCell = ({ program, project }: inquiries.HeldLine) => html`
  <a href="${link("/projects", { program, q: project })}">${project}</a>
  <span class="hint">${program}</span>
`;

export function heldPage(
  visitor: Visitor,
  slice: PagedQuery,
  { total, items }: Found<inquiries.HeldLine>,
): Page {
  const columns: TableColumn<inquiries.HeldLine>[] = [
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
