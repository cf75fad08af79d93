import { desk } from "@fundline/pas";
import { transaction } from "@fundline/platform";
import { UserError } from "@fundline/shared";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import { type App, type Console, page, Refusal } from "../app.ts";
import { alert, field } from "../view/forms.ts";
import { html } from "../view/html.ts";
import { sendBarePage } from "../view/layout.ts";
import { addAccount } from "./accounts.ts";
import { SESSION_COOKIE } from "./guard.ts";
import { checkPassword, setPassword, SHORTEST_PASSWORD } from "./passwords.ts";
import { findInvitation, issueSecret, revokeSecret } from "./secrets.ts";

const words = z
  .string()
  .max(256)
  .regex(/^[^\0]*$/);

/** Only a path of this site, so that a link to the sign-in page cannot lead elsewhere. */
const nextPath = z
  .string()
  .regex(/^\/(?![/\\])[!-~]*$/)
  .catch("/");

export function signInRoutes(app: App, { runtime: { db, settings } }: Console): void {
  async function begin(reply: FastifyReply, name: string, next: string) {
    const secure = settings.consoleUrl?.startsWith("https:") ?? false;
    const session = await issueSecret(db, "session", name);
    return reply
      .setCookie(SESSION_COOKIE, session, { path: "/", httpOnly: true, sameSite: "lax", secure })
      .redirect(next, 303);
  }

  const signInPage = (reply: FastifyReply, next: string, name = "", problem?: string) =>
    sendBarePage(
      reply,
      "Sign in",
      html`${problem && alert("error", problem)}
        <form method="post" action="/sign-in" class="stacked">
          <input type="hidden" name="next" value="${next}" />
          ${field({ name: "name", label: "User name", value: name, required: true, autocomplete: "username" })}
          ${field({ name: "password", label: "Password", type: "password", required: true, autocomplete: "current-password" })}
          <button>Sign in</button>
        </form>
        <p class="hint">
          If you have no password or have lost it, ask for a new link from
          <code>fundline users invite</code>.
        </p>`,
    );

  app.get(
    "/sign-in",
    page("nothing", { querystring: z.object({ next: nextPath }) }),
    (request, reply) => signInPage(reply, request.query.next),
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
      return signInPage(reply.code(verdict === "locked" ? 429 : 401), body.next, name, problem);
    },
  );

  app.post("/sign-out", page("read", {}), async ({ visitor }, reply) => {
    await revokeSecret(db, visitor.session ?? "");
    return reply.clearCookie(SESSION_COOKIE, { path: "/" }).redirect("/sign-in", 303);
  });

  const lapsed = () =>
    new Refusal(404, "This link has been used or has lapsed. Ask for a new one.");
  const welcomePage = (
    reply: FastifyReply,
    secret: string,
    account: string | null,
    name = "",
    problem?: string,
  ) =>
    sendBarePage(
      reply,
      account ? `Choose a password for ${account}` : "Make the first account",
      html`${problem && alert("error", problem)}
        ${!account && html`<p>It will be a controller's at Headquarters. Add others with <code>fundline users add</code>.</p>`}
        <form method="post" action="/welcome" class="stacked">
          <input type="hidden" name="invitation" value="${secret}" />
          ${field({ name: "name", label: "User name", value: account ?? name, readonly: account !== null, required: true, autocomplete: "username" })}
          ${field({ name: "password", label: "Password", type: "password", required: true, autocomplete: "new-password", hint: `At least ${SHORTEST_PASSWORD} characters` })}
          <button>Save and sign in</button>
        </form>`,
    );

  app.get(
    "/welcome",
    page("nothing", { querystring: z.object({ invitation: words.default("") }) }),
    async ({ query }, reply) => {
      const invitation = await findInvitation(db, query.invitation);
      if (!invitation) throw lapsed();
      return welcomePage(reply, query.invitation, invitation.account);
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
            office: desk.HEADQUARTERS,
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
        return welcomePage(
          reply.code(400),
          body.invitation,
          account,
          body.name,
          `That cannot be saved: ${error.message}.`,
        );
      }
    },
  );
}
