import { type Queryable, select } from "@fundline/platform";
import { UserError } from "@fundline/shared";
import type { FastifyReply } from "fastify";
import { digestOf } from "../access/secrets.ts";
import type { Visitor } from "../access/visitor.ts";
import { type Console, Refusal } from "../app.ts";
import { linksUnder } from "../base-path.ts";
import type { Html } from "../markup/html.ts";
import { bareLayout, layout, type Notice, type Page } from "../markup/layout.ts";
import type { Tone } from "../markup/messages.ts";

export function sendMarkup(reply: FastifyReply, { markup }: Html): FastifyReply {
  return reply
    .type("text/html; charset=utf-8")
    .send(linksUnder(reply.server.basePath, markup.trim()));
}

export function sendBarePage(reply: FastifyReply, shown: Page): FastifyReply {
  return sendMarkup(reply, bareLayout(shown));
}

export async function sendPage(
  site: Console,
  reply: FastifyReply,
  shown: Page,
): Promise<FastifyReply> {
  const { visitor, url, tables } = reply.request;
  const agency = tables?.agency.name;
  const notice = await takeNotice(site.runtime.db, visitor);
  return sendMarkup(reply, layout(shown, { agency, visitor, url, today: site.today(), notice }));
}

/** Goes to a page, which says once what came of the action. */
export async function redirectWith(
  { runtime: { db } }: Console,
  reply: FastifyReply,
  path: string,
  tone: Tone,
  ...lines: string[]
): Promise<FastifyReply> {
  const notice: Notice = { tone, lines };
  await db.query("update access.secret set notice = $2 where digest = $1", [
    digestOf(reply.request.visitor.session ?? ""),
    JSON.stringify(notice),
  ]);
  return reply.redirect(path, 303);
}

/** As `redirectWith`, but a notice that has not been shown yet stands, as after a double click. */
export async function redirectUnlessTold(
  { runtime: { db } }: Console,
  reply: FastifyReply,
  path: string,
  line: string,
): Promise<FastifyReply> {
  const notice: Notice = { tone: "info", lines: [line] };
  await db.query("update access.secret set notice = $2 where digest = $1 and notice is null", [
    digestOf(reply.request.visitor.session ?? ""),
    JSON.stringify(notice),
  ]);
  return reply.redirect(path, 303);
}

/** A refusal of the work goes back to a page, and is said there. */
export function orSayWhy(
  site: Console,
  reply: FastifyReply,
  path: string,
  work: () => Promise<FastifyReply>,
): Promise<FastifyReply> {
  return work().catch((error: unknown) => {
    const isRefusal = error instanceof Refusal && [400, 409].includes(error.statusCode);
    if (!isRefusal && !(error instanceof UserError)) throw error;
    const said = (error as Error).message.replace(/^[a-z](?=[a-z]* )/, (first) =>
      first.toUpperCase(),
    );
    return redirectWith(site, reply, path, "error", said.replace(/\.?$/, "."));
  });
}

async function takeNotice(db: Queryable, { session = "" }: Visitor): Promise<Notice | undefined> {
  const sql = `update access.secret s set notice = null from access.secret old
    where s.digest = $1 and old.digest = $1 and old.notice is not null returning old.notice`;
  return (await select<{ notice: Notice }>(db, sql, [digestOf(session)]))[0]?.notice;
}
