import { desk, HEADER_LINE } from "@fundline/pas";
import { columnsOf, dollars, plainAmount } from "@fundline/shared";
import { may, type Visitor } from "../../access/visitor.ts";
import { alert, field, hiddenFields, labelOf } from "../../view/forms.ts";
import { type Fragment, html, type Html, link } from "../../view/html.ts";
import { csrfField } from "../../view/layout.ts";
import { facts, messageList } from "../../view/tables.ts";
import { fileLink } from "../files.ts";
import { projectLink } from "../projects.ts";

export const FIELD_PREFIX = "new:";
export const WAS_PREFIX = "was:";

const CARD_WIDTH = 80;

/** What the list is narrowed to and where it stands, which every form carries back. */
export type Filters = Readonly<{
  batch?: string;
  code?: string;
  offset?: number | string;
  at?: number | string;
}>;

export const targetOf = ({ batch, line }: Pick<desk.WaitingLine, "batch" | "line">) =>
  `${line} ${batch}`;

export interface Selected {
  readonly waiting: desk.WaitingLine;
  /** What would become of it if it were tried now, unchanged. */
  readonly now: desk.Preview;
  /** The project that it names, if there is one that the visitor may see. */
  readonly project: desk.ProjectLine | undefined;
}

export function detail(
  visitor: Visitor,
  { waiting, now, project }: Selected,
  filters: Filters,
): Html {
  const { batch, tac, title, arrivedOn, fields, totals } = waiting;
  // The balances may have moved since it was last tried, so the figures shown are today's.
  const messages = now.outcome === "waits" ? now.messages : waiting.messages;
  const faulty = new Set(
    messages.filter(({ severity }) => severity !== "warning").map((message) => message.field),
  );
  const editable = may(visitor, "submit");
  const keyIsWrong = Object.keys(desk.CARD_KEY).some((name) => faulty.has(name));
  const inputs = fields.map(
    ({ name, value, columns }) =>
      html`${field({ name: FIELD_PREFIX + name, label: labelOf(name), value, hint: columns, faulty: faulty.has(name) })}${hiddenFields({ [WAS_PREFIX + name]: value })}`,
  );
  const stray = messages.flatMap(({ columns, field: named }) =>
    columns && !named
      ? html`${field({ name: FIELD_PREFIX + columns, label: `Columns ${columns}`, hint: "Blank clears", faulty: true })}`
      : [],
  );
  return html`<div class="panel-title">
      <h2 id="selected">${tac} ${title}</h2>
      <span class="hint"
        >Batch ${batch}, ${fileLink(visitor, waiting)}; waiting since ${arrivedOn}</span
      >
    </div>
    ${alert("error", messageList(messages, true))} ${cardImage(waiting, faulty, messages)}
    ${projectNote(waiting, project)}
    ${keyIsWrong && editable && html`<p class="note">A batch number, TAC or suffix cannot be changed. If that is what is wrong, delete this and <a href="/files/entry">enter it again</a>.</p>`}
    ${totals && editable && headerForm(visitor, batch, totals, filters)}
    ${waiting.forPerson && editable && releaseForm(visitor, waiting)}
    <form method="post" action="/recycle" id="correction" data-preview="preview">
      ${csrfField(visitor)}${hiddenFields({ ...filters, target: targetOf(waiting) })}
      <fieldset ${!editable && html`disabled`}>
        <legend class="hidden">Its fields</legend>
        <div class="fields">${inputs}${stray}</div>
      </fieldset>
    </form>
    <div class="decision">
      <div id="preview" role="status">${now.outcome === "posts" && previewOf(now, false)}</div>
      ${editable && html`<div class="actions"><button form="correction" name="action" value="change">Save and try again</button><button form="correction" name="action" value="delete" class="outline danger">Delete</button></div>`}
    </div>`;
}

function projectNote(
  { fund, program, project: number }: desk.WaitingLine,
  project: desk.ProjectLine | undefined,
): Fragment {
  if (!fund || !number) return undefined;
  if (!project)
    return html`<p class="note">
      <a href="${link("/projects", { fund, program })}">Look through the projects of ${program}</a>
    </p>`;
  const stages = (["reserved", "obligated", "contracted", "disbursed"] as const).map(
    (stage) => [labelOf(stage), dollars(project[stage])] as const,
  );
  return html`<div class="note">
    ${facts([["Project", html`<a href="${projectLink(project)}">${project.name || number}</a>`], ...stages])}
  </div>`;
}

/** The card under a ruler of its columns, with those at fault marked. */
function cardImage(
  { card, fields }: desk.WaitingLine,
  faulty: ReadonlySet<string | undefined>,
  messages: desk.WaitingLine["messages"],
): Fragment {
  if (card === undefined) return undefined;
  const spans = [
    ...Object.entries(desk.CARD_KEY).flatMap(([name, place]) =>
      faulty.has(name) ? { columns: columnsOf(place) } : [],
    ),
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

function releaseForm(visitor: Visitor, { batch, line }: desk.WaitingLine): Html {
  return html`
    <form method="post" action="/recycle/release" class="header">
      ${csrfField(visitor)} ${hiddenFields({ batch, line })}
      <p>
        <b>It waits for a person.</b> If it is right as it stands, release it. Your name and your
        reason are recorded, and funds control still applies.
      </p>
      <div class="inline release">
        ${field({ name: "reason", label: "Reason for the release", required: true })}
        <button class="outline">Release</button>
      </div>
    </form>
  `;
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
      hint: `Lines: ${right}`,
      faulty: value !== right,
    });
  return html`<form method="post" action="/recycle" class="header" data-preview="preview">
    ${csrfField(visitor)}${hiddenFields({ ...filters, target: targetOf({ batch, line: HEADER_LINE }) })}
    <p>
      <b>The batch header.</b> Change it only if the source documents show that it is what is wrong.
    </p>
    <div class="inline">
      ${total("count", "Count", entered && `${entered.count}`, `${computed.count + (entered ? 0 : 1)}`)}
      ${total("amount", "Amounts", entered && plainAmount(entered.amount), plainAmount(computed.amount))}
      ${total("amount_2", "Second amounts", entered && plainAmount(entered.amount2), plainAmount(computed.amount2))}
      <button name="action" value="change" class="outline">Save the header</button>
    </div>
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
