import type { Routine } from "@fundline/platform";
import { type Cents, counted, dollars, fiscalYearOf, shiftMonth, sum } from "@fundline/shared";
import type { Visitor } from "../../access/visitor.ts";
import { csrfField, hiddenFields } from "../../markup/forms.ts";
import { type Fragment, html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor } from "../../markup/links.ts";
import { alert } from "../../markup/messages.ts";
import { bullets, facts } from "../../markup/panels.ts";

/** What a person is told before a final run. */
function consequences(routine: Routine, month: string): string[] {
  return {
    "twice-daily": ["Try each waiting transaction once, and post those that now pass."],
    daily: [
      "Send every accepted voucher for payment, after which it cannot be corrected.",
      "Try each waiting transaction once.",
      "Put each payment that is due, and that nothing holds, on a schedule, and write the payment file for Treasury.",
    ],
    weekly: [
      "Apply the case transactions that are waiting to the master files.",
      "Make the weekly reports.",
    ],
    "month-end": [
      `Close ${month} for good. Nothing can post in it afterwards, and it cannot be reopened.`,
      "Adjust cash for the payments and deposits that Treasury has not confirmed.",
      `Open ${shiftMonth(month, 1)}, and make the monthly reports.`,
    ],
    "year-end": [
      `Close fiscal ${fiscalYearOf(month) - 1} for good, with its closing entries.`,
      "Purge the inactive projects.",
      "Drop the old year's errors from the recycle file.",
      "Lapse what a fund may no longer use, or must be apportioned again.",
    ],
  }[routine];
}

/** What a daily routine is about to pay. */
export interface ToPay {
  readonly payments: { readonly count: number; readonly gross: Cents; readonly held: number };
  readonly vouchers: readonly { readonly amount: Cents }[];
  readonly needsApproval: boolean;
}

function amounts({ payments, vouchers, needsApproval }: ToPay): Fragment {
  const billed = dollars(sum(vouchers.map(({ amount }) => amount)));
  return [
    facts([
      [
        "Due",
        anchor(
          "/payments?state=due",
          `${counted(payments.count, "payment")} for ${dollars(payments.gross)}`,
        ),
      ],
      [
        "Of those, held by the last run",
        payments.held > 0 && anchor("/recycle/held", counted(payments.held, "payment")),
      ],
      [
        "Accepted vouchers",
        vouchers.length > 0 && `${counted(vouchers.length, "voucher")} for ${billed}`,
      ],
    ]),
    html`<p>
      The daily routine is the payment run.
      ${needsApproval && "Nothing is sent until a second person certifies it."}
    </p>`,
  ];
}

export function finalRunPage(
  visitor: Visitor,
  routine: Routine,
  month: string,
  toPay?: ToPay,
): Page {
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
      ${toPay && amounts(toPay)} ${alert("warning", warning)}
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
