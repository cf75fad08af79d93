import type { inquiries } from "@fundline/pas";
import { groupBy, groupedAmount } from "@fundline/shared";
import type { Visitor } from "../../access/visitor.ts";
import { digestOfTrial } from "../../api/forms.ts";
import { csrfField, field, hiddenFields, tick } from "../../markup/forms.ts";
import { type Fragment, html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor } from "../../markup/links.ts";
import { alert } from "../../markup/messages.ts";
import { hint, panel } from "../../markup/panels.ts";

export interface FormView {
  readonly trial: inquiries.Trial;
  readonly answers: inquiries.Answers;
  /** The form's own address. */
  readonly path: string;
  /** What it is about, and that thing's page. */
  readonly owner: readonly [path: string, name: string];
  /** Stays the same from its first showing until it is entered. */
  readonly key: string;
  /** It was confirmed, but no longer comes to what had been shown. */
  readonly hasChanged?: boolean;
}

function control(question: inquiries.Question, { trial, answers }: FormView): Html {
  const { name, label, kind, required, choices } = question;
  const value = answers[name] ?? question.value;
  const fault = trial.faults.find((each) => each.field === name);
  const shared = { name, label, hint: question.hint, required, faulty: fault !== undefined };
  if (kind === "tick") return tick({ ...shared, ticked: value === "yes" });
  return field({
    ...shared,
    value,
    type: kind === "date" ? "date" : "text",
    inputmode: kind === "amount" ? "decimal" : undefined,
    choices: choices && [["", required ? "Choose" : ""], ...choices],
  });
}

function questions(view: FormView): Html[] {
  return [...groupBy(view.trial.questions, ({ group = "" }) => group)].map(([group, own]) => {
    const fields = html`<div class="fields">${own.map((each) => control(each, view))}</div>`;
    return group
      ? html`<fieldset>
          <legend>${group}</legend>
          ${fields}
        </fieldset>`
      : fields;
  });
}

function balances(figures: readonly inquiries.Figure[]): Fragment {
  const isTried = figures.some(({ after }) => after !== undefined);
  const row = ({ name, before, after }: inquiries.Figure) => html`
    <tr class="${isTried && after !== before && "moved"}">
      <th scope="row">${name}</th>
      <td class="figure">${groupedAmount(before)}</td>
      ${after !== undefined && html`<td class="figure tried">${groupedAmount(after)}</td>`}
    </tr>
  `;
  return [...groupBy(figures, ({ of }) => of)].map(
    ([of, own]) => html`
      <table class="grid balances">
        <caption>
          ${of}
        </caption>
        <thead>
          <tr>
            <th scope="col"><span class="hidden">Balance</span></th>
            <th scope="col" class="figure">Now</th>
            ${isTried && html`<th scope="col" class="figure tried">After</th>`}
          </tr>
        </thead>
        <tbody>
          ${own.map(row)}
        </tbody>
      </table>
    `,
  );
}

function faultList(faults: readonly inquiries.Fault[]): Html {
  const item = ({ text, remedy, field: name }: inquiries.Fault) => html`
    <li>
      ${name ? anchor(`#field-${name}`, text) : text}
      ${remedy && html`<span class="remedy">${remedy}</span>`}
    </li>
  `;
  return html`<ul class="messages">
    ${faults.map(item)}
  </ul>`;
}

function outcome({ trial, hasChanged }: FormView): Fragment {
  const { faults, warnings, steps, notes, entry } = trial;
  if (!entry)
    return (
      faults.length > 0 &&
      alert("error", [html`<p><b>This cannot be entered as it stands.</b></p>`, faultList(faults)])
    );
  const list = steps.map(({ says, tac }) => html`<li><b>${says}</b> ${hint(`TAC ${tac}`)}</li>`);
  return html`
    ${hasChanged && alert("warning", "Nothing was entered, because it has changed since you reviewed it. Read it again.")}
    <ol class="steps">
      ${list}
    </ol>
    ${notes.map((note) => html`<p>${note}</p>`)}
    ${warnings.length > 0 && alert("warning", faultList(warnings))}
  `;
}

function review(view: FormView): Html {
  const { trial } = view;
  const said = outcome(view);
  const confirm = html`
    <p class="tried">
      <button name="shown" value="${digestOfTrial(trial)}">Confirm and enter</button>
    </p>
  `;
  return html`
    <section class="panel review" id="review" tabindex="-1" aria-labelledby="review-title">
      <div class="panel-title"><h2 id="review-title">What it will do</h2></div>
      <p class="empty untried">
        Choose Review to see it here. Nothing is entered until you confirm.
      </p>
      <div class="${trial.entry && "tried"}">${said}</div>
      ${balances(trial.balances)} ${trial.entry && confirm}
    </section>
  `;
}

export function formPage(visitor: Visitor, view: FormView): Page {
  const { trial, path, owner, key } = view;
  const { title, about, barred, entry, faults } = trial;
  const asked = html`
    <p class="about">${about}</p>
    ${questions(view)}
    <div class="actions">
      <button class="outline">Review</button> ${anchor(owner[0], "Cancel")}
      ${hint("* marks what is needed.")}
    </div>
  `;
  const state = entry ? "reviewed" : faults.length > 0 ? "refused" : "blank";
  const form = html`
    <form method="post" action="${path}" class="task" id="task" data-state="${state}">
      ${csrfField(visitor)} ${hiddenFields({ key })} ${panel(owner[1], asked)} ${review(view)}
    </form>
  `;
  return {
    title,
    section: "/funds",
    trail: [["/funds", "Funds"], owner],
    content: barred
      ? [alert("info", barred), html`<p>${anchor(owner[0], `Back to ${owner[1]}`)}</p>`]
      : form,
  };
}
