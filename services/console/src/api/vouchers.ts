import { type Runtime, snapshot, systemNamed } from "@fundline/platform";
import type { Cells } from "@fundline/shared";
import { z } from "zod";
import { api, type App, type Console } from "../app.ts";
import { amount, code, optional, optionalMonth, pageOf, paging, text } from "../schemas.ts";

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
  owed: amount,
  set_off: amount,
});

export type Voucher = z.infer<typeof voucher>;

export const voucherQuery = z.object({
  contract: code,
  month: optionalMonth,
  status: optional,
  ...paging,
});

export type VoucherQuery = z.infer<typeof voucherQuery>;

export function findVouchers(runtime: Runtime, { offset, limit, ...wanted }: VoucherQuery) {
  const matches = (row: Cells) =>
    Object.entries(wanted).every(([name, value]) => (value ?? row[name]) === row[name]);
  return snapshot(runtime.db, async (tx) => {
    const found: Voucher[] = [];
    for await (const rows of systemNamed(runtime, "tracs").exports.vouchers?.rows(tx) ?? [])
      found.push(...(rows.filter(matches) as Voucher[]));
    return { total: found.length, items: found.toReversed().slice(offset, offset + limit) };
  });
}

export function voucherRoutes(app: App, { runtime }: Console): void {
  app.get(
    "/api/vouchers",
    api("see-agency", "Vouchers, latest first", {
      querystring: voucherQuery,
      response: { 200: pageOf(voucher) },
    }),
    ({ query }) => findVouchers(runtime, query),
  );
}
