import { pas } from "@fundline/pas";
import { isClose, pipelineStatus, ROUTINES, runHistory } from "@fundline/platform";
import { isMonth, monthOf } from "@fundline/shared";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { comingRuns, findRun, retry, startRun } from "../../api/control.ts";
import { listOutputs } from "../../api/outputs.ts";
import { dueNow } from "../../api/payments.ts";
import { reportsOf } from "../../api/reports.ts";
import { findVouchers } from "../../api/vouchers.ts";
import { type App, type Console, page } from "../../app.ts";
import { byId, optional, optionalMonth } from "../../schemas.ts";
import { redirectWith, sendPage } from "../send.ts";
import { finalRunPage, type ToPay } from "./final-run.ts";
import { masterControlPage } from "./master-control.ts";
import { runPage } from "./run.ts";

export function controlPages(app: App, site: Console): void {
  const { db } = site.runtime;

  const toPay = async (request: FastifyRequest): Promise<ToPay> => ({
    payments: await dueNow(db, request),
    vouchers: (
      await findVouchers(site.runtime, { status: "accepted", offset: 0, limit: Infinity })
    ).items.filter(({ amount }) => amount > 0n),
    needsApproval: request.tables.agency.controls.has("two-person"),
  });

  app.get("/control", page("see-agency", {}), async ({ visitor }, reply) => {
    const [coming, history, status] = await Promise.all([
      comingRuns(site),
      runHistory(db, 30),
      pipelineStatus(db),
    ]);
    return sendPage(site, reply, masterControlPage(visitor, coming, history, status));
  });

  app.get(
    "/control/confirm",
    page("operate", { querystring: z.object({ routine: z.enum(ROUTINES) }) }),
    async (request, reply) => {
      const {
        visitor,
        query: { routine },
      } = request;
      const open = `${(await pas.status(db)).openMonth}`;
      const begun = isMonth(open);
      if (!begun && isClose(routine))
        return redirectWith(
          site,
          reply,
          "/control",
          "info",
          "Nothing has posted yet, so there is nothing to close.",
        );
      const month = begun ? open : monthOf(site.today());
      return sendPage(
        site,
        reply,
        finalRunPage(
          visitor,
          routine,
          month,
          routine === "daily" ? await toPay(request) : undefined,
        ),
      );
    },
  );

  app.post(
    "/control/runs",
    page("operate", {
      body: z.object({ routine: z.enum(ROUTINES), final: optional, month: optionalMonth }),
    }),
    async ({ visitor, body }, reply) => {
      const { run } = await startRun(site, visitor, body.routine, body.final === "yes", body.month);
      return reply.redirect(`/control/runs/${run}`, 303);
    },
  );

  app.post(
    "/control/retry/:id",
    page("operate", { params: byId }),
    async ({ visitor, params }, reply) => {
      await retry(site, visitor, params.id);
      return redirectWith(site, reply, "/control", "info", "It is being tried again.");
    },
  );

  app.get(
    "/control/runs/:id",
    page("see-agency", { params: byId }),
    async ({ visitor, params }, reply) => {
      const record = await findRun(db, params.id);
      const outputs = await listOutputs(db, visitor, { offset: 0, limit: 500 }, record.run);
      return sendPage(
        site,
        reply,
        runPage(record, outputs.items, reportsOf(site).reportsFor(visitor)),
      );
    },
  );
}
