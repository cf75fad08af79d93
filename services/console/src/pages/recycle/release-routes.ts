import { inquiries } from "@fundline/pas";
import { counted } from "@fundline/shared";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import { reason, recycleFileOf } from "../../api/recycle.ts";
import { type App, type Console, page } from "../../app.ts";
import { link } from "../../markup/links.ts";
import { paging, serial, typed } from "../../schemas.ts";
import { redirectWith, sendPage } from "../send.ts";
import { heldPage } from "./held.ts";

const HELD = "/recycle/held";

type Line = Pick<inquiries.HeldLine, "batch" | "line">;

/**
 * A release lifts whatever its batch and line then name. So a form is obeyed only while they still
 * name what its page showed: one that is old, or is sent twice, must not lift something else.
 */
export function releasePages(app: App, site: Console): void {
  const { db } = site.runtime;
  const { list, held, apply } = recycleFileOf(site);

  const waitingAt = async ({ request }: FastifyReply, { batch, line }: Line) =>
    (await list(request, { batch, line, offset: 0, limit: 1 })).items[0];

  async function release(reply: FastifyReply, { batch, line }: Line, why: string, next: string) {
    const { finished, posted, refusals, notices } = await apply(reply.request, [
      { batch, line, reason: why },
    ]);
    const say = redirectWith.bind(undefined, site, reply, next);
    if (!finished)
      return say("info", "The writer is busy. Your release is queued, and is made in its turn.");
    if (refusals.length > 0)
      return say("error", ...refusals.map(({ code, text }) => `${code} ${text}`));
    if (notices.length > 0) return say("success", ...notices.map(({ text }) => `${text}.`));
    return posted > 0
      ? say("success", `It was released. ${counted(posted, "transaction")} posted.`)
      : say("warning", "It was released, but something else still holds it.");
  }

  app.post(
    "/recycle/release",
    page("submit", { body: z.object({ batch: typed, line: serial, reason }) }),
    async ({ body }, reply) => {
      const next = link("/recycle", { in: body.batch, line: body.line });
      if (!(await waitingAt(reply, body))?.forPerson)
        return redirectWith(site, reply, next, "warning", "That no longer waits for a release.");
      return release(reply, body, body.reason, next);
    },
  );

  app.get(HELD, page("read", { querystring: z.object(paging) }), async (request, reply) => {
    const { visitor, query } = request;
    return sendPage(site, reply, heldPage(visitor, query, await held(request, query)));
  });

  app.post(
    HELD,
    page("submit", { body: z.object({ payment: typed, reason }) }),
    async ({ visitor, body }, reply) => {
      const refuse = (why: string) => redirectWith(site, reply, HELD, "warning", why);
      const all = (await inquiries.listHeld(db, visitor.onlyOffice)).filter(
        (each) => each.forPerson,
      );
      const own = all.find(({ payment }) => payment === body.payment);
      if (!own) return refuse("That payment no longer waits for a release.");

      // Batch numbers come round again, and a release tries the recycle file, then the oldest.
      const place = `batch ${own.batch}, line ${own.line}`;
      if (await waitingAt(reply, own))
        return refuse(`The recycle file also has a ${place}. Settle that one first.`);
      const isEarlier = ({ batch, line, payment }: inquiries.HeldLine) =>
        batch === own.batch && line === own.line && Number(payment) < Number(own.payment);
      if (all.some(isEarlier))
        return refuse(`An earlier payment of ${place} is held. Settle that one first.`);
      return release(reply, own, body.reason, HELD);
    },
  );
}
