import { inquiries } from "@fundline/pas";
import { describeFault, pipelineStatus } from "@fundline/platform";
import { approvalNotices, operatorNotices, timetableNotices } from "@fundline/reports";
import { CONTROL_NAMES } from "@fundline/shared";
import { may } from "../../access/visitor.ts";
import { approvalsOf } from "../../api/approvals.ts";
import { summarise } from "../../api/today.ts";
import { type App, type Console, page } from "../../app.ts";
import { sendPage } from "../send.ts";
import { inboxNews } from "./inbox.ts";
import { todayPage } from "./today.ts";

export function todayPages(app: App, site: Console): void {
  const { db } = site.runtime;
  app.get("/", page("read", {}), async (request, reply) => {
    const { visitor, tables } = request;
    const now = await summarise(site, request);
    const { setAside, faults, outboxProblem } = await pipelineStatus(db);
    // This process's own are known even while Postgres takes no writes.
    const recurring = new Map(
      [...faults, ...site.runtime.faults.recurring()].map((fault) => [
        `${fault.what} ${fault.host}`,
        describeFault(fault),
      ]),
    );
    const causes = [
      ...recurring.values(),
      ...(outboxProblem ? [`the outbox: ${outboxProblem}`] : []),
    ];
    const [operates, ofAgency] = [may(visitor, "operate"), may(visitor, "see-agency")];
    const alarms = {
      setAside: operates ? setAside.length : 0,
      // A cause may name another office's file.
      faults: operates || causes.length === 0 ? causes : ["an operator can see its cause here"],
      notices: [
        ...(operates
          ? await operatorNotices(site.runtime)
          : ofAgency
            ? await approvalNotices(db)
            : []),
        ...(ofAgency && !site.dateIsHeld ? await timetableNotices(site.runtime) : []),
      ],
      toApprove: (await approvalsOf(site).list(visitor)).filter(({ barred }) => !barred).length,
      mayClose: ofAgency,
      inbox: await inboxNews(site, visitor),
      beginning: (await inquiries.hasEntries(db))
        ? undefined
        : { mayBegin: may(visitor, "control") },
      controlsOff: CONTROL_NAMES.filter((control) => !tables.agency.controls.has(control)),
    };
    return sendPage(site, reply, todayPage(now, alarms));
  });
}
