import { type Connection, select } from "@fundline/platform";
import { type Listed, listing, paymentLister } from "../payments/store/listing.ts";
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
  const { ids, ...counts } = await searchPayments(tx, search, slice);
  const sql = `${listing("(select * from pas.payment where id = any($1))")} order by p.id desc`;
  const linesOf = await paymentLister(tx, tables);
  return { ...counts, items: await linesOf(await select<Listed>(tx, sql, [ids])) };
}
