import type { Voucher, VoucherQuery } from "../../api/vouchers.ts";
import { type Choice, field, filterForm } from "../../markup/forms.ts";
import type { Page } from "../../markup/layout.ts";
import { anchor, buttonLink, link } from "../../markup/links.ts";
import { tag } from "../../markup/messages.ts";
import { hint } from "../../markup/panels.ts";
import { money, pager, table, type TableColumn } from "../../markup/tables.ts";
import type { Found } from "../../schemas.ts";

const STATUSES: Choice[] = [["", "Any"], "accepted", "sent", "held", "paid", "returned"];

const voucherCell = ({ voucher_id, contract, month }: Voucher) =>
  anchor(link("/reports/VOUCHERS", { view: "yes", contract, month }), voucher_id);

const projectCell = ({ project }: Voucher) =>
  project && anchor(link("/projects", { q: project }), project);

const COLUMNS: TableColumn<Voucher>[] = [
  ["Voucher", voucherCell, "code"],
  ["Contract", (row) => [row.contract, hint(row.project_name)]],
  ["Month", (row) => row.month, "code"],
  ["Status", (row) => [tag(row.status), hint(row.reason)]],
  money("Payable", (row) => row.amount),
  money("Paid", (row) => row.paid),
  money("Owner owes", (row) => row.owed || undefined),
  ["PAS project", projectCell, "code"],
  ["Schedule", (row) => row.schedule, "code"],
];

export function vouchersPage(query: VoucherQuery, { total, items }: Found<Voucher>): Page {
  return {
    title: "Vouchers",
    actions: buttonLink("/reports/VOUCHERS-PAS?view=yes", "Reconcile with PAS"),
    content: [
      filterForm(
        field({ name: "contract", value: query.contract }),
        field({ name: "month", type: "month", value: query.month }),
        field({ name: "status", value: query.status, choices: STATUSES }),
      ),
      table("Vouchers", items, COLUMNS, "No vouchers were found."),
      pager("/vouchers", query, total),
    ],
  };
}
