import type { desk } from "@fundline/pas";
import { counted } from "@fundline/shared";
import { may, type Visitor } from "../../access/visitor.ts";
import { field, hiddenFields, labelOf } from "../../view/forms.ts";
import { html, type Html, link } from "../../view/html.ts";
import { csrfField } from "../../view/layout.ts";
import { messageList, money, pager, table } from "../../view/tables.ts";
import { detail, type Filters, type Selected, targetOf } from "./detail.ts";

interface Workbench {
  readonly visitor: Visitor;
  readonly query: Filters & { offset: number; limit: number };
  readonly found: { total: number; items: readonly desk.WaitingLine[] };
  readonly codes: readonly { code: string; text: string; count: number }[];
  readonly selected: Selected | undefined;
}

const faultsOf = ({ messages }: desk.WaitingLine) =>
  messages.filter(({ severity }) => severity !== "warning");

export function workbench({ visitor, query, found, codes, selected }: Workbench): Html {
  const { batch, code, offset, limit } = query;
  const filters = { batch, code };
  const narrow = html`<form method="get" action="/recycle" class="inline">
    ${field({ name: "code", label: "Reason", value: code, choices: [["", "Any reason"], ...codes.map((each) => [each.code, `${each.code} ${each.text} (${each.count})`] as const)] })}
    ${field({ name: "batch", value: batch })}<button class="outline">Filter</button>
  </form>`;
  if (!selected)
    return html`${codes.length > 0 && narrow}
      <p class="empty">
        ${batch || code ? html`Nothing like that is waiting. <a href="/recycle">Show all</a>` : "Nothing is waiting. Every transaction has posted or been deleted."}
      </p>`;

  const editable = may(visitor, "submit");
  const list = table("Waiting transactions", found.items, [
    ...(editable
      ? [
          [
            html`<input type="checkbox" data-all aria-label="Tick all on this page" />`,
            (row: desk.WaitingLine) =>
              html`<input
                type="checkbox"
                name="target"
                value="${targetOf(row)}"
                aria-label="Batch ${row.batch}, line ${row.line}"
              />`,
          ] as const,
        ]
      : []),
    [
      "Batch, line",
      (row) =>
        html`<a
          class="item"
          href="${link("/recycle", { ...filters, offset: offset || undefined, in: row.batch, line: row.line })}"
          aria-current="${String(targetOf(row) === targetOf(selected.waiting))}"
          >${row.batch},&nbsp;${row.line}</a
        >`,
      "code",
    ],
    ["TAC", (row) => row.tac, "code"],
    ["Project", (row) => row.project ?? row.program, "code"],
    money("Amount", (row) => row.amount),
    [
      "Codes",
      (row) =>
        faultsOf(row).map((fault) => html`<abbr title="${fault.text}">${fault.code}</abbr> `),
    ],
  ]);
  const names = [...new Set(found.items.flatMap(({ fields }) => fields.map(({ name }) => name)))];
  const at = Math.max(
    found.items.findIndex((row) => targetOf(row) === targetOf(selected.waiting)),
    0,
  );
  const bulk = html`<fieldset class="bulk">
    <legend>With those ticked</legend>
    <div class="inline">
      ${field({ name: "field", label: "Set", choices: [["", "Choose a field"], ...names.map((name) => [name, labelOf(name)] as const)] })}
      ${field({ name: "value", label: "To" })}
      <button name="action" value="change" class="outline">Change</button
      ><button name="action" value="delete" class="outline danger">Delete</button>
    </div>
  </fieldset>`;
  return html`<div class="workbench">
    <div>
      ${narrow}
      <form method="post" action="/recycle">
        ${csrfField(visitor)}${hiddenFields({ ...filters, offset })}
        <div class="queue">${list}</div>
        ${pager("/recycle", { ...filters, offset, limit }, found.total)}${editable && bulk}
      </form>
      <p class="hint">
        ${counted(found.total, "transaction")}. Press <kbd>J</kbd> and <kbd>K</kbd> for the next and
        the one before${editable && html`, <kbd>E</kbd> to edit and <kbd>Enter</kbd> to save`}.
      </p>
    </div>
    <section class="panel" aria-labelledby="selected">
      ${detail(visitor, selected, { ...filters, offset, at })}
    </section>
  </div>`;
}

export function confirmation(
  visitor: Visitor,
  lines: readonly desk.WaitingLine[],
  filters: Filters,
  back: string,
): Html {
  return html`<p>
      They will never post. Each goes on the Change and Deletion Register under your name.
    </p>
    ${table("To be deleted", lines, [["Batch", (row) => row.batch], ["Line", (row) => row.line], ["TAC", (row) => row.tac], ["Project", (row) => row.project], money("Amount", (row) => row.amount), ["Reason", (row) => messageList(faultsOf(row))]])}
    <form method="post" action="/recycle" class="actions">
      ${csrfField(visitor)}${hiddenFields({ ...filters, action: "delete", confirmed: "yes" })}${lines.map((line) => hiddenFields({ target: targetOf(line) }))}
      <button class="danger">Delete</button><a href="${back}">Keep them</a>
    </form>`;
}
