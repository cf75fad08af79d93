import { inquiries } from "@fundline/pas";
import { type Database, findEvents, snapshot } from "@fundline/platform";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import type { Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound } from "../app.ts";
import { amount, code, entry, optional, pageOf, paging, text, typed } from "../schemas.ts";
import { auditEvent } from "./audit.ts";

export const STAGES = ["prevalidated", "reserved", "obligated", "contracted", "disbursed"] as const;

export const placeSchema = { fund: text, allotment: text, program: text, region: text, area: text };
export const stagesSchema = {
  prevalidated: amount,
  reserved: amount,
  obligated: amount,
  contracted: amount,
  disbursed: amount,
};

const projectLine = z.object({
  ...placeSchema,
  project: text,
  name: text,
  state: text,
  ...stagesSchema,
});

const projectDetail = projectLine.extend({
  receivable: amount,
  holdback: amount,
  letters: z
    .array(z.object({ letter: text, subprogram: text, authorized: amount, drawn: amount }))
    .readonly(),
  payee: z.record(text, text).optional(),
});

const projectEntry = z.object({
  seq: text,
  tac: text,
  document: text,
  schedule: text,
  amount,
  effectiveOn: text,
  processedOn: text,
  entries: z.array(entry).readonly(),
  postings: z.array(z.object({ debit: text, credit: text, amount })).readonly(),
  submission: z.number(),
  file: text,
  line: z.number(),
  batch: text,
  submittedBy: text,
  touchedBy: z.array(z.object({ name: text, did: text })).readonly(),
});

export const projectSearch = z.object({
  q: optional.describe(
    "Words of a number, name, FAIN or UEI, or a batch, document, schedule or amount",
  ),
  fund: code,
  program: code,
  region: code,
  area: code,
  ...paging,
});

export type ProjectSearch = z.infer<typeof projectSearch>;

export const projectKey = z.object({
  appropriation: typed,
  year: typed,
  program: typed,
  project: typed,
});

export const PROJECT_PATH = "/projects/:appropriation/:year/:program/:project";

export const searchProjects = (db: Database, { onlyRegion }: Visitor, query: ProjectSearch) =>
  inquiries.findProjects(db, { ...query, region: onlyRegion ?? query.region }, query.q, query);

export type OpenProject = Awaited<ReturnType<typeof openProject>>;

export const openProject = (
  db: Database,
  { visitor }: FastifyRequest,
  { appropriation, year, ...rest }: z.infer<typeof projectKey>,
  slice: inquiries.Slice,
) =>
  snapshot(db, async (tx) => {
    const project = await inquiries.findProject(tx, { ...rest, fund: `${appropriation}/${year}` });
    if (!project || (visitor.onlyRegion ?? project.region) !== project.region)
      throw notFound("project");
    const months = await inquiries.spendingByMonth(tx, {
      fund: project.fund,
      program: project.program,
      project: project.project,
    });
    // A payee of the same number may be another region's.
    const payeeChanges =
      project.payee || !visitor.onlyRegion
        ? (
            await findEvents(tx, {
              action: "payee-changed",
              subject: `${project.program} ${project.project}`,
            })
          ).items
        : [];
    return {
      project,
      months,
      payeeChanges,
      entries: await inquiries.projectEntries(tx, project, slice),
    };
  });

export function projectRoutes(app: App, site: Console): void {
  const { db } = site.runtime;

  app.get(
    "/api/projects",
    api("read", "Projects, by place or by search", {
      querystring: projectSearch,
      response: { 200: pageOf(projectLine) },
    }),
    ({ visitor, query }) => searchProjects(db, visitor, query),
  );
  app.get(
    `/api${PROJECT_PATH}`,
    api("read", "One project", { params: projectKey, response: { 200: projectDetail } }),
    async (request) =>
      (await openProject(db, request, request.params, { offset: 0, limit: 1 })).project,
  );
  app.get(
    `/api${PROJECT_PATH}/entries`,
    api("read", "A project's journal, latest first", {
      params: projectKey,
      querystring: z.object(paging),
      response: { 200: pageOf(projectEntry) },
    }),
    async (request) => (await openProject(db, request, request.params, request.query)).entries,
  );
  app.get(
    `/api${PROJECT_PATH}/payee-changes`,
    api("read", "Who filed and changed a project's payee, latest first, with accounts masked", {
      params: projectKey,
      response: { 200: z.array(auditEvent) },
    }),
    async (request) =>
      (await openProject(db, request, request.params, { offset: 0, limit: 1 })).payeeChanges,
  );
}
