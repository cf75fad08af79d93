import { loadClosingCodes } from "@fundline/ccrs";
import {
  caseSearch,
  oneCase,
  openCase,
  QUERY_REPORT,
  searchCases,
  waitingFor,
} from "../../api/cases.ts";
import { reportQuery } from "../../api/reports.ts";
import { type App, type Console, page } from "../../app.ts";
import { openReport } from "../reports/on-screen.ts";
import { sendPage } from "../send.ts";
import { casePage } from "./case.ts";
import { casesPage } from "./cases.ts";
import { caseFormPages } from "./form-routes.ts";
import { caseQueryPage } from "./query.ts";

export function casePages(app: App, site: Console): void {
  const { db } = site.runtime;
  caseFormPages(app, site);

  app.get(
    "/cases",
    page("see-cases", { querystring: caseSearch }),
    async ({ visitor, query }, reply) => {
      const [found, waiting] = await Promise.all([
        searchCases(db, visitor, query),
        waitingFor(db, visitor),
      ]);
      return sendPage(site, reply, casesPage(visitor, query, found, waiting));
    },
  );

  app.get(
    "/cases/query",
    page("see-cases", { querystring: reportQuery }),
    async ({ visitor, query }, reply) => {
      const report = await openReport(site, visitor, QUERY_REPORT, query);
      return sendPage(site, reply, caseQueryPage(query, report));
    },
  );

  app.get("/cases/:form/:fileNumber", page("see-cases", oneCase), async (request, reply) => {
    const shown = request.query.complainant === "shown";
    const [found, closingCodes] = [await openCase(db, request), await loadClosingCodes(db)];
    return sendPage(site, reply, casePage(request.visitor, found, shown, closingCodes));
  });
}
