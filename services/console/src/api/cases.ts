import { findCase, listCases, waitingFiles } from "@fundline/ccrs";
import { type Queryable, recordEvent, select } from "@fundline/platform";
import { z } from "zod";
import type { Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound } from "../app.ts";
import { code, message, optional, pageOf, paging, text, typed } from "../schemas.ts";
import { reportQuery, reportsOf } from "./reports.ts";

export const QUERY_REPORT = "CASES-QUERY";

export const STANDINGS = ["open", "closed", "in-error", "non-reportable"] as const;

const caseView = z.object({
  form: text,
  fileNumber: text,
  fields: z.record(text, text.optional()),
  reportable: z.boolean(),
  messages: z.array(message).readonly(),
});

const caseHistory = z.object({
  current: caseView.optional(),
  versions: z
    .array(
      caseView.extend({
        update: text,
        changed: z.array(text).readonly(),
        run: z.number(),
        processingDate: text,
        file: text.nullable(),
        line: z.number().nullable(),
        submittedBy: text.nullable(),
      }),
    )
    .readonly(),
});

const waitingFile = z.object({
  submissionId: z.number(),
  file: text,
  submittedBy: text,
  receivedOn: text,
  transactions: z.number(),
});

export const caseSearch = z
  .object({
    q: optional.describe("Words of a file number or of a respondent's name"),
    form: code,
    region: code.transform((region) => region?.padStart(2, "0")),
    standing: optional.pipe(z.enum(STANDINGS).optional()),
    ...paging,
  })
  .refine(({ offset, limit }) => offset % limit === 0, {
    path: ["offset"],
    error: "expected a multiple of limit",
  });

export type CaseSearch = z.infer<typeof caseSearch>;

export const oneCase = {
  params: z.object({ form: typed, fileNumber: typed }),
  querystring: z.object({ complainant: z.enum(["shown", "withheld"]).default("withheld") }),
};

export async function searchCases(
  db: Queryable,
  { onlyRegion }: Visitor,
  { q, form, region, standing, offset, limit }: CaseSearch,
) {
  const { total, cases } = await listCases(db, {
    text: q,
    form,
    region: onlyRegion ?? region,
    standing,
    page: offset / limit + 1,
    pageSize: limit,
  });
  return { total, items: offset < total ? cases : [] };
}

export async function openCase(
  db: Queryable,
  {
    visitor: { name, onlyRegion },
    params,
    query,
  }: {
    visitor: Visitor;
    params: z.infer<typeof oneCase.params>;
    query: z.infer<typeof oneCase.querystring>;
  },
) {
  const history = await findCase(db, params.form, params.fileNumber, {
    showComplainant: query.complainant === "shown",
  });
  const latest = history?.versions.at(-1);
  if (!history || !latest || (onlyRegion && !latest.fileNumber.startsWith(`${onlyRegion}-`)))
    throw notFound("case");
  if (query.complainant === "shown") {
    const subject = `${latest.form} ${latest.fileNumber}`;
    await recordEvent(db, { user: name, action: "complainant-shown", subject, system: "ccrs" });
  }
  return { ...history, latest };
}

/** What the next weekly run will take. An office sees only the files that it sent. */
export async function waitingFor(db: Queryable, { onlyOffice }: Visitor) {
  const files = await waitingFiles(db);
  if (!onlyOffice) return files;
  const own = await select<{ id: number }>(
    db,
    "select id from pipeline.submission where id = any($1) and office = $2",
    [files.map(({ submissionId }) => submissionId), onlyOffice],
  );
  return files.filter(({ submissionId }) => own.some(({ id }) => id === submissionId));
}

export function caseRoutes(app: App, site: Console): void {
  const { db } = site.runtime;

  app.get(
    "/api/cases",
    api("see-cases", "Cases by file number, with complainants withheld", {
      querystring: caseSearch,
      response: { 200: pageOf(caseView) },
    }),
    ({ visitor, query }) => searchCases(db, visitor, query),
  );
  app.get(
    "/api/cases/waiting",
    api("see-cases", "The files that wait for the weekly run", {
      response: { 200: z.array(waitingFile) },
    }),
    ({ visitor }) => waitingFor(db, visitor),
  );
  app.get(
    "/api/cases/query",
    api("see-cases", "Query the case files", {
      querystring: reportQuery.extend({
        where: optional,
        columns: optional,
        sort: optional,
        title: optional,
        form: optional,
        region: optional,
      }),
    }),
    ({ query }, reply) => reportsOf(site).download(reply, QUERY_REPORT, query),
  );
  app.get(
    "/api/cases/:form/:fileNumber",
    api("see-cases", "One case and all its versions", {
      ...oneCase,
      response: { 200: caseHistory },
    }),
    (request) => openCase(db, request),
  );
}
