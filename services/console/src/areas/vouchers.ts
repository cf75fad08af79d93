import { snapshot, systemNamed } from "@fundline/platform";
import type { Cells } from "@fundline/shared";
import { z } from "zod";
import { api, type App, type Console, page } from "../app.ts";
import { amount, code, optional, optionalMonth, pageOf, paging, text } from "../schemas.ts";
import { field } from "../view/forms.ts";
import { html, link } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { money, pager, table, tag } from "../view/tables.ts";

const voucher = z.object({
  voucher_id: text,
  contract: text,
  month: text,
  status: text,
  amount,
  reason: text.optional(),
  project_name: text,
  project: text.optional(),
  paid: amount,
  schedule: text.optional(),
});

type Voucher = z.infer<typeof voucher>;

const querystring = z.object({ contract: code, month: optionalMonth, status: optional, ...paging });

export function voucherRoutes(app: App, site: Console): void {
  const { runtime } = site;

  function find({ offset, limit, ...wanted }: z.infer<typeof querystring>) {
    const matches = (row: Cells) =>
      Object.entries(wanted).every(([name, value]) => (value ?? row[name]) === row[name]);
    return snapshot(runtime.db, async (tx) => {
      const found: Voucher[] = [];
      for await (const rows of systemNamed(runtime, "tracs").exports.vouchers?.rows(tx) ?? [])
        found.push(...(rows.filter(matches) as Voucher[]));
      return { total: found.length, items: found.toReversed().slice(offset, offset + limit) };
    });
  }

  app.get(
    "/api/vouchers",
    api("see-agency", "Vouchers, latest first", {
      querystring,
      response: { 200: pageOf(voucher) },
    }),
    ({ query }) => find(query),
  );

  app.get("/vouchers", page("see-agency", { querystring }), async ({ query }, reply) => {
    const { total, items } = await find(query);
    return sendPage(site, reply, {
      title: "Vouchers",
      actions: html`<a class="button outline" href="/reports/VOUCHERS-PAS?view=yes"
        >Reconcile with PAS</a
      >`,
      content: html`<form method="get" class="inline">
          ${field({ name: "contract", value: query.contract })}${field({ name: "month", type: "month", value: query.month })}
          ${field({ name: "status", value: query.status, choices: [["", "Any"], "accepted", "sent", "held", "paid", "returned"] })}<button
            class="outline"
          >
            Filter
          </button>
        </form>
        ${table(
          "Vouchers",
          items,
          [
            [
              "Voucher",
              (row) =>
                html`<a
                  href="${link("/reports/VOUCHERS", { view: "yes", contract: row.contract, month: row.month })}"
                  >${row.voucher_id}</a
                >`,
              "code",
            ],
            [
              "Contract",
              (row) => html`${row.contract}<span class="hint">${row.project_name}</span>`,
            ],
            ["Month", (row) => row.month, "code"],
            ["Status", (row) => html`${tag(row.status)}<span class="hint">${row.reason}</span>`],
            money("Payable", (row) => row.amount),
            money("Paid", (row) => row.paid),
            [
              "PAS project",
              ({ project }) =>
                project && html`<a href="${link("/projects", { q: project })}">${project}</a>`,
              "code",
            ],
            ["Schedule", (row) => row.schedule, "code"],
          ],
          "No vouchers were found.",
        )}${pager("/vouchers", query, total)}`,
    });
  });
}
