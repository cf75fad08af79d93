import { pipelineStatus } from "@fundline/platform";
import { CONTROL_NAMES } from "@fundline/shared";
import { may } from "../../access/visitor.ts";
import { summarise } from "../../api/today.ts";
import { type App, type Console, page } from "../../app.ts";
import { sendPage } from "../send.ts";
import { todayPage } from "./today.ts";

export function todayPages(app: App, site: Console): void {
  app.get("/", page("read", {}), async (request, reply) => {
    const { visitor, tables } = request;
    const now = await summarise(site, request);
    const status = may(visitor, "operate") ? await pipelineStatus(site.runtime.db) : undefined;
    const alarms = {
      setAside: status?.setAside.length ?? 0,
      isSetUp: tables.programs.size > 0,
      controlsOff: CONTROL_NAMES.filter((control) => !tables.agency.controls.has(control)),
    };
    return sendPage(site, reply, todayPage(now, alarms));
  });
}
