import { inquiries } from "@fundline/pas";
import { dollars } from "@fundline/shared";
import { may, type Visitor } from "../../access/visitor.ts";
import type { PaymentQuery } from "../../api/payments.ts";
import { field, filterForm, labelOf } from "../../markup/forms.ts";
import { type Fragment, html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor, buttonLink, link } from "../../markup/links.ts";
import { tag } from "../../markup/messages.ts";
import { hint, people } from "../../markup/panels.ts";
import { money, pager, table, type TableColumn } from "../../markup/tables.ts";
import { grantFormLink } from "../forms/links.ts";
import { projectLink } from "../projects/projects.ts";

type Payment = inquiries.FoundPayments["items"][number];

const MEANINGS = {
  due: "On no schedule yet",
  scheduled: "Its file has not gone yet",
  sent: "Treasury has yet to confirm",
  confirmed: "Treasury has paid",
  withdrawn: "Stopped before it went",
  returned: "The money came back",
  outside: "Paid by hand, or in another way",
} satisfies Record<Payment["state"], string>;

const grantOf = ({ fund_key: fund, program, project }: Payment) => ({ fund, program, project });

const COLUMNS: TableColumn<Payment>[] = [
  ["Posted", (row) => [row.posted_on, hint(`no. ${row.payment}`)], "code"],
  [
    "Payee and grant",
    (row) => [row.payee, hint(anchor(projectLink(grantOf(row)), `${row.program} ${row.project}`))],
  ],
  ["Invoice", (row) => row.document, "code"],
  money("Amount", (row) => row.amount),
  ["State", (row) => [tag(row.state), row.waits_for && hint(`Waits until ${row.waits_for}`)]],
  [
    "Schedule",
    ({ schedule }) => schedule && anchor(link("/payments", { schedule }), schedule),
    "code",
  ],
  [
    "Entered by",
    (row) => [
      people(row.entered_by),
      row.approved_by && hint(["certified by ", people(row.approved_by)]),
    ],
  ],
];

function action(row: Payment): Fragment {
  const { state, payment, schedule, amount } = row;
  const hasGone = schedule !== "" && state !== "returned" && state !== "withdrawn";
  if (amount <= 0n || (state !== "due" && !hasGone)) return false;
  const [form, words] =
    state === "due" ? (["stop", "Stop"] as const) : (["returned", "It came back"] as const);
  const path = grantFormLink(grantOf(row), form, { payment });
  return html`<a
    class="button outline small"
    href="${path}"
    aria-label="${words}: payment ${payment}"
    >${words}</a
  >`;
}

export function paymentsPage(
  visitor: Visitor,
  query: PaymentQuery,
  found: inquiries.FoundPayments,
): Page {
  const tiles = found.totals.map(
    ({ state, count, gross }) => html`
      <a
        class="tile"
        href="${link("/payments", { ...query, state, offset: undefined })}"
        aria-current="${String(state === query.state)}"
      >
        <span>${labelOf(state)}</span>
        <b>${count.toLocaleString("en-US")}</b>
        <span>${dollars(gross)}</span>
        ${hint(MEANINGS[state])}
      </a>
    `,
  );
  const columns = may(visitor, "submit") ? [...COLUMNS, ["Action", action] as const] : COLUMNS;
  return {
    title: "Payments",
    actions: [
      buttonLink("/payments/schedules", "Schedules"),
      may(visitor, "submit") && buttonLink("/payments/reconcile", "Reconcile with Treasury"),
      may(visitor, "operate") &&
        html`<a class="button" href="/control/confirm?routine=daily">Start a payment run…</a>`,
    ],
    content: [
      tiles.length > 0 && html`<div class="tiles">${tiles}</div>`,
      filterForm(
        field({
          name: "state",
          value: query.state,
          choices: [["", "Any"], ...inquiries.PAYMENT_STATES],
        }),
        field({ name: "project", label: "Grant number", value: query.project }),
        field({ name: "schedule", value: query.schedule }),
      ),
      table(
        "Payments",
        found.items,
        columns,
        "No payments were found. One is entered from its grant's page.",
      ),
      pager("/payments", query, found.total),
    ],
  };
}
