import { isInfrastructureFault } from "@fundline/platform";
import { FieldError, UserError, withCommas } from "@fundline/shared";
import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import { type Console, type ErrorCode, type Particulars, Refusal } from "./app.ts";
import { link } from "./markup/links.ts";
import { faultPage } from "./pages/fault.ts";
import { sendBarePage } from "./pages/send.ts";

/** Of any request but a file's upload, which has a setting of its own. */
export const BODY_BYTES = 1024 * 1024;

const TOO_LARGE = `A request may be at most ${withCommas(BODY_BYTES)} bytes. Send it in smaller parts, or as a file.`;

const USUAL_CODES: Readonly<Record<number, ErrorCode>> = {
  401: "unauthenticated",
  403: "forbidden",
  404: "not-found",
  409: "conflict",
  413: "too-large",
  415: "unsupported-type",
  500: "internal",
  503: "unavailable",
};

function particularsOf(error: FastifyError): Particulars {
  if (error instanceof Refusal) return error.particulars;
  if (error instanceof FieldError) return { field: error.field };
  return { field: error.validation?.[0]?.instancePath.slice(1).replaceAll("/", ".") };
}

export function answerFault(
  { runtime: { log } }: Console,
  error: FastifyError,
  { url, method, routeOptions }: FastifyRequest,
  reply: FastifyReply,
) {
  const status =
    error instanceof UserError
      ? 400
      : isInfrastructureFault(error)
        ? 503
        : (error.statusCode ?? 500);
  const expected = error instanceof UserError || error.statusCode !== undefined;
  if (!expected) log.error({ route: routeOptions.url, err: error }, "a request failed");
  const said = error.code === "FST_ERR_CTP_BODY_TOO_LARGE" ? TOO_LARGE : error.message;
  const message = expected
    ? said.replace(/^(?:querystring|body|params|headers)\/(\S+) /, "$1: ")
    : status === 503
      ? "The database cannot be reached. Nothing was lost."
      : "Something went wrong. It has been logged.";

  if (/^\/(api\/|metrics|queues\/api)/.test(url)) {
    const { code = USUAL_CODES[status] ?? "invalid", field } = particularsOf(error);
    return reply
      .code(status)
      .type("application/json")
      .removeHeader("content-disposition")
      .send(JSON.stringify({ error: message, code, field: field || null }));
  }
  if (status === 401)
    return reply.redirect(
      link("/sign-in", { next: method === "GET" && url !== "/" ? url : undefined }),
      303,
    );
  return sendBarePage(reply.code(status), faultPage(status, message));
}
