import { type desk, HEADER_LINE } from "@fundline/pas";
import { counted, dollars, plainAmount } from "@fundline/shared";
import { may, type Visitor } from "../access/visitor.ts";
import { alert, field, hiddenFields, labelOf } from "../view/forms.ts";
import { type Fragment, html, type Html, link } from "../view/html.ts";
import { csrfField } from "../view/layout.ts";
import { messageList, money, pager, table } from "../view/tables.ts";

export const FIELD_PREFIX = "new:";
export const WAS_PREFIX = "was:";

const CARD_WIDTH = 80;

type Filters = Readonly<{ batch?: string; code?: string }>;

interface Workbench {
  readonly visitor: Visitor;
  readonly query: Filters & { offset: number; limit: number };
  readonly found: { total: number; items: readonly desk.WaitingLine[] };
  readonly codes: readonly { code: string; text: string; count: number }[];
  readonly selected: desk.WaitingLine | undefined;
  /** What would become of the selected transaction if it were tried now, unchanged. */
  readonly now: desk.Preview | undefined;
}

const targetOf = ({ batch, line }: Pick<desk.WaitingLine, "batch" | "line">) => `${line} ${batch}`;

const faultsOf = ({ messages }: desk.WaitingLine) =>
  messages.filter(({ severity }) => severity !== "warning");

