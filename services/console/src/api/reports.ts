import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import {
  headed,
  recordReading,
  systemNamed,
  type ReportDefinition,
  type ReportRequest,
  snapshot,
} from "@fundline/platform";
import { extensionOf, render, REPORT_FORMATS, type ReportFormat } from "@fundline/shared";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import { barredSystems, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, Refusal } from "../app.ts";
import { noteIgnored, withIgnored } from "../protocol/unknown-parameters.ts";
import { optional, optionalDay, optionalMonth, typed } from "../schemas.ts";

const MEDIA_TYPES: Record<ReportFormat, string> = {
  text: "text/plain; charset=utf-8",
  csv: "text/csv; charset=utf-8",
  json: "application/json; charset=utf-8",
  html: "text/html; charset=utf-8",
  pdf: "application/pdf",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

export const byReport = z.object({ id: typed });

export const reportQuery = z
  .object({
    format: z.enum(REPORT_FORMATS).default("json"),
    date: optionalDay,
    month: optionalMonth,
    view: optional,
  })
  .catchall(optional);

export type ReportQuery = z.infer<typeof reportQuery>;

/** The reports as each visitor may run them. */
export function reportsOf(site: Console) {
  const { db, systems } = site.runtime;

  const reportsFor = (visitor: Visitor) =>
    systems
      .filter(({ name }) => !barredSystems(visitor).includes(name))
      .flatMap(({ name, reports = [] }) =>
        reports
          .filter(({ regional }) => regional || !visitor.onlyRegion)
          .map((report) => ({ ...report, system: name })),
      );

  function reportNamed(visitor: Visitor, id: string): ReportDefinition & { system: string } {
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
      throw new Refusal(403, "A region may see only its own data.", { field: "region" });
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

  const noteReading = ({ name }: Visitor, { id, system }: { id: string; system: string }) =>
    recordReading(db, systemNamed(site.runtime, system), name, `report ${id}`);

  async function download(
    reply: FastifyReply,
    id: string,
    query: ReportQuery,
  ): Promise<FastifyReply> {
    const { visitor } = reply.request;
    const definition = reportNamed(visitor, id);
    const { format } = query;
    const known = ["format", "date", "month", "view", ...definition.filters];
    noteIgnored(
      reply,
      Object.keys(query).filter((name) => !known.includes(name) && query[name] !== undefined),
    );
    await noteReading(visitor, definition);
    await snapshot(db, async (tx) => {
      const report = await headed(
        tx,
        await definition.open(tx, requestOf(visitor, definition, query)),
      );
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
  }

  return { reportsFor, reportNamed, requestOf, noteReading, download };
}

export function reportRoutes(app: App, site: Console): void {
  const { reportsFor, download } = reportsOf(site);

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
    api("signed-in", "The reports that can be run", { response: { 200: listed } }),
    ({ visitor }) => reportsFor(visitor),
  );

  app.get(
    "/api/reports/:id",
    api("signed-in", "Run a report. Its filters are further query parameters", {
      params: byReport,
      querystring: reportQuery,
    }),
    ({ params, query }, reply) => download(reply, params.id, query),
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
  async function* pieces() {
    let first = true;
    for await (const piece of content) {
      yield first ? withIgnored(reply, piece) : piece;
      first = false;
    }
  }
  await pipeline(Readable.from(pieces()), reply.raw);
}
