import cookie from "@fastify/cookie";
import formbody from "@fastify/formbody";
import helmet from "@fastify/helmet";
import swagger from "@fastify/swagger";
import Fastify, { type FastifyError } from "fastify";
import {
  serializerCompiler,
  validatorCompiler,
  type ZodTypeProvider,
} from "fastify-type-provider-zod";
import { API_ROUTES } from "./api/index.ts";
import { type App, type Console, notFound, page } from "./app.ts";
import { assetRoutes } from "./assets.ts";
import { basePathOf, standUnder, withoutBase } from "./base-path.ts";
import { answerFault, BODY_BYTES } from "./faults.ts";
import { guardRoutes } from "./guard.ts";
import { healthRoute } from "./health.ts";
import { metricsRoute } from "./metrics.ts";
import { PAGE_ROUTES } from "./pages/index.ts";
import { actOnFormsOnce } from "./pages/once.ts";
import { makeChangesOnce } from "./protocol/idempotency.ts";
import { describeRoute } from "./protocol/openapi.ts";
import { nameUnknownParameters } from "./protocol/unknown-parameters.ts";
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

export async function buildServer(
  site: Console,
  onRoute?: (route: { method: string | string[]; url: string }) => void,
): Promise<App> {
  const base = basePathOf(site.runtime.settings);
  const { trustedProxies } = site.runtime.settings;
  const app: App = Fastify({
    trustProxy: trustedProxies.length > 0 && trustedProxies,
    frameworkErrors: (error, request, reply) => answerFault(site, error, request, reply),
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
    transform: describeRoute,
  });

  app.addHook("onRequest", async ({ url }, reply) => {
    reply
      .header("content-security-policy", url.startsWith("/queues") ? QUEUES_POLICY : POLICY)
      .header("cache-control", "no-store");
  });
  guardRoutes(app, site);
  makeChangesOnce(app, site);
  nameUnknownParameters(app);
  actOnFormsOnce(app, site);
  app.setErrorHandler((error: FastifyError, request, reply) =>
    answerFault(site, error, request, reply),
  );
  app.setNotFoundHandler(() => Promise.reject(notFound("page")));
  app.get("/api/openapi.json", page("signed-in", {}), () => app.swagger());
  for (const routes of ROUTES) routes(app, site);
  return app;
}
