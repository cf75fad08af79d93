import type { FastifyReply } from "fastify";
import { z } from "zod";
import { providerOf } from "../../access/provider.ts";
import { recordFailedSignIn, withoutPort } from "../../access/sign-ins.ts";
import { userSignedOn } from "../../access/signed-on.ts";
import { type App, type Console, page } from "../../app.ts";
import { sendBarePage } from "../send.ts";
import { beginSession, cookieOptions, nextPath } from "./session.ts";
import { signInPage } from "./sign-in.ts";

const ERRAND_COOKIE = "fundline_sign_on";
const ERRAND_SECONDS = 600;
const RETURN_PATH = "/sign-in/callback";

const secret = z.string().min(32);
const kept = z.object({ state: secret, nonce: secret, verifier: secret, next: nextPath });

export function singleSignOnPages(app: App, site: Console): void {
  const { db, settings, log } = site.runtime;
  const provider = providerOf(settings);
  if (!provider) return;

  // Never from the request's Host, which its sender chooses.
  const returnTo = () =>
    (settings.consoleUrl ?? app.listeningOrigin).replace(/\/+$/, "") + RETURN_PATH;

  const refuse = (reply: FastifyReply, status: number, next: string, problem: string) =>
    sendBarePage(reply.code(status), signInPage(settings, next, "", problem));

  function logFailure(err: Error & { error?: string }): undefined {
    log.warn({ err, answer: err.error }, "single sign-on failed");
  }

  app.get(
    "/sign-in/agency",
    page("nothing", { querystring: z.object({ next: nextPath }) }),
    async ({ query: { next } }, reply) => {
      const leaving = await provider.depart(returnTo()).catch(logFailure);
      if (!leaving)
        return refuse(
          reply,
          503,
          next,
          "Your agency's sign-in cannot be reached. Try again shortly.",
        );
      const errand = new URLSearchParams({ ...leaving.errand, next }).toString();
      return reply
        .setCookie(ERRAND_COOKIE, errand, { ...cookieOptions(site, reply), maxAge: ERRAND_SECONDS })
        .redirect(leaving.address, 303);
    },
  );

  app.get(RETURN_PATH, page("nothing", {}), async ({ cookies, url, ip }, reply) => {
    const { data: errand } = kept.safeParse(
      Object.fromEntries(new URLSearchParams(cookies[ERRAND_COOKIE])),
    );
    reply.clearCookie(ERRAND_COOKIE, cookieOptions(site, reply));
    if (!errand)
      return refuse(
        reply,
        401,
        "/",
        "That sign-in took too long, or was not begun in this browser. Try again.",
      );
    const at = new URL(returnTo() + url.replace(/^[^?]*/, ""));
    const identity = await provider.arrive(at, errand).catch(logFailure);
    // Anyone can send an answer that fails, so those are recorded as sparingly as a lock-out.
    if (!identity)
      await recordFailedSignIn(db, "", "single sign-on was not confirmed", withoutPort(ip), true);
    if (!identity)
      return refuse(
        reply,
        401,
        errand.next,
        "Your agency's sign-in did not confirm who you are. Try again.",
      );
    const { name, problem } = await userSignedOn(db, identity, settings.oidc.claim);
    if (problem)
      await recordFailedSignIn(
        db,
        name,
        `single sign-on as "${name}" was refused`,
        withoutPort(ip),
      );
    return problem
      ? refuse(reply, 403, errand.next, problem)
      : beginSession(site, reply, name, errand.next, "by single sign-on");
  });
}
