import cookie from "@fastify/cookie";
import formbody from "@fastify/formbody";
import helmet from "@fastify/helmet";
import swagger from "@fastify/swagger";
import { isInfrastructureFault } from "@fundline/platform";
import { UserError, withCommas } from "@fundline/shared";
import Fastify, { type FastifyError, type FastifyReply, type FastifyRequest } from "fastify";
import {
  jsonSchemaTransform,
  serializerCompiler,
  validatorCompiler,
  type ZodTypeProvider,
} from "fastify-type-provider-zod";
import { API_ROUTES } from "./api/index.ts";
import { type App, type Console, notFound, page } from "./app.ts";
import { assetRoutes } from "./assets.ts";
import { basePathOf, standUnder, withoutBase } from "./base-path.ts";
import { guardRoutes } from "./guard.ts";
import { healthRoute } from "./health.ts";
import { link } from "./markup/links.ts";
import { metricsRoute } from "./metrics.ts";
import { faultPage } from "./pages/fault.ts";
import { PAGE_ROUTES } from "./pages/index.ts";
import { actOnFormsOnce } from "./pages/once.ts";
import { sendBarePage } from "./pages/send.ts";
import { queueBoardRoutes } from "./queue-board.ts";

const ROUTES = [
  assetRoutes,
  ...API_ROUTES,
  ...PAGE_ROUTES,
  healthRoute,
  metricsRoute,
  queueBoardRoutes,
];

const POLICY =
  "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'self'; form-action 'self'; frame-ancestors 'none'";

/** Bull Board sets styles from its scripts. */
const QUEUES_POLICY = `${POLICY}; style-src 'self' 'unsafe-inline'`;

/** Of any request but a file's upload, which has a setting of its own. */
const BODY_BYTES = 1024 * 1024;

const TOO_LARGE = `A request may be at most ${withCommas(BODY_BYTES)} bytes. Send it in smaller parts, or as a file.`;

export async function buildServer(
  site: Console,
  onRoute?: (route: { method: string | string[]; url: string }) => void,
): Promise<App> {
  const base = basePathOf(site.runtime.settings);
  const { trustedProxies } = site.runtime.settings;
  const app: App = Fastify({
    trustProxy: trustedProxies.length > 0 && trustedProxies,
    forceCloseConnections: true,
    bodyLimit: BODY_BYTES,
    rewriteUrl: ({ url = "/" }) => withoutBase(base, url),
  }).withTypeProvider<ZodTypeProvider>();
  standUnder(app, base);
  app.setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
  if (onRoute) app.addHook("onRoute", onRoute);
  await app.register(helmet, {
    contentSecurityPolicy: false,
    hsts: site.runtime.settings.consoleUrl?.startsWith("https:") ?? false,
  });
  await app.register(cookie).register(formbody);
  await app.register(swagger, {
    openapi: {
      info: {
        title: "Fundline",
        version: "1",
        description:
          "Amounts are plain decimals in strings. Every change goes through the queues to the one writer.",
      },
      ...(base && { servers: [{ url: base }] }),
      components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } },
      security: [{ token: [] }],
    },
    transform: (route) =>
      route.url.startsWith("/api/")
        ? jsonSchemaTransform(route)
        : { url: route.url, schema: { hide: true } },
  });

  app.addHook("onRequest", async ({ url }, reply) => {
    reply
      .header("content-security-policy", url.startsWith("/queues") ? QUEUES_POLICY : POLICY)
      .header("cache-control", "no-store");
  });
  guardRoutes(app, site);
  actOnFormsOnce(app, site);
  app.setErrorHandler((error: FastifyError, request, reply) =>
    answerFault(site, error, request, reply),
  );
  app.setNotFoundHandler(() => Promise.reject(notFound("page")));
  app.get("/api/openapi.json", page("signed-in", {}), () => app.swagger());
  for (const routes of ROUTES) routes(app, site);
  return app;
}

function answerFault(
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

  if (/^\/(api\/|metrics|queues\/api)/.test(url))
    return reply
      .code(status)
      .type("application/json")
      .send(JSON.stringify({ error: message }));
  if (status === 401)
    return reply.redirect(
      link("/sign-in", { next: method === "GET" && url !== "/" ? url : undefined }),
      303,
    );
  return sendBarePage(reply.code(status), faultPage(status, message));
}
