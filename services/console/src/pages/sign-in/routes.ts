import { inquiries } from "@fundline/pas";
import { transaction } from "@fundline/platform";
import { UserError } from "@fundline/shared";
import { z } from "zod";
import { addAccount } from "../../access/accounts.ts";
import { checkPassword, setPassword } from "../../access/passwords.ts";
import { findInvitation, revokeSecret } from "../../access/secrets.ts";
import { recordFailedSignIn, withoutPort } from "../../access/sign-ins.ts";
import { type App, type Console, page, Refusal } from "../../app.ts";
import { SESSION_COOKIE } from "../../guard.ts";
import { sendBarePage } from "../send.ts";
import { beginSession, cookieOptions, nextPath } from "./session.ts";
import { signInPage } from "./sign-in.ts";
import { singleSignOnPages } from "./single-sign-on.ts";
import { welcomePage } from "./welcome.ts";

const words = z
  .string()
  .max(256)
  .regex(/^[^\0]*$/);

const lapsed = () => new Refusal(404, "This link has been used or has lapsed. Ask for a new one.");

export function signInPages(app: App, site: Console): void {
  const { db, settings } = site.runtime;
  singleSignOnPages(app, site);

  app.get(
    "/sign-in",
    page("nothing", { querystring: z.object({ next: nextPath }) }),
    ({ query }, reply) => sendBarePage(reply, signInPage(settings, query.next)),
  );

  app.post(
    "/sign-in",
    page("nothing", { body: z.object({ name: words, password: words, next: nextPath }) }),
    async ({ body, ip }, reply) => {
      if (!settings.passwords)
        throw new Refusal(403, "Passwords are switched off. Sign in through your agency.");
      const name = body.name.trim().toLowerCase();
      const verdict = await checkPassword(db, name, body.password, withoutPort(ip));
      if (verdict === "right") return beginSession(site, reply, name, body.next, "by password");
      const why = verdict === "locked" ? "locked out" : "wrong password";
      await recordFailedSignIn(db, name, why, withoutPort(ip), verdict === "locked");
      const problem =
        verdict === "locked"
          ? "There have been too many attempts. Try again in 15 minutes."
          : "The user name or the password is wrong.";
      return sendBarePage(
        reply.code(verdict === "locked" ? 429 : 401),
        signInPage(settings, body.next, name, problem),
      );
    },
  );

  app.post("/sign-out", page("signed-in", {}), async ({ visitor }, reply) => {
    await revokeSecret(db, visitor.session ?? "");
    return reply.clearCookie(SESSION_COOKIE, cookieOptions(site, reply)).redirect("/sign-in", 303);
  });

  app.get(
    "/welcome",
    page("nothing", { querystring: z.object({ invitation: words.default("") }) }),
    async ({ query }, reply) => {
      const invitation = await findInvitation(db, query.invitation);
      if (!invitation) throw lapsed();
      if (!settings.passwords && invitation.account) return reply.redirect("/sign-in", 303);
      return sendBarePage(reply, welcomePage(settings, query.invitation, invitation.account));
    },
  );

  app.post(
    "/welcome",
    page("nothing", {
      body: z.object({ invitation: words, name: words.default(""), password: words.default("") }),
    }),
    async ({ body }, reply) => {
      let account: string | null = null;
      try {
        const name = await transaction(db, async (tx) => {
          const invitation = await findInvitation(tx, body.invitation);
          if (!invitation) throw lapsed();
          ({ account } = invitation);
          const first = {
            name: body.name.trim(),
            role: "controller",
            office: inquiries.HEADQUARTERS,
            seesCases: true,
            approver: true,
          } as const;
          const own = account ?? (await addAccount(tx, first, "the first start")).name;
          if (settings.passwords) await setPassword(tx, own, body.password);
          await revokeSecret(tx, body.invitation);
          return own;
        });
        // A link must not be a way round the provider.
        if (!settings.passwords) return reply.redirect("/sign-in", 303);
        return await beginSession(site, reply, name, "/", "by invitation");
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        const problem = `That cannot be saved: ${error.message}.`;
        return sendBarePage(
          reply.code(400),
          welcomePage(settings, body.invitation, account, body.name, problem),
        );
      }
    },
  );
}
