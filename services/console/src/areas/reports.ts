import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { type ReportDefinition, type ReportRequest, snapshot } from "@fundline/platform";
import {
  extensionOf,
  render,
  renderHtmlFragment,
  type Report,
  REPORT_FORMATS,
  type ReportFormat,
  type ReportRow,
  UserError,
} from "@fundline/shared";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import { barredSystems, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, page, Refusal } from "../app.ts";
import { optional, optionalDay, optionalMonth, typed } from "../schemas.ts";
import { alert, field, hiddenFields } from "../view/forms.ts";
import { type Fragment, html, Html } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { panel, table } from "../view/tables.ts";

const ROWS_ON_SCREEN = 300;

const MEDIA_TYPES: Record<ReportFormat, string> = {
  text: "text/plain; charset=utf-8",
  csv: "text/csv; charset=utf-8",
  json: "application/json; charset=utf-8",
  html: "text/html; charset=utf-8",
  pdf: "application/pdf",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

const byReport = z.object({ id: typed });

const reportQuery = z
  .object({
    format: z.enum(REPORT_FORMATS).default("json"),
    date: optionalDay,
    month: optionalMonth,
    view: optional,
  })
  .catchall(optional);

type ReportQuery = z.infer<typeof reportQuery>;

/** Stops each section after its first rows, and says so through `onCut`. */
function shortened(report: Report, onCut: () => void): Report {
  async function* firstOf(
    pages: Report["sections"][number]["rows"],
  ): AsyncIterable<readonly ReportRow[]> {
    let room = ROWS_ON_SCREEN;
    for await (const rows of pages) {
      yield rows.slice(0, room);
      if ((room -= rows.length) < 0) return onCut();
    }
  }
  return {
    ...report,
    sections: report.sections.map((section) => ({ ...section, rows: firstOf(section.rows) })),
  };
}

export function reportRoutes(app: App, site: Console): void {
  const { db, systems } = site.runtime;

  const reportsFor = (visitor: Visitor) =>
    systems
      .filter(({ name }) => !barredSystems(visitor).includes(name))
      .flatMap(({ name, reports = [] }) =>
        reports
          .filter(({ regional }) => regional || !visitor.onlyRegion)
          .map((report) => ({ ...report, system: name })),
      );

  function reportNamed(visitor: Visitor, id: string): ReportDefinition {
    const report = reportsFor(visitor).find((candidate) => candidate.id === id.toUpperCase());
    if (!report) throw notFound("report");
    return report;
  }

  function requestOf(
    { onlyRegion }: Visitor,
    { filters: known }: ReportDefinition,
    query: ReportQuery,
  ): ReportRequest {
    if (onlyRegion && query.region && query.region.padStart(2, "0") !== onlyRegion)
      throw new Refusal(403, "A region may see only its own data.");
    const given = known.flatMap((name) => (query[name] === undefined ? [] : [[name, query[name]]]));
    const filters = { ...Object.fromEntries(given), ...(onlyRegion && { region: onlyRegion }) };
    return {
      today: site.today(),
      asOf: query.date,
      month: query.month,
      filters,
      maskAccounts: true,
    };
  }

  const listed = z.array(
    z.object({
      id: z.string(),
      system: z.string(),
      title: z.string(),
      frequency: z.string(),
      filters: z.array(z.string()).readonly(),
    }),
  );
  app.get(
    "/api/reports",
    api("read", "The reports that can be run", { response: { 200: listed } }),
    ({ visitor }) => reportsFor(visitor),
  );

  app.get(
    "/api/reports/:id",
    api("read", "Run a report. Its filters are further query parameters", {
      params: byReport,
      querystring: reportQuery,
    }),
    async ({ visitor, params, query }, reply) => {
      const definition = reportNamed(visitor, params.id);
      const { format } = query;
      await snapshot(db, async (tx) => {
        const report = await definition.open(tx, requestOf(visitor, definition, query));
        await stream(
          reply
            .type(MEDIA_TYPES[format])
            .header(
              "content-disposition",
              `attachment; filename="${report.id}-${report.asOf}.${extensionOf(format)}"`,
            ),
          render(report, format),
        );
      });
      return reply;
    },
  );

  app.get("/reports", page("read", {}), ({ visitor }, reply) => {
    const reports = reportsFor(visitor);
    const listing = (system: string) =>
      table(
        `${system} reports`,
        reports
          .filter((report) => report.system === system)
          .toSorted((a, b) => a.title.localeCompare(b.title)),
        [
          ["Report", ({ id, title }) => html`<a href="/reports/${id}">${title}</a>`],
          ["Code", ({ id }) => id, "code"],
          ["Made", ({ frequency }) => frequency],
        ],
      );
    return sendPage(site, reply, {
      title: "Reports",
      actions: html`<a class="button outline" href="/reports/filed"
        >Filed reports and registers</a
      >`,
      content: [...new Set(reports.map(({ system }) => system))].map((system) =>
        panel(system.toUpperCase(), listing(system)),
      ),
    });
  });

  async function onScreen(definition: ReportDefinition, request: ReportRequest): Promise<Fragment> {
    let [markup, cut] = ["", false];
    try {
      await snapshot(db, async (tx) => {
        for await (const piece of renderHtmlFragment(
          shortened(await definition.open(tx, request), () => (cut = true)),
        ))
          markup += piece;
      });
    } catch (error) {
      if (error instanceof UserError) return alert("error", `It cannot be run: ${error.message}.`);
      throw error;
    }
    const shown = html`<div class="scroll panel" tabindex="0" role="region" aria-label="The report">
      ${new Html(markup)}
    </div>`;
    return html`${cut && alert("info", `Only the first ${ROWS_ON_SCREEN} rows of each part are shown. Narrow it, or download it whole.`)}${shown}`;
  }

  app.get(
    "/reports/:id",
    page("read", { params: byReport, querystring: reportQuery }),
    async ({ visitor, params, query }, reply) => {
      const definition = reportNamed(visitor, params.id);
      const { id, title, filters } = definition;
      const request = requestOf(visitor, definition, query);
      return sendPage(site, reply, {
        title: `${id} ${title}`,
        trail: [["/reports", "Reports"]],
        content: html`<form method="get" class="panel">
            ${hiddenFields({ view: "yes" })}
            <div class="fields">
              ${filters.filter((name) => name !== "region" || !visitor.onlyRegion).map((name) => field({ name, value: query[name] }))}
              ${field({ name: "date", label: "As of", type: "date", value: query.date })}${field({ name: "month", label: "Or month", type: "month", value: query.month })}
            </div>
            <div class="actions">
              <button>View</button><span>or download as</span>
              ${REPORT_FORMATS.map((format) => html`<button class="outline small" name="format" value="${format}" formaction="/api/reports/${id}">${format === "text" ? "Text" : format.toUpperCase()}</button>`)}
            </div>
          </form>
          ${query.view && (await onScreen(definition, request))}`,
      });
    },
  );
}

/** Sends content while its snapshot is still open. A reader who stalls is cut off, and frees the connection. */
async function stream(
  reply: FastifyReply,
  content: AsyncIterable<string | Uint8Array>,
): Promise<void> {
  reply.hijack();
  reply.raw.setTimeout(60_000, () => reply.raw.destroy());
  reply.raw.writeHead(200, reply.getHeaders() as Record<string, string>);
  await pipeline(Readable.from(content), reply.raw);
}
