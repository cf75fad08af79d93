import { inquiries } from "@fundline/pas";
import { transaction } from "@fundline/platform";
import { UserError } from "@fundline/shared";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import { addAccount } from "../../access/accounts.ts";
import { checkPassword, setPassword } from "../../access/passwords.ts";
import { findInvitation, issueSecret, revokeSecret } from "../../access/secrets.ts";
import { type App, type Console, page, Refusal } from "../../app.ts";
import { SESSION_COOKIE } from "../../guard.ts";
import { sendBarePage } from "../send.ts";
import { signInPage } from "./sign-in.ts";
import { welcomePage } from "./welcome.ts";

const words = z
  .string()
  .max(256)
  .regex(/^[^\0]*$/);

/** Only a path of this site, so that a link to the sign-in page cannot lead elsewhere. */
const nextPath = z
  .string()
  .regex(/^\/(?![/\\])[!-~]*$/)
  .catch("/");

const lapsed = () => new Refusal(404, "This link has been used or has lapsed. Ask for a new one.");

export function signInPages(app: App, { runtime: { db, settings } }: Console): void {
  const path = app.basePath || "/";

  async function begin(reply: FastifyReply, name: string, next: string) {
    const secure = settings.consoleUrl?.startsWith("https:") ?? false;
    const session = await issueSecret(db, "session", name);
    return reply
      .setCookie(SESSION_COOKIE, session, { path, httpOnly: true, sameSite: "lax", secure })
      .redirect(next, 303);
  }

  app.get(
    "/sign-in",
    page("nothing", { querystring: z.object({ next: nextPath }) }),
    ({ query }, reply) => sendBarePage(reply, signInPage(query.next)),
  );

  app.post(
    "/sign-in",
    page("nothing", { body: z.object({ name: words, password: words, next: nextPath }) }),
    async ({ body, ip }, reply) => {
      const name = body.name.trim().toLowerCase();
      const verdict = await checkPassword(db, name, body.password, ip);
      if (verdict === "right") return begin(reply, name, body.next);
      const problem =
        verdict === "locked"
          ? "There have been too many attempts. Try again in 15 minutes."
          : "The user name or the password is wrong.";
      return sendBarePage(
        reply.code(verdict === "locked" ? 429 : 401),
        signInPage(body.next, name, problem),
      );
    },
  );

  app.post("/sign-out", page("read", {}), async ({ visitor }, reply) => {
    await revokeSecret(db, visitor.session ?? "");
    return reply.clearCookie(SESSION_COOKIE, { path }).redirect("/sign-in", 303);
  });

  app.get(
    "/welcome",
    page("nothing", { querystring: z.object({ invitation: words.default("") }) }),
    async ({ query }, reply) => {
      const invitation = await findInvitation(db, query.invitation);
      if (!invitation) throw lapsed();
      return sendBarePage(reply, welcomePage(query.invitation, invitation.account));
    },
  );

  app.post(
    "/welcome",
    page("nothing", {
      body: z.object({ invitation: words, name: words.default(""), password: words }),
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
          } as const;
          const own = account ?? (await addAccount(tx, first, "the first start")).name;
          await setPassword(tx, own, body.password);
          await revokeSecret(tx, body.invitation);
          return own;
        });
        return await begin(reply, name, "/");
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        const problem = `That cannot be saved: ${error.message}.`;
        return sendBarePage(
          reply.code(400),
          welcomePage(body.invitation, account, body.name, problem),
        );
      }
    },
  );
}
