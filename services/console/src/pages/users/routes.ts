import type { FastifyReply } from "fastify";
import { byName, newUser, usersOf } from "../../api/users.ts";
import { type App, type Console, page } from "../../app.ts";
import { ticked } from "../../schemas.ts";
import { orSayWhy, redirectWith, sendPage } from "../send.ts";
import { invitationPage, usersPage } from "./users.ts";

export function userPages(app: App, site: Console): void {
  const { list, add, invite } = usersOf(site);

  /** A link is shown in the answer itself, so that it is never stored. */
  const showLink = async (reply: FastifyReply, name: string) =>
    sendPage(
      site,
      reply,
      invitationPage(reply.request.visitor, name, await invite(reply.request.visitor, name)),
    );

  app.get("/users", page("see-agency", {}), async ({ visitor, tables }, reply) =>
    sendPage(site, reply, usersPage(visitor, await list(visitor), tables)),
  );
  app.post(
    "/users",
    page("control", { body: newUser.extend({ seesCases: ticked, approver: ticked }) }),
    ({ visitor, body }, reply) =>
      orSayWhy(site, reply, "/users", async () => {
        const { name, awaits } = await add(visitor, body);
        if (!awaits && site.runtime.settings.passwords) return showLink(reply, name);
        const said = awaits
          ? `${name} waits for a second person's approval.`
          : `${name} can sign in through your agency.`;
        return redirectWith(site, reply, "/users", "success", said);
      }),
  );
  app.post("/users/:name/invitation", page("see-agency", { params: byName }), ({ params }, reply) =>
    orSayWhy(site, reply, "/users", () => showLink(reply, params.name)),
  );
}
