import { type Connection, select } from "@fundline/platform";
import { type Listed, listing, paymentLines, scheduleProgress } from "../payments/store/listing.ts";
import { type PaymentSearch, searchPayments } from "../payments/store/search.ts";
import type { Tables } from "../tables/tables.ts";
import type { Slice } from "./projects.ts";

export { PAYMENT_STATES } from "../payments/rules/payment.ts";
export { type StateTotal, totalDue } from "../payments/store/search.ts";

export type FoundPayments = Awaited<ReturnType<typeof findPayments>>;

/** Latest first, with the totals of every state. */
export async function findPayments(
  tx: Connection,
  tables: Tables,
  search: PaymentSearch,
  slice: Slice,
) {
  const progressOf = await scheduleProgress(tx);
  const { ids, ...counts } = await searchPayments(tx, progressOf, search, slice);
  const sql = `${listing("(select * from pas.payment where id = any($1))")} order by p.id desc`;
  const rows = await select<Listed>(tx, sql, [ids]);
  return { ...counts, items: await paymentLines(tx, tables, progressOf, rows) };
}
