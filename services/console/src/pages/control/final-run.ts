import type { Routine } from "@fundline/platform";
import { fiscalYearOf, shiftMonth } from "@fundline/shared";
import type { Visitor } from "../../access/visitor.ts";
import { csrfField, hiddenFields } from "../../markup/forms.ts";
import { html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { alert } from "../../markup/messages.ts";
import { bullets } from "../../markup/panels.ts";

/** What a person is told before a final run. */
function consequences(routine: Routine, month: string): string[] {
  return {
    "twice-daily": ["Try each waiting transaction once, and post those that now pass."],
    daily: [
      "Send every accepted voucher to PAS, after which it cannot be corrected.",
      "Try each waiting transaction once.",
      "Put every system-paid disbursement on a schedule, and write the payment file for Treasury.",
    ],
    weekly: [
      "Apply the case transactions that are waiting to the master files.",
      "Make the weekly reports.",
    ],
    "month-end": [
      `Close ${month} for good. Nothing can post in it afterwards, and it cannot be reopened.`,
      "Adjust cash for the payments and deposits that Treasury has not confirmed (496, 498).",
      `Open ${shiftMonth(month, 1)}, and make the monthly reports.`,
    ],
    "year-end": [
      `Close fiscal ${fiscalYearOf(month) - 1} for good, with its closing entries.`,
      "Purge the inactive projects.",
      "Drop everything on the recycle file that is not dated in the new year.",
      "Merge funds that have been expired two years into their M accounts.",
    ],
  }[routine];
}

export function finalRunPage(visitor: Visitor, routine: Routine, month: string): Page {
  // The month goes with the form, so that sending it twice cannot close two.
  const meantFor = routine === "month-end" ? month : undefined;
  const warning = html`
    <p><b>This cannot be undone. It will:</b></p>
    ${bullets(consequences(routine, month))}
  `;
  return {
    title: `Make the final ${routine} run?`,
    trail: [["/control", "Master control"]],
    content: html`
      ${alert("warning", warning)}
      <p>
        Parts that the routines table omits are left out. A trial makes the same reports and changes
        nothing.
      </p>
      <form method="post" action="/control/runs" class="actions">
        ${csrfField(visitor)} ${hiddenFields({ routine, final: "yes", month: meantFor })}
        <button class="danger">${meantFor ? `Close ${meantFor}` : `Run ${routine}`}</button>
        <a href="/control">Not now</a>
      </form>
    `,
  };
}
