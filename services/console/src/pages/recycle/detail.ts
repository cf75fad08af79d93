import { HEADER_LINE, inquiries } from "@fundline/pas";
import { dollars, plainAmount } from "@fundline/shared";
import { may, type Visitor } from "../../access/visitor.ts";
import { csrfField, field, hiddenFields, labelOf } from "../../markup/forms.ts";
import { type Fragment, html, type Html } from "../../markup/html.ts";
import { anchor, link } from "../../markup/links.ts";
import { alert, messageList } from "../../markup/messages.ts";
import { facts, hint } from "../../markup/panels.ts";
import { fileLink } from "../files/files.ts";
import { projectLink } from "../projects/projects.ts";
import { cardImage } from "./card-image.ts";
import { previewOf } from "./preview.ts";

export const FIELD_PREFIX = "new:";
export const WAS_PREFIX = "was:";

/** What the list is narrowed to and where it stands, which every form carries back. */
export type Filters = Readonly<{
  batch?: string;
  code?: string;
  offset?: number | string;
  at?: number | string;
}>;

export const targetOf = ({ batch, line }: Pick<inquiries.WaitingLine, "batch" | "line">) =>
  `${line} ${batch}`;

export const faultsOf = ({ messages }: Pick<inquiries.WaitingLine, "messages">) =>
  messages.filter(({ severity }) => severity !== "warning");

export interface Selected {
  readonly waiting: inquiries.WaitingLine;
  /** What would become of it if it were tried now, unchanged. */
  readonly now: inquiries.Preview;
  /** The project that it names, if there is one that the visitor may see. */
  readonly project: inquiries.ProjectLine | undefined;
}

const KEY_NOTE = html`
  <p class="note">
    A batch number, TAC or suffix cannot be changed. If that is what is wrong, delete this and
    <a href="/files/entry">enter it again</a>.
  </p>
`;

const ACTIONS = html`
  <div class="actions">
    <button form="correction" name="action" value="change">Save and try again</button>
    <button form="correction" name="action" value="delete" class="outline danger">Delete</button>
  </div>
`;

export function detail(
  visitor: Visitor,
  { waiting, now, project }: Selected,
  filters: Filters,
): Html {
  const { batch, tac, title, arrivedOn, fields, totals } = waiting;
  // The balances may have moved since it was last tried, so the figures shown are today's.
  const messages = now.outcome === "waits" ? now.messages : waiting.messages;
  const faulty = new Set(faultsOf({ messages }).map((message) => message.field));
  const editable = may(visitor, "submit");
  const keyIsWrong = Object.keys(inquiries.CARD_KEY).some((name) => faulty.has(name));
  const inputs = fields.map(({ name, value, columns }) => [
    field({
      name: FIELD_PREFIX + name,
      label: labelOf(name),
      value,
      hint: columns,
      faulty: faulty.has(name),
    }),
    hiddenFields({ [WAS_PREFIX + name]: value }),
  ]);
  const stray = messages.map(
    ({ columns, field: named }) =>
      columns &&
      !named &&
      field({
        name: FIELD_PREFIX + columns,
        label: `Columns ${columns}`,
        hint: "Blank clears",
        faulty: true,
      }),
  );
  return html`
    <div class="panel-title">
      <h2 id="selected">${tac} ${title}</h2>
      ${hint(html`Batch ${batch}, ${fileLink(visitor, waiting)}; waiting since ${arrivedOn}`)}
    </div>
    ${alert("error", messageList(messages, true))} ${cardImage(waiting, faulty, messages)}
    ${projectNote(waiting, project, faulty.has("program"))} ${keyIsWrong && editable && KEY_NOTE}
    ${totals && editable && headerForm(visitor, batch, totals, filters)}
    ${waiting.forPerson && editable && releaseForm(visitor, waiting)}
    <form method="post" action="/recycle" id="correction" data-preview="preview">
      ${csrfField(visitor)} ${hiddenFields({ ...filters, target: targetOf(waiting) })}
      <fieldset ${!editable && html`disabled`}>
        <legend class="hidden">Its fields</legend>
        <div class="fields">${inputs} ${stray}</div>
      </fieldset>
    </form>
    <div class="decision">
      <div id="preview" role="status">${now.outcome === "posts" && previewOf(now, false)}</div>
      ${editable && ACTIONS}
    </div>
  `;
}

function projectNote(
  { fund, program, project: number }: inquiries.WaitingLine,
  project: inquiries.ProjectLine | undefined,
  programIsWrong: boolean,
): Fragment {
  if (!number) return undefined;
  if (!project) {
    const look =
      program && !programIsWrong
        ? anchor(link("/projects", { fund, program }), `Look through the projects of ${program}`)
        : anchor(link("/projects", { q: number }), `Search all projects for ${number}`);
    return html`<p class="note">${look}</p>`;
  }
  const stages = (["reserved", "obligated", "contracted", "disbursed"] as const).map(
    (stage) => [labelOf(stage), dollars(project[stage])] as const,
  );
  const named = anchor(projectLink(project), project.name || number);
  return html`<div class="note">${facts([["Project", named], ...stages])}</div>`;
}

function releaseForm(visitor: Visitor, { batch, line }: inquiries.WaitingLine): Html {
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
  { entered, computed }: NonNullable<inquiries.WaitingLine["totals"]>,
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
  const totals = [
    total("count", "Count", entered && `${entered.count}`, `${computed.count + (entered ? 0 : 1)}`),
    total(
      "amount",
      "Amounts",
      entered && plainAmount(entered.amount),
      plainAmount(computed.amount),
    ),
    total(
      "amount_2",
      "Second amounts",
      entered && plainAmount(entered.amount2),
      plainAmount(computed.amount2),
    ),
  ];
  const target = targetOf({ batch, line: HEADER_LINE });
  return html`
    <form method="post" action="/recycle" class="header" data-preview="preview">
      ${csrfField(visitor)} ${hiddenFields({ ...filters, target })}
      <p>
        <b>The batch header.</b> Change it only if the source documents show that it is what is
        wrong.
      </p>
      <div class="inline">
        ${totals}
        <button name="action" value="change" class="outline">Save the header</button>
      </div>
    </form>
  `;
}
