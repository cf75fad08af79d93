import { counted, type Day } from "@fundline/shared";
import { may, type Visitor } from "../../access/visitor.ts";
import type { Checklist } from "../../api/close.ts";
import { checklist, type Item } from "../../markup/checklist.ts";
import { csrfField, hiddenFields } from "../../markup/forms.ts";
import { type Fragment, html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor, link } from "../../markup/links.ts";
import { alert } from "../../markup/messages.ts";

const SINCE = " The books have changed since.";

type Left = readonly [count: number, noun: string, path: string, what: string];

/** None of these stops a close, so each says what the close does with it. */
function leftOver(title: string, whenClear: string, ...kinds: Left[]): Item {
  const left = kinds.filter(([count]) => count > 0);
  const lines = left.map(
    ([count, noun, path, what]) => html`<p>${anchor(path, counted(count, noun))} ${what}</p>`,
  );
  return left.length > 0
    ? { title, state: "look over", content: lines }
    : { title, state: "done", content: html`<p>${whenClear}</p>` };
}

function button(visitor: Visitor, action: string, words: string, fields = {}): Fragment {
  const form = html`
    <form method="post" action="${action}">
      ${csrfField(visitor)} ${hiddenFields(fields)}
      <button class="outline">${words}</button>
    </form>
  `;
  return may(visitor, "operate") && form;
}

function trying(visitor: Visitor, { trial, routine }: Checklist): Item {
  const said = trial
    ? [
        anchor(`/control/runs/${trial.run}`, "The latest trial and its reports"),
        ".",
        !trial.isCurrent && SINCE,
      ]
    : "A trial makes the close's reports, and changes nothing.";
  const hasFailed = trial?.state === "refused" || trial?.state === "set-aside";
  return {
    title: "Read the trial's reports",
    state: hasFailed ? "failed" : trial?.isCurrent && trial.state === "done" ? "done" : "to do",
    content: [html`<p>${said}</p>`, button(visitor, "/control/runs", "Make a trial", { routine })],
  };
}

function verifying(visitor: Visitor, { verified, verifying: isRunning }: Checklist): Item {
  const title = "Verify the books";
  if (isRunning) return { title, state: "to do", content: html`<p>They are being verified.</p>` };
  const when = verified?.at.slice(0, 16).replace("T", " ");
  const said = verified
    ? [`${verified.says}. Verified by ${verified.by} at ${when} UTC.`, !verified.isCurrent && SINCE]
    : "Every balance is added up again from the journal.";
  return {
    title,
    state: verified?.isSound === false ? "failed" : verified?.isCurrent ? "done" : "to do",
    content: [html`<p>${said}</p>`, button(visitor, "/close/verify", "Verify")],
  };
}

function closing(visitor: Visitor, { routine, name, from }: Checklist, today: Day): Item {
  const title = "Close for good";
  if (from && from > today)
    return { title, state: "later", content: html`<p>${name} can be closed from ${from}.</p>` };
  const content = may(visitor, "control")
    ? html`<p>
        <a class="button" href="${link("/control/confirm", { routine })}">Close ${name}…</a>
      </p>`
    : html`<p>A controller at Headquarters closes the books.</p>`;
  return { title, state: "to do", content };
}

export function closePage(visitor: Visitor, list: Checklist | undefined, today: Day): Page {
  if (!list)
    return {
      title: "Close the month",
      content: alert("info", "Nothing has posted yet, so there is nothing to close."),
    };
  const { routine, name, waiting, held, due, unapproved, unconfirmed } = list;
  const fate =
    routine === "year-end" ? "Those of the old year are dropped." : "They post in a later month.";
  const items = [
    leftOver(
      "Clear what is held",
      "Nothing is held, and no payment is still to go.",
      [waiting, "transaction", "/recycle", `held for correction. ${fate}`],
      [held, "payment", "/recycle/held", "held by the last payment run."],
      [
        due,
        "payment",
        "/payments?state=due",
        "in all still to go. The close shows their money as still in cash.",
      ],
    ),
    leftOver("Decide what is unapproved", "Nothing waits for a second person.", [
      unapproved,
      "approval",
      "/approvals",
      "waiting for a second person.",
    ]),
    leftOver("Reconcile with Treasury", "Treasury has confirmed every schedule.", [
      unconfirmed,
      "schedule",
      "/payments/schedules?state=unconfirmed",
      "not confirmed. The close shows cash as Treasury has it, without them.",
    ]),
    trying(visitor, list),
    verifying(visitor, list),
    closing(visitor, list, today),
  ];
  const isRunning = list.verifying || list.trial?.state === "running";
  return {
    title: `Close ${name}`,
    content: html`<div id="live" data-running="${String(isRunning)}">${checklist(items)}</div>`,
  };
}
