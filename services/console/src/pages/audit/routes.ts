import { auditQuery, searchTrail } from "../../api/audit.ts";
import { type App, type Console, page } from "../../app.ts";
import { sendPage } from "../send.ts";
import { auditPage } from "./audit.ts";

export function auditPages(app: App, site: Console): void {
  app.get(
    "/audit",
    page("see-agency", { querystring: auditQuery }),
    async ({ visitor, query }, reply) =>
      sendPage(site, reply, auditPage(query, await searchTrail(site.runtime.db, visitor, query))),
  );
}
