import { selectPages } from "@fundline/platform";
import type { PasExport } from "../../reports/definition.ts";
import { type Listed, listing, paymentLister } from "../store/listing.ts";

export const paymentsExport: PasExport = {
  columns: [
    "payment",
    "state",
    "fund",
    "program",
    "project",
    "document",
    "payee",
    "amount",
    "schedule",
    "entered_by",
    "approved_by",
    "batch",
    "line",
    "posted_on",
    "entered",
    "charged",
    "returned",
    "waits_for",
  ],
  async *rows(tx, tables) {
    const linesOf = await paymentLister(tx, tables);
    for await (const rows of selectPages<Listed>(tx, `${listing("pas.payment")} order by p.id`))
      yield await linesOf(rows);
  },
};
