import type { Settings } from "@fundline/platform";
import { UserError } from "@fundline/shared";
import type { App } from "./app.ts";

// Routes and pages are written as if the console stood at the root. Behind a proxy it may stand
// under a path, which is taken off each request here, and put on each link and redirect.

declare module "fastify" {
  interface FastifyInstance {
    /** Blank, or a path with no slash at its end. */
    readonly basePath: string;
  }
}

export function basePathOf({ consoleUrl }: Settings): string {
  const path = consoleUrl?.replace(/^https?:\/\/[^/?#]*/, "").replace(/\/+$/, "") ?? "";
  if (!/^(\/[\w~-][\w.~-]*)*$/.test(path)) {
    throw new UserError(
      `FUNDLINE_CONSOLE_URL: it ends in "${path}"; expected a path of letters, digits and hyphens, such as /ledger`,
    );
  }
  return path;
}

/** A proxy may pass the path on, or have taken it off already. */
export function withoutBase(base: string, url: string): string {
  const rest = url.slice(base.length);
  if (!url.startsWith(base) || !/^([/?]|$)/.test(rest)) return url;
  return rest.startsWith("/") ? rest : `/${rest}`;
}

/** Users' text has its quotes escaped, so only our own attributes match. */
export function linksUnder(base: string, markup: string): string {
  return markup.replace(/(?<=\s(?:href|src|action|formaction)=")\/(?!\/)/g, `${base}/`);
}

export function standUnder(app: App, base: string): void {
  app.decorate("basePath", base);
  if (base === "") return;
  const own = base.split("/")[1];
  let clashes = false;
  app.addHook("onRoute", ({ url }) => void (clashes ||= url.split("/")[1] === own));
  app.addHook("onReady", async () => {
    if (clashes) {
      throw new UserError(
        `FUNDLINE_CONSOLE_URL: the console has a page of its own at /${own}, so it cannot stand under that path. Choose another, such as /ledger`,
      );
    }
  });
  app.addHook("onSend", async (_request, reply) => {
    const location = reply.getHeader("location");
    if (typeof location === "string" && location.startsWith("/"))
      reply.header("location", base + location);
  });
}
