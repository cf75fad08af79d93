import { inquiries } from "@fundline/pas";
import type { Day } from "@fundline/shared";
import { may, type Visitor } from "../../access/visitor.ts";
import type { ScheduleQuery } from "../../api/payment-schedules.ts";
import { csrfField, field, filterForm } from "../../markup/forms.ts";
import { type Fragment, html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor, buttonLink, link } from "../../markup/links.ts";
import { tag } from "../../markup/messages.ts";
import { hint } from "../../markup/panels.ts";
import { count, money, pager, table, type TableColumn } from "../../markup/tables.ts";
import type { Found } from "../../schemas.ts";

type Schedule = inquiries.ScheduleLine;

const KINDS = { disbursement: "Payments", deposit: "Deposit", "returned-check": "Returned checks" };

const METHODS = { ach: "by ACH", check: "by check", hand: "by hand" };

const numbered = ({ number, kind }: Schedule) =>
  kind === "disbursement" ? anchor(link("/payments", { schedule: number }), number) : number;

const uncertified = ({ state }: Schedule) =>
  state === "open" ? "More may join it" : "Its total is fixed";

const COLUMNS: TableColumn<Schedule>[] = [
  ["Schedule", (row) => [numbered(row), hint(row.openedOn)], "code"],
  ["Of", ({ kind, method }) => [KINDS[kind], hint(METHODS[method ?? "hand"])]],
  count("Items", (row) => row.count),
  money("Total", (row) => row.total),
  [
    "State",
    (row) => [tag(row.state), hint(row.confirmedOn ?? row.certifiedOn ?? uncertified(row))],
  ],
];

function nextStep(visitor: Visitor, schedule: Schedule, today: Day): Fragment {
  const { number, kind, state } = schedule;
  if (state === "confirmed") return false;
  const certifies = kind === "disbursement" && state !== "certified";
  const date = { name: "date", id: `date-${number}`, type: "date", required: true };
  const fields = certifies
    ? field({ ...date, label: "Certified on", value: today })
    : [
        field({ ...date, label: "Treasury's date" }),
        field({
          name: "amount",
          id: `amount-${number}`,
          label: "Treasury's amount",
          required: true,
          inputmode: "decimal",
        }),
      ];
  const words = certifies ? "Certify" : "Confirm";
  return html`
    <form
      method="post"
      action="/payments/schedules/${number}/${words.toLowerCase()}"
      class="inline"
    >
      ${csrfField(visitor)} ${fields}
      <button class="outline" aria-label="${words} ${number}">${words}</button>
    </form>
  `;
}

export function schedulesPage(
  visitor: Visitor,
  query: ScheduleQuery,
  { total, items }: Found<Schedule>,
  today: Day,
): Page {
  const submits = may(visitor, "submit");
  const step: TableColumn<Schedule> = ["Next step", (row) => nextStep(visitor, row, today)];
  const choices = [["", "Any"] as const, "unconfirmed", ...inquiries.SCHEDULE_STATES];
  return {
    title: "Schedules",
    trail: [["/payments", "Payments"]],
    actions: submits && buttonLink("/payments/reconcile", "Reconcile with Treasury"),
    content: [
      html`<p>
        Record here when each schedule was certified, and then what Treasury confirms. One that
        still waits for a second person is under ${anchor("/approvals", "Approvals")}.
      </p>`,
      filterForm(field({ name: "state", value: query.state, choices })),
      table("Schedules", items, submits ? [...COLUMNS, step] : COLUMNS, "No schedules were found."),
      pager("/payments/schedules", query, total),
    ],
  };
}
