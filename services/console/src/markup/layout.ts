import type { Day } from "@fundline/shared";
import { csrfToken } from "../access/secrets.ts";
import { may, type Permission, type Visitor } from "../access/visitor.ts";
import { csrfField } from "./forms.ts";
import { type Fragment, html, type Html } from "./html.ts";
import { anchor } from "./links.ts";
import { alert, type Tone } from "./messages.ts";

const SECTIONS: readonly (readonly [path: string, name: string, needs: Permission])[] = [
  ["/", "Today", "read"],
  ["/funds", "Funds", "read"],
  ["/payments", "Payments", "read"],
  ["/files", "Files", "read"],
  ["/recycle", "Recycle", "read"],
  ["/approvals", "Approvals", "approve"],
  ["/close", "Close", "see-agency"],
  ["/control", "Master control", "see-agency"],
  ["/reports", "Reports", "read"],
  ["/tables", "Tables", "read"],
  ["/vouchers", "Vouchers", "see-agency"],
  ["/cases", "Cases", "see-cases"],
  ["/users", "Users", "see-agency"],
  ["/audit", "Audit", "see-agency"],
  ["/queues", "Queues", "operate"],
];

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

/** What came of the visitor's last action. */
export interface Notice {
  readonly tone: Tone;
  readonly lines: readonly string[];
}

interface Surroundings {
  readonly agency: string | undefined;
  readonly visitor: Visitor;
  readonly url: string;
  readonly today: Day;
  readonly notice: Notice | undefined;
}

const wholeDocument = (title: string, csrf: string, body: Html) => html`
  <!doctype html>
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
  </html>
`;

/** For someone who has not signed in. */
export function bareLayout({ title, content }: Page): Html {
  const body = html`
    <header class="masthead"><a class="brand" href="/">Fundline</a></header>
    <main class="narrow">
      <h1>${title}</h1>
      ${content}
    </main>
  `;
  return wholeDocument(title, "", body);
}

function searchForm(visitor: Visitor, search: string | undefined): Html {
  const [path, sought] = may(visitor, "read")
    ? ["/projects", "Grantee, grant, document or amount"]
    : ["/cases", "File number or respondent"];
  return html`
    <form role="search" action="${path}" method="get">
      <label class="hidden" for="search">${sought}</label>
      <input id="search" name="q" type="search" value="${search}" placeholder="${sought}" />
      <button>Search</button>
    </form>
  `;
}

const masthead = (
  agency: string,
  visitor: Visitor,
  today: string,
  search: string | undefined,
) => html`
  <div class="masthead">
    <a class="brand" href="/">${agency}</a>
    ${searchForm(visitor, search)}
    <span class="date">Processing date ${today}</span>
    <form class="who" method="post" action="/sign-out">
      <span><b>${visitor.name}</b>, ${visitor.role}, ${visitor.officeTitle}</span>
      ${csrfField(visitor)}
      <button class="plain">Sign out</button>
    </form>
  </div>
`;

function sectionLinks(visitor: Visitor, current: string | undefined): Html[] {
  return SECTIONS.filter(([, , needs]) => may(visitor, needs)).map(
    ([path, name]) => html`
      <a href="${path}" aria-current="${path === current ? "page" : "false"}">${name}</a>
    `,
  );
}

export function layout(
  { title, section, trail = [], search, actions, content }: Page,
  { agency = "Fundline", visitor, url, today, notice }: Surroundings,
): Html {
  const crumbs = trail.map(([path, name]) => anchor(path, name));
  const said = notice?.lines.map((line) => html`<p>${line}</p>`);
  const body = html`
    <a class="skip" href="#main">Skip to the content</a>
    <header>
      ${masthead(agency, visitor, today, search)}
      <nav class="sections" aria-label="Sections">
        ${sectionLinks(visitor, section ?? /^\/[a-z]*/.exec(url)?.[0])}
      </nav>
    </header>
    <main id="main" tabindex="-1">
      ${trail.length > 0 && html`<nav class="trail" aria-label="Breadcrumbs">${crumbs}</nav>`}
      <div class="title">
        <h1>${title}</h1>
        ${actions && html`<div class="actions">${actions}</div>`}
      </div>
      ${notice && alert(notice.tone, said)} ${content}
    </main>
  `;
  return wholeDocument(title, visitor.session ? csrfToken(visitor.session) : "", body);
}
