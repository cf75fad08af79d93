import { desk } from "@fundline/pas";
import { type Database, snapshot } from "@fundline/platform";
import { counted } from "@fundline/shared";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { api, type App, type Console, notFound, page } from "../app.ts";
import { amount, code, entry, optional, pageOf, paging, text, typed } from "../schemas.ts";
import { labelOf } from "../view/forms.ts";
import { html, type Html } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { money, pager, table, tag } from "../view/tables.ts";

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
});

const search = z.object({
  q: optional,
  fund: code,
  program: code,
  region: code,
  area: code,
  ...paging,
});
export const projectKey = z.object({
  appropriation: typed,
  year: typed,
  program: typed,
  project: typed,
});

export const PROJECT_PATH = "/projects/:appropriation/:year/:program/:project";

export const projectLink = ({ fund, program, project }: desk.ProjectKey) =>
  `/projects/${fund}/${program}/${encodeURIComponent(project)}`;

export function projectsTable(
  projects: readonly desk.ProjectLine[],
  whenEmpty = "There are no projects here.",
): Html {
  return table(
    "Projects",
    projects,
    [
      [
        "Project",
        (line) =>
          html`<a href="${projectLink(line)}">${line.project}</a>
            ${line.state !== "active" && tag(line.state)}`,
        "code",
      ],
      ["Name", ({ name }) => name],
      ["Program", ({ program, fund }) => `${program} ${fund.replace("/", " ")}`, "code"],
      ["Area", ({ region, area }) => `${region}-${area}`, "code"],
      ...STAGES.slice(1).map((stage) =>
        money(labelOf(stage), (line: desk.ProjectLine) => line[stage]),
      ),
    ],
    whenEmpty,
  );
}

export const openProject = (
  db: Database,
  { visitor }: FastifyRequest,
  { appropriation, year, ...rest }: z.infer<typeof projectKey>,
  slice: desk.Slice,
) =>
  snapshot(db, async (tx) => {
    const project = await desk.findProject(tx, { ...rest, fund: `${appropriation}/${year}` });
    if (!project || (visitor.onlyRegion ?? project.region) !== project.region)
      throw notFound("project");
    const months = await desk.spendingByMonth(tx, {
      fund: project.fund,
      program: project.program,
      project: project.project,
    });
    return { project, months, entries: await desk.projectEntries(tx, project, slice) };
  });

export function projectRoutes(app: App, site: Console): void {
  const { db } = site.runtime;
  const find = ({ visitor }: FastifyRequest, query: z.infer<typeof search>) =>
    desk.findProjects(db, { ...query, region: visitor.onlyRegion ?? query.region }, query.q, query);
  app.get(
    "/api/projects",
    api("read", "Projects, by place or by number, name, batch or document", {
      querystring: search,
      response: { 200: pageOf(projectLine) },
    }),
    (request) => find(request, request.query),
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

  app.get("/projects", page("read", { querystring: search }), async (request, reply) => {
    const { query } = request;
    const { total, items } = await find(request, query);
    return sendPage(site, reply, {
      title: query.q ? `${counted(total, "project")} for “${query.q}”` : "Projects",
      section: "/funds",
      search: query.q,
      content: html`${projectsTable(items, query.q && "No project has that number or name, or an entry with that batch or document number.")}${pager("/projects", query, total)}`,
    });
  });
}
