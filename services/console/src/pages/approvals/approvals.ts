import type { Visitor } from "../../access/visitor.ts";
import type { SeenApproval } from "../../api/approvals.ts";
import { type Choice, csrfField, field } from "../../markup/forms.ts";
import { html, type Html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor } from "../../markup/links.ts";
import { withArrows } from "../../markup/messages.ts";
import { bullets, panel } from "../../markup/panels.ts";
import { evidenceLinks } from "../projects/evidence.ts";

/** A longer list of payments starts folded. */
const SHOWN_AT_ONCE = 25;

function rejectForm(visitor: Visitor, { id, payments }: SeenApproval, strikes: boolean): Html {
  const name = `${strikes ? "strike" : "reject"}-${id}`;
  const choices = payments.map(({ payment, text }): Choice => [payment, text]);
  const which = { name: "payment", id: `payment-${id}`, required: true };
  return html`
    <form method="post" action="/approvals/${id}/reject" class="inline">
      ${csrfField(visitor)} ${strikes && field({ ...which, choices: [["", "Choose"], ...choices] })}
      ${field({ name: "reason", id: name, required: true })}
      <button class="outline">${strikes ? "Strike this payment" : "Reject"}</button>
    </form>
  `;
}

function forms(visitor: Visitor, approval: SeenApproval): Html {
  const { id, kind, payments } = approval;
  return html`
    <form method="post" action="/approvals/${id}/approve" class="inline">
      ${csrfField(visitor)}
      <button>${kind === "schedule" ? "Certify and send" : "Approve"}</button>
    </form>
    ${payments.length > 1 && rejectForm(visitor, approval, true)}
    ${rejectForm(visitor, approval, false)}
  `;
}

function card(visitor: Visitor, approval: SeenApproval): Html {
  const { id, summary, entered_by, approved_by, needs, details, payments, barred } = approval;
  const people = [
    `Entered by ${entered_by.join(", ")}.`,
    needs > 1 && " It needs two approvers.",
    approved_by.length > 0 && ` Approved by ${approved_by.join(", ")}.`,
  ];
  const trial =
    approval.opening && anchor(`/begin/openings/${approval.opening}`, "Read its trial balance.");
  const every = html`<details ${payments.length <= SHOWN_AT_ONCE && html`open`}>
    <summary>Every payment</summary>
    ${bullets(payments.map(({ text, evidence }) => [text, ". ", evidenceLinks(evidence)]))}
  </details>`;
  return html`
    <article class="approval">
      <h3>Approval ${id}: ${summary}</h3>
      <p>${people} ${trial}</p>
      ${details.length > 0 && bullets(details.map(withArrows))} ${payments.length > 0 && every}
      ${approval.evidence && html`<p>${evidenceLinks(approval.evidence)}</p>`}
      ${barred ? html`<p class="hint">${barred}.</p>` : forms(visitor, approval)}
    </article>
  `;
}

export function approvalsPage(visitor: Visitor, waiting: readonly SeenApproval[]): Page {
  const cards = (mine: boolean) => {
    const own = waiting.filter(({ barred }) => !barred === mine);
    return own.length > 0
      ? own.map((each) => card(visitor, each))
      : html`<p class="empty">Nothing.</p>`;
  };
  return {
    title: "Approvals",
    content: [panel("Waiting for you", cards(true)), panel("Waiting for others", cards(false))],
  };
}
