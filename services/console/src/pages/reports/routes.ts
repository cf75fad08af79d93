import { listOutputs, outputQuery } from "../../api/outputs.ts";
import { byReport, reportQuery, reportsOf } from "../../api/reports.ts";
import { type App, type Console, page } from "../../app.ts";
import { sendPage } from "../send.ts";
import { filedPage } from "./filed.ts";
import { openReport } from "./on-screen.ts";
import { reportPage } from "./report.ts";
import { reportsPage } from "./reports.ts";

export function reportPages(app: App, site: Console): void {
  const { reportsFor } = reportsOf(site);

  app.get("/reports", page("signed-in", {}), ({ visitor }, reply) =>
    sendPage(site, reply, reportsPage(reportsFor(visitor))),
  );

  app.get(
    "/reports/filed",
    page("signed-in", { querystring: outputQuery }),
    async ({ visitor, query }, reply) =>
      sendPage(
        site,
        reply,
        filedPage(query, await listOutputs(site.runtime.db, visitor, query), reportsFor(visitor)),
      ),
  );

  app.get(
    "/reports/:id",
    page("signed-in", { params: byReport, querystring: reportQuery }),
    async ({ visitor, params, query }, reply) =>
      sendPage(
        site,
        reply,
        reportPage(visitor, query, await openReport(site, visitor, params.id, query)),
      ),
  );
}
