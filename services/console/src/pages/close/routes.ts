import { readChecklist, startVerifying } from "../../api/close.ts";
import { type App, type Console, page } from "../../app.ts";
import { sendPage } from "../send.ts";
import { closePage } from "./close.ts";

export function closePages(app: App, site: Console): void {
  app.get("/close", page("see-agency", {}), async (request, reply) =>
    sendPage(
      site,
      reply,
      closePage(request.visitor, await readChecklist(site, request), site.today()),
    ),
  );
  app.post("/close/verify", page("operate", {}), async ({ visitor }, reply) => {
    await startVerifying(site, visitor.name);
    return reply.redirect("/close", 303);
  });
}
