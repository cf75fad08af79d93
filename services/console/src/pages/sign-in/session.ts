import type { FastifyReply } from "fastify";
import { z } from "zod";
import { issueSecret } from "../../access/secrets.ts";
import { recordSignIn, withoutPort } from "../../access/sign-ins.ts";
import type { Console } from "../../app.ts";
import { SESSION_COOKIE } from "../../guard.ts";

/** Only a path of this site, so that a link to the sign-in page cannot lead elsewhere. */
export const nextPath = z
  .string()
  .regex(/^\/(?![/\\])[!-~]*$/)
  .catch("/");

export const cookieOptions = ({ runtime: { settings } }: Console, reply: FastifyReply) =>
  ({
    path: reply.server.basePath || "/",
    httpOnly: true,
    sameSite: "lax",
    secure: settings.consoleUrl?.startsWith("https:") ?? false,
  }) as const;

export async function beginSession(
  site: Console,
  reply: FastifyReply,
  name: string,
  next: string,
  how: string,
) {
  await recordSignIn(site.runtime.db, name, how, withoutPort(reply.request.ip));
  const session = await issueSecret(site.runtime.db, "session", name);
  return reply.setCookie(SESSION_COOKIE, session, cookieOptions(site, reply)).redirect(next, 303);
}
