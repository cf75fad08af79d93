import { findVouchers, voucherQuery } from "../../api/vouchers.ts";
import { type App, type Console, page } from "../../app.ts";
import { sendPage } from "../send.ts";
import { vouchersPage } from "./vouchers.ts";

export function voucherPages(app: App, site: Console): void {
  app.get(
    "/vouchers",
    page("see-agency", { querystring: voucherQuery }),
    async ({ query }, reply) =>
      sendPage(site, reply, vouchersPage(query, await findVouchers(site.runtime, query))),
  );
}
