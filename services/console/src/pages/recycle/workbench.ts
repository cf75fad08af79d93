import type { inquiries } from "@fundline/pas";
import { counted } from "@fundline/shared";
import { may, type Visitor } from "../../access/visitor.ts";
import { type Choice, csrfField, field, hiddenFields, labelOf } from "../../markup/forms.ts";
import { html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { buttonLink, link } from "../../markup/links.ts";
import { alert } from "../../markup/messages.ts";
import { money, pager, table, type TableColumn } from "../../markup/tables.ts";
import type { Found } from "../../schemas.ts";
import { detail, faultsOf, type Filters, type Selected, targetOf } from "./detail.ts";

interface Workbench {
  readonly query: Filters & { offset: number; limit: number };
  readonly found: Found<inquiries.WaitingLine>;
  readonly codes: readonly { code: string; text: string; count: number }[];
  /** How many payments are held. */
  readonly held: number;
  /** The line that was asked for, if it no longer waits. */
  readonly goneLine: number | undefined;
  readonly selected: Selected | undefined;
}

function narrowingForm({ query, codes }: Workbench): Html {
  const reasons = codes.map((each): Choice => [
    each.code,
    `${each.code} ${each.text} (${each.count})`,
  ]);
  const choices: Choice[] = [["", "Any reason"], ...reasons];
  return html`
    <form method="get" action="/recycle" class="inline">
      ${field({ name: "code", label: "Reason", value: query.code, choices })}
      ${field({ name: "batch", value: query.batch })}
      <button class="outline">Filter</button>
    </form>
  `;
}

function nothingWaiting(bench: Workbench): Html {
  const { query, codes } = bench;
  const words =
    query.batch || query.code
      ? html`Nothing like that is waiting. <a href="/recycle">Show all</a>`
      : "Nothing is waiting. Every transaction has posted or been deleted.";
  return html`
    ${codes.length > 0 && narrowingForm(bench)}
    <p class="empty">${words}</p>
  `;
}

const TICKS: TableColumn<inquiries.WaitingLine> = [
  html`<input type="checkbox" data-all aria-label="Tick all on this page" />`,
  (row) => html`
    <input
      type="checkbox"
      name="target"
      value="${targetOf(row)}"
      aria-label="Batch ${row.batch}, line ${row.line}"
    />
  `,
];

const codesCell = (row: inquiries.WaitingLine) =>
  faultsOf(row).map(({ code, text }) => html`<abbr title="${text}">${code}</abbr> `);

function queue({ query, found }: Workbench, current: string, editable: boolean): Html {
  const { batch, code, offset } = query;
  function item(row: inquiries.WaitingLine) {
    const at = { batch, code, offset: offset || undefined, in: row.batch, line: row.line };
    const [href, isCurrent] = [link("/recycle", at), String(targetOf(row) === current)];
    const name = html`${row.batch},&nbsp;${row.line}`;
    return html`<a class="item" href="${href}" aria-current="${isCurrent}">${name}</a>`;
  }
  return table("Waiting transactions", found.items, [
    ...(editable ? [TICKS] : []),
    ["Batch, line", item, "code"],
    ["TAC", (row) => row.tac, "code"],
    ["Project", (row) => row.project ?? row.program, "code"],
    money("Amount", (row) => row.amount),
    ["Codes", codesCell],
  ]);
}

function bulkActions(lines: readonly inquiries.WaitingLine[]): Html {
  const names = [...new Set(lines.flatMap(({ fields }) => fields.map(({ name }) => name)))];
  const choices = names.map((name): Choice => [name, labelOf(name)]);
  return html`
    <fieldset class="bulk">
      <legend>With those ticked</legend>
      <div class="inline">
        ${field({ name: "field", label: "Set", choices: [["", "Choose a field"], ...choices] })}
        ${field({ name: "value", label: "To" })}
        <button name="action" value="change" class="outline">Change</button>
        <button name="action" value="delete" class="outline danger">Delete</button>
      </div>
    </fieldset>
  `;
}

const EDITING_KEYS = html`, <kbd>E</kbd> to edit and <kbd>Enter</kbd> to save`;

function listAndDetail(visitor: Visitor, bench: Workbench, selected: Selected): Html {
  const { batch, code, offset, limit } = bench.query;
  const { total, items } = bench.found;
  const filters = { batch, code, offset };
  const editable = may(visitor, "submit");
  const current = targetOf(selected.waiting);
  const at = Math.max(items.map(targetOf).indexOf(current), 0);
  return html`
    <div class="workbench">
      <div>
        ${narrowingForm(bench)}
        <form method="post" action="/recycle">
          ${csrfField(visitor)} ${hiddenFields(filters)}
          <div class="queue">${queue(bench, current, editable)}</div>
          ${pager("/recycle", { ...filters, limit }, total)} ${editable && bulkActions(items)}
        </form>
        <p class="hint">
          ${counted(total, "transaction")}. Press <kbd>J</kbd> and <kbd>K</kbd> for the next and the
          one before${editable && EDITING_KEYS}.
        </p>
      </div>
      <section class="panel" aria-labelledby="selected">
        ${detail(visitor, selected, { ...filters, at })}
      </section>
    </div>
  `;
}

export function workbenchPage(visitor: Visitor, bench: Workbench): Page {
  const { held, goneLine, selected } = bench;
  return {
    title: "Recycle workbench",
    actions: buttonLink("/recycle/held", `Held payments (${held.toLocaleString("en-US")})`),
    content: [
      goneLine !== undefined &&
        alert("info", `Line ${goneLine} no longer waits: it has posted or been deleted.`),
      selected ? listAndDetail(visitor, bench, selected) : nothingWaiting(bench),
    ],
  };
}
