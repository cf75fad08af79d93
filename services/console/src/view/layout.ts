import { type Queryable, select } from "@fundline/platform";
import type { FastifyReply } from "fastify";
import { csrfToken } from "../access/guard.ts";
import { digestOf } from "../access/secrets.ts";
import { may, type Permission, type Visitor } from "../access/visitor.ts";
import type { Console } from "../app.ts";
import { alert, type Tone } from "./forms.ts";
import { type Fragment, html, type Html } from "./html.ts";

const SECTIONS: readonly (readonly [path: string, name: string, needs: Permission])[] = [
  ["/", "Today", "read"],
  ["/funds", "Funds", "read"],
  ["/files", "Files", "read"],
  ["/recycle", "Recycle", "read"],
  ["/control", "Master control", "see-agency"],
  ["/reports", "Reports", "read"],
  ["/tables", "Tables", "read"],
  ["/vouchers", "Vouchers", "see-agency"],
  ["/cases", "Cases", "see-cases"],
  ["/queues", "Queues", "operate"],
];

function send(reply: FastifyReply, title: string, csrf: string, body: Html): FastifyReply {
  const document = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="csrf" content="${csrf}" />
        <title>${title} | Fundline</title>
        <link rel="icon" href="/assets/icon.svg" />
        <link rel="stylesheet" href="/assets/console.css" />
        <link rel="stylesheet" href="/assets/report.css" />
        <script type="module" src="/assets/console.js"></script>
      </head>
      <body>
        ${body}
      </body>
    </html>`;
  return reply.type("text/html; charset=utf-8").send(document.markup);
}

/** A page for someone who has not signed in. */
export function sendBarePage(reply: FastifyReply, title: string, content: Fragment): FastifyReply {
  const body = html`<header class="masthead"><a class="brand" href="/">Fundline</a></header>
    <main class="narrow">
      <h1>${title}</h1>
      ${content}
    </main>`;
  return send(reply, title, "", body);
}

export function csrfField({ session }: Visitor): Html {
  return html`<input type="hidden" name="csrf" value="${session && csrfToken(session)}" />`;
}

interface Notice {
  readonly tone: Tone;
  readonly lines: readonly string[];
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

async function takeNotice(db: Queryable, { session = "" }: Visitor): Promise<Notice | undefined> {
  const sql = `update access.secret s set notice = null from access.secret old
    where s.digest = $1 and old.digest = $1 and old.notice is not null returning old.notice`;
  return (await select<{ notice: Notice }>(db, sql, [digestOf(session)]))[0]?.notice;
}

export interface Page {
  readonly title: string;
  /** The path of its section, if that is not its own path's first part. */
  readonly section?: string;
  readonly trail?: readonly (readonly [path: string, name: string])[];
  /** What was searched for. */
  readonly search?: string;
  /** Beside the title. */
  readonly actions?: Fragment;
  readonly content: Fragment;
}

export async function sendPage(
  { runtime: { db }, today }: Console,
  reply: FastifyReply,
  { title, section, trail = [], search, actions, content }: Page,
): Promise<FastifyReply> {
  const { visitor, url } = reply.request;
  const current = section ?? /^\/[a-z]*/.exec(url)?.[0];
  const notice = await takeNotice(db, visitor);
  const body = html`<a class="skip" href="#main">Skip to the content</a>
    <header>
      <div class="masthead">
        <a class="brand" href="/">Fundline</a>
        <form role="search" action="/projects" method="get">
          <label class="hidden" for="search">Project, name, batch or document</label>
          <input
            id="search"
            name="q"
            type="search"
            value="${search}"
            placeholder="Project, name, batch or document"
          />
          <button>Search</button>
        </form>
        <form class="who" method="post" action="/sign-out">
          <span><b>${visitor.name}</b>, ${visitor.role}, ${visitor.officeTitle}</span>
          ${csrfField(visitor)}<button class="plain">Sign out</button>
        </form>
      </div>
      <nav class="sections" aria-label="Sections">
        ${SECTIONS.filter(([, , needs]) => may(visitor, needs)).map(([path, name]) => html`<a href="${path}" aria-current="${path === current ? "page" : "false"}">${name}</a>`)}
        <span class="date">Processing date ${today()}</span>
      </nav>
    </header>
    <main id="main" tabindex="-1">
      ${trail.length > 0 && html`<nav class="trail" aria-label="Breadcrumbs">${trail.map(([path, name]) => html`<a href="${path}">${name}</a>`)}</nav>`}
      <div class="title">
        <h1>${title}</h1>
        ${actions && html`<div class="actions">${actions}</div>`}
      </div>
      ${
        notice &&
        alert(
          notice.tone,
          notice.lines.map((line) => html`<p>${line}</p>`),
        )
      }
      ${content}
    </main>`;
  return send(reply, title, visitor.session ? csrfToken(visitor.session) : "", body);
}
