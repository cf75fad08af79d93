import { timingSafeEqual } from "node:crypto";
import { inquiries } from "@fundline/pas";
import type { FastifyRequest } from "fastify";
import { type App, type Console, Refusal } from "./app.ts";
import { csrfToken, digestOf, holderOf } from "./access/secrets.ts";
import { may, type Permission, toVisitor, type Visitor } from "./access/visitor.ts";

export const SESSION_COOKIE = "fundline_session";

declare module "fastify" {
  interface FastifyContextConfig {
    /** A route that names none is for operators, so one that is forgotten, or a plug-in's, is not open. */
    needs?: Permission | "nothing";
    /** Its answer holds a way in, and so is never stored for a repeated request. */
    answerIsSecret?: boolean;
  }
  interface FastifyRequest {
    visitor: Visitor;
    tables: inquiries.Tables;
  }
}

const isReading = ({ method }: FastifyRequest) => method === "GET" || method === "HEAD";

const isApi = ({ routeOptions, url }: FastifyRequest) =>
  (routeOptions.url ?? url).startsWith("/api/");

function checkToken({ visitor: { session } }: FastifyRequest, given: unknown): void {
  const right =
    session === undefined ||
    timingSafeEqual(
      Buffer.from(digestOf(String(given))),
      Buffer.from(digestOf(csrfToken(session))),
    );
  if (!right)
    throw new Refusal(
      403,
      "The form is out of date or came from another site. Go back, reload it and try again.",
    );
}

/** Every request passes through here before its body is read. */
export function guardRoutes(app: App, { runtime: { db } }: Console): void {
  app.addHook("onRequest", async (request, reply) => {
    const { needs = request.is404 ? "signed-in" : "operate" } = request.routeOptions.config;
    if (
      !isReading(request) &&
      /^(cross|same)-site$/.test(String(request.headers["sec-fetch-site"]))
    ) {
      throw new Refusal(403, "The request came from another site.");
    }
    if (needs === "nothing") return;

    const token = /^Bearer (\S+)$/i.exec(request.headers.authorization ?? "")?.[1];
    const session = token === undefined ? request.cookies[SESSION_COOKIE] : undefined;
    const account = token
      ? await holderOf(db, "token", token)
      : session && (await holderOf(db, "session", session));
    if (!account) throw new Refusal(401, "Sign in, or send an API token as a bearer token.");
    request.tables = await inquiries.readTables(db);
    request.visitor = toVisitor(account, request.tables, session);
    // The first page is about money.
    if (request.routeOptions.url === "/" && !may(account, "read"))
      return reply.redirect("/cases", 303);
    if (!may(account, needs))
      throw new Refusal(
        403,
        `This is not open to the role ${account.role} at ${request.visitor.officeTitle}.`,
      );
    if (!isReading(request) && isApi(request)) checkToken(request, request.headers["x-csrf-token"]);
  });

  app.addHook("preValidation", async (request) => {
    const fromPage = request.visitor !== undefined && !isReading(request) && !isApi(request);
    // The queue dashboard's script knows no token, so the browser must vouch for its requests.
    const fromDashboard =
      request.url.startsWith("/queues/api/") && request.headers["sec-fetch-site"] === "same-origin";
    if (fromPage && !fromDashboard)
      checkToken(request, (request.body as { csrf?: unknown } | undefined)?.csrf);
  });
}
