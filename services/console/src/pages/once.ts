import { setTimeout as sleep } from "node:timers/promises";
import { type Queryable, select } from "@fundline/platform";
import type { FastifyRequest } from "fastify";
import { digestOf } from "../access/secrets.ts";
import { type App, type Console, Refusal } from "../app.ts";
import { withoutBase } from "../base-path.ts";
import { redirectUnlessTold } from "./send.ts";

/** Longer than any page waits for the writer. */
const PATIENCE_MS = 20_000;

const SENT_BEFORE = "That form had been sent already, so nothing was entered again.";

/** Gives nothing to the first request with a digest, and to any other where the first one led. */
async function claim(db: Queryable, digest: string): Promise<string | undefined> {
  // A form is good only in its session, which is shorter than this.
  await db.query("delete from access.sent_form where sent_at < now() - interval '1 day'");
  for (const giveUpAt = Date.now() + PATIENCE_MS; Date.now() < giveUpAt; await sleep(50)) {
    const { rowCount } = await db.query(
      "insert into access.sent_form (digest) values ($1) on conflict do nothing",
      [digest],
    );
    if (rowCount === 1) return undefined;
    const [first] = await select<{ location: string | null }>(
      db,
      "select location from access.sent_form where digest = $1",
      [digest],
    );
    if (first?.location) return first.location;
  }
  throw new Refusal(
    409,
    "That form had been sent already, and may have been entered. Look before you enter it again.",
  );
}

/**
 * A form with `csrfField` is acted on once, however often it is sent. An answer that redirects counts
 * as done, and so does a fault, since the work may be queued. A refusal or a page leaves it unused.
 */
export function actOnFormsOnce(app: App, site: Console): void {
  const { db } = site.runtime;
  const claimed = new WeakMap<FastifyRequest, string>();

  app.addHook("preValidation", async (request, reply) => {
    const { visitor, url, body } = request;
    if (!visitor || url.startsWith("/api/") || !(body as { once?: unknown } | undefined)?.once)
      return undefined;
    const digest = digestOf(JSON.stringify([url, body]));
    delete (body as { once?: unknown }).once;
    const location = await claim(db, digest);
    if (location) return redirectUnlessTold(site, reply, location, SENT_BEFORE);
    claimed.set(request, digest);
    return undefined;
  });

  app.addHook("onSend", async (request, reply) => {
    const digest = claimed.get(request);
    if (digest === undefined || reply.statusCode >= 500) return;
    claimed.delete(request);
    const location = reply.getHeader("location");
    if (typeof location === "string")
      await db.query("update access.sent_form set location = $2 where digest = $1", [
        digest,
        withoutBase(app.basePath, location),
      ]);
    else await db.query("delete from access.sent_form where digest = $1", [digest]);
  });
}
