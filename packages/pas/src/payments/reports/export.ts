import { selectPages } from "@fundline/platform";
import type { PasExport } from "../../reports/definition.ts";
import { type Listed, listing, paymentLines, scheduleProgress } from "../store/listing.ts";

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
    const progressOf = await scheduleProgress(tx);
    for await (const rows of selectPages<Listed>(tx, `${listing("pas.payment")} order by p.id`))
      yield await paymentLines(tx, tables, progressOf, rows);
  },
};