export function workbench({ visitor, query, found, codes, selected, now }: Workbench): Html {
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
      "Line",
      (row) =>
        html`<a
          class="item"
          href="${link("/recycle", { ...filters, offset: offset || undefined, in: row.batch, line: row.line })}"
          aria-current="${String(targetOf(row) === targetOf(selected))}"
          >${row.batch}&nbsp;${row.line}</a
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
  const bulk = html`<fieldset class="bulk">
    <legend>With those ticked</legend>
    <div class="inline">
      ${field({ name: "field", label: "Set", choices: [...new Set(found.items.flatMap(({ fields }) => fields.map(({ name }) => name)))].map((name) => [name, labelOf(name)] as const) })}
      ${field({ name: "value", label: "To" })}
      <button name="action" value="change" class="outline">Change</button
      ><button name="action" value="delete" class="outline danger">Delete</button>
    </div>
  </fieldset>`;
  return html`<div class="workbench">
    <div>
      ${narrow}
      <form method="post" action="/recycle">
        ${csrfField(visitor)}${hiddenFields(filters)}
        <div class="queue">${list}</div>
        ${pager("/recycle", { ...filters, offset, limit }, found.total)}${editable && bulk}
      </form>
      <p class="hint">
        ${counted(found.total, "transaction")}. Press <kbd>J</kbd> and <kbd>K</kbd> for the next and
        the one before, and <kbd>E</kbd> to edit.
      </p>
    </div>
    <section class="panel" aria-labelledby="selected">
      ${detail(visitor, selected, now, filters)}
    </section>
  </div>`;
}

function detail(
  visitor: Visitor,
  waiting: desk.WaitingLine,
  now: desk.Preview | undefined,
  filters: Filters,
): Html {
  const { batch, line, tac, title, file, submission, arrivedOn, fields, totals } = waiting;
  // The balances may have moved since it was last tried, so the figures shown are today's.
  const messages = now?.outcome === "waits" ? now.messages : waiting.messages;
  const faulty = new Set(
    messages.filter(({ severity }) => severity !== "warning").map((message) => message.field),
  );
  const editable = may(visitor, "submit");
  const inputs = fields.map(
    ({ name, value, columns }) =>
      html`${field({ name: FIELD_PREFIX + name, label: labelOf(name), value, hint: columns && `Col. ${columns}`, faulty: faulty.has(name) })}${hiddenFields({ [WAS_PREFIX + name]: value })}`,
  );
  const stray = messages.flatMap(({ columns, field: named }) =>
    columns && !named
      ? html`${field({ name: FIELD_PREFIX + columns, label: `Columns ${columns}`, hint: "Leave blank to clear", faulty: true })}`
      : [],
  );
  return html`<div class="panel-title">
      <h2 id="selected">${tac} ${title}</h2>
      <span class="hint"
        >Batch ${batch}, <a href="/files/${submission}">${file}</a>, line ${line}; waiting since
        ${arrivedOn}</span
      >
    </div>
    ${alert("error", messageList(messages, true))} ${cardImage(waiting, faulty, messages)}
    ${totals && editable && headerForm(visitor, batch, totals, filters)}
    <form method="post" action="/recycle" data-preview>
      ${csrfField(visitor)}${hiddenFields({ ...filters, target: targetOf(waiting) })}
      <fieldset ${!editable && html`disabled`}>
        <legend class="hidden">Its fields</legend>
        <div class="fields">${inputs}${stray}</div>
      </fieldset>
      <div class="preview" role="status">${now?.outcome === "posts" && previewOf(now, false)}</div>
      ${editable && html`<div class="actions"><button name="action" value="change">Save and try again</button><button name="action" value="delete" class="outline danger">Delete</button></div>`}
    </form>`;
}

/** The card under a ruler of its columns, with those at fault marked. */
function cardImage(
  { card, fields }: desk.WaitingLine,
  faulty: ReadonlySet<string | undefined>,
  messages: desk.WaitingLine["messages"],
): Fragment {
  if (card === undefined) return undefined;
  const spans = [
    ...fields.filter(({ name }) => faulty.has(name)),
    ...messages.filter(({ field: named }) => !named),
  ].flatMap(({ columns }) => (columns ? [columns.split("-").map(Number)] : []));
  const marked = (at: number) =>
    spans.some(([first = 0, last = first]) => at + 1 >= first && at + 1 <= last);
  const runs: { text: string; mark: boolean }[] = [];
  for (const [at, character] of card.padEnd(CARD_WIDTH).split("").entries()) {
    const run = runs.at(-1);
    if (run?.mark === marked(at)) run.text += character;
    else runs.push({ text: character, mark: marked(at) });
  }
  const ruler = Array.from({ length: CARD_WIDTH / 10 }, (_, at) => `····+····${at + 1}`).join("");
  // prettier-ignore
  return html`<pre class="card" tabindex="0" role="group" aria-label="The card as entered"><span aria-hidden="true">${ruler}</span>\n${runs.map(({ text, mark }) => (mark ? html`<mark>${text}</mark>` : text))}</pre>`;
}

function headerForm(
  visitor: Visitor,
  batch: string,
  { entered, computed }: NonNullable<desk.WaitingLine["totals"]>,
  filters: Filters,
): Html {
  const total = (name: string, label: string, value: string | undefined, right: string) =>
    field({
      name: FIELD_PREFIX + name,
      id: `header-${name}`,
      label,
      value,
      hint: `Computed: ${right}`,
      faulty: value !== right,
    });
  return html`<form method="post" action="/recycle" class="header" data-preview>
    ${csrfField(visitor)}${hiddenFields({ ...filters, target: targetOf({ batch, line: HEADER_LINE }) })}
    <h3>The batch header</h3>
    <p class="hint">
      Change it only if the source documents show that the header is what is wrong.
    </p>
    <div class="fields">
      ${total("count", "Count", entered && `${entered.count}`, `${computed.count + (entered ? 0 : 1)}`)}
      ${total("amount", "Total of amounts", entered && plainAmount(entered.amount), plainAmount(computed.amount))}
      ${total("amount_2", "Total of second amounts", entered && plainAmount(entered.amount2), plainAmount(computed.amount2))}
    </div>
    <div class="preview" role="status"></div>
    <button name="action" value="change" class="outline">Save the header</button>
  </form>`;
}

export function previewOf(
  { outcome, messages, entries, posting, waiting }: desk.Preview,
  changed: boolean,
): Html {
  const subject = changed ? "With this change it" : "As things now stand it";
  const others =
    posting + waiting > 1 && ` Of its batch, ${posting} would post and ${waiting} would wait.`;
  if (outcome === "refused")
    return alert(
      "error",
      html`<p><b>This change cannot be made.</b></p>
        ${messageList(messages)}`,
    );
  if (outcome === "waits")
    return alert(
      "warning",
      html`<p><b>${subject} would still wait.</b>${others}</p>
        ${messageList(messages)}`,
    );
  const recorded = entries.map(({ tac, amount }) => `${tac} ${dollars(amount)}`).join(", ");
  return alert(
    "success",
    html`<p><b>${subject} would post.</b> ${recorded && `It would record ${recorded}.`}${others}</p>
      ${messageList(messages)}`,
  );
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
