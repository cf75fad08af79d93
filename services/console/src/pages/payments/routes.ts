import { refusedIn } from "@fundline/shared";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import type { ReceivedFile } from "../../api/files.ts";
import {
  asTreasurySheet,
  byNumber,
  certifying,
  confirming,
  findSchedules,
  scheduleQuery,
  schedulesOf,
} from "../../api/payment-schedules.ts";
import { findPayments, paymentQuery } from "../../api/payments.ts";
import { sheetContent, toNamedBytes, WITH_SHEETS } from "../../api/sheets.ts";
import { type App, type Console, page } from "../../app.ts";
import { typed } from "../../schemas.ts";
import { orSayWhy, redirectWith, sendPage } from "../send.ts";
import { paymentsPage } from "./payments.ts";
import { reconcilePage } from "./reconcile.ts";
import { schedulesPage } from "./schedules.ts";

const SCHEDULES = "/payments/schedules";
const RECONCILE = "/payments/reconcile";

/** Each is a date, a schedule and an amount, as the page showed them. */
const proposed = z.object({ agreed: z.string().regex(/^[\w .;-]*$/) });

export function paymentPages(app: App, site: Console): void {
  const { db } = site.runtime;
  const { certify, confirm, reconcile } = schedulesOf(site);

  function say(reply: FastifyReply, { id, tally }: ReceivedFile, done: string) {
    return tally.posted > 0 && refusedIn(tally) === 0
      ? redirectWith(site, reply, SCHEDULES, "success", done)
      : redirectWith(
          site,
          reply,
          `/files/${id}`,
          "warning",
          "It was entered, but not all of it has posted yet. Do not enter it again.",
        );
  }

  app.get("/payments", page("read", { querystring: paymentQuery }), async (request, reply) =>
    sendPage(
      site,
      reply,
      paymentsPage(request.visitor, request.query, await findPayments(db, request, request.query)),
    ),
  );
  app.get(
    SCHEDULES,
    page("read", { querystring: scheduleQuery }),
    async ({ visitor, query }, reply) =>
      sendPage(
        site,
        reply,
        schedulesPage(visitor, query, await findSchedules(db, visitor, query), site.today()),
      ),
  );
  app.post(
    `${SCHEDULES}/:number/certify`,
    page("submit", { params: byNumber, body: certifying }),
    (request, reply) =>
      orSayWhy(site, reply, SCHEDULES, async () => {
        const { number } = request.params;
        return say(
          reply,
          await certify(request, number, request.body.date),
          `${number} is certified.`,
        );
      }),
  );
  app.post(
    `${SCHEDULES}/:number/confirm`,
    page("submit", { params: byNumber, body: confirming }),
    (request, reply) =>
      orSayWhy(site, reply, SCHEDULES, async () => {
        const { number } = request.params;
        return say(reply, await confirm(request, number, request.body), `${number} is confirmed.`);
      }),
  );

  app.get(RECONCILE, page("submit", {}), ({ visitor }, reply) =>
    sendPage(site, reply, reconcilePage(visitor)),
  );
  app.post(
    RECONCILE,
    {
      ...WITH_SHEETS,
      ...page("submit", { body: z.object({ sheet: sheetContent, sheet_name: typed }) }),
    },
    (request, reply) =>
      orSayWhy(site, reply, RECONCILE, async () => {
        const file = toNamedBytes({ name: request.body.sheet_name, content: request.body.sheet });
        return sendPage(
          site,
          reply,
          reconcilePage(request.visitor, await reconcile(request, file, false)),
        );
      }),
  );
  app.post(`${RECONCILE}/confirm`, page("submit", { body: proposed }), (request, reply) =>
    orSayWhy(site, reply, RECONCILE, async () => {
      const rows = request.body.agreed.split(";").map((row) => {
        const [date = "", schedule = "", amount = ""] = row.split(" ");
        return { date, schedule, amount };
      });
      const { lines, file } = await reconcile(request, asTreasurySheet(rows), true);
      const numbers = lines.flatMap(({ finding, schedule }) =>
        finding === "matched" ? schedule : [],
      );
      return file
        ? say(reply, file, `Confirmed: ${numbers.join(", ")}.`)
        : redirectWith(site, reply, SCHEDULES, "info", "None of those was left to confirm.");
    }),
  );
}
