import { desk } from "@fundline/pas";
import { snapshot } from "@fundline/platform";
import { counted, dollars, groupedAmount } from "@fundline/shared";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { api, type App, type Console, notFound, page } from "../app.ts";
import { amount, code, entry, optional, pageOf, paging, typed } from "../schemas.ts";
import { spendingChart, stageChart } from "../view/charts.ts";
import { labelOf } from "../view/forms.ts";
import { html, type Html, link } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { facts, money, pager, panel, table, tag } from "../view/tables.ts";

export const STAGES = ["prevalidated", "reserved", "obligated", "contracted", "disbursed"] as const;

const text = z.string();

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
const key = z.object({ appropriation: typed, year: typed, program: typed, project: typed });

const PATH = "/projects/:appropriation/:year/:program/:project";

const projectLink = ({ fund, program, project }: desk.ProjectKey) =>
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

export function projectRoutes(app: App, site: Console): void {
  const { db } = site.runtime;
  const find = ({ visitor }: FastifyRequest, query: z.infer<typeof search>) =>
    desk.findProjects(db, { ...query, region: visitor.onlyRegion ?? query.region }, query.q, query);
  const open = (
    { visitor }: FastifyRequest,
    { appropriation, year, ...rest }: z.infer<typeof key>,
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

  app.get(
    "/api/projects",
    api("read", "Projects, by place or by number, name, batch or document", {
      querystring: search,
      response: { 200: pageOf(projectLine) },
    }),
    (request) => find(request, request.query),
  );
  app.get(
    `/api${PATH}`,
    api("read", "One project", { params: key, response: { 200: projectDetail } }),
    async (request) => (await open(request, request.params, { offset: 0, limit: 1 })).project,
  );
  app.get(
    `/api${PATH}/entries`,
    api("read", "A project's journal, latest first", {
      params: key,
      querystring: z.object(paging),
      response: { 200: pageOf(projectEntry) },
    }),
    async (request) => (await open(request, request.params, request.query)).entries,
  );

  app.get("/projects", page("read", { querystring: search }), async (request, reply) => {
    const { query } = request;
    const { total, items } = await find(request, query);
    return sendPage(site, reply, {
      title: query.q ? `${counted(total, "project")} for “${query.q}”` : "Projects",
      section: "/funds",
      content: html`${projectsTable(items, "No project has that number or name, or an entry with that batch or document number.")}${pager("/projects", query, total)}`,
    });
  });

  app.get(
    PATH,
    page("read", { params: key, querystring: z.object(paging) }),
    async (request, reply) => {
      const { project, months, entries } = await open(request, request.params, request.query);
      const { fund, allotment, program, region, area, payee, letters } = project;
      const { tables } = request;
      const particulars = facts([
        ["State", tag(project.state)],
        ["Program", `${program} ${tables.programs.get(program)?.name}`],
        ["Fund", `${fund.replace("/", " ")}, allotment ${allotment}`],
        ["Office", `${region}-${area} ${tables.areas.get(region + area)?.name ?? ""}`],
        [
          "Payee",
          payee
            ? [payee.name, payee.address, payee.city, payee.state, payee.zip]
                .filter(Boolean)
                .join(", ")
            : "None on file",
        ],
        ["Bank account", payee?.bank_account],
        [
          "Owed back",
          project.receivable > 0n && `${dollars(project.receivable)}, due ${project.facts.dueOn}`,
        ],
        ["Holdback", project.holdback > 0n && dollars(project.holdback)],
        ...letters.map(
          ({ letter, subprogram, authorized, drawn }) =>
            [
              `Letter ${letter} ${subprogram}`,
              `${dollars(drawn)} drawn of ${dollars(authorized)}`,
            ] as const,
        ),
      ]);
      const account = (number: string) =>
        html`<abbr title="${tables.accounts.get(number)?.title}">${number}</abbr>`;
      const journal = table("Entries", entries.items, [
        [
          "Effective",
          (row) => html`${row.effectiveOn}<span class="hint">posted ${row.processedOn}</span>`,
          "code",
        ],
        [
          "Transaction",
          (row) =>
            html`<b>${row.tac}</b> ${tables.tacs.get(row.tac.slice(0, 3))?.title}<span class="hint"
                >${[row.document && `document ${row.document}`, row.schedule && `schedule ${row.schedule}`].filter(Boolean).join(", ")}</span
              >`,
        ],
        money("Amount", (row) => row.amount),
        [
          "Recorded",
          (row) =>
            row.entries.map(
              ({ tac, amount: cents }) =>
                html`<div class="pair"><span>${tac}</span> ${groupedAmount(cents)}</div>`,
            ),
        ],
        [
          "Debit / credit",
          (row) =>
            row.postings.map(
              ({ debit, credit, amount: cents }) =>
                html`<div class="pair">
                  <span>${account(debit)} / ${account(credit)}</span> ${groupedAmount(cents)}
                </div>`,
            ),
        ],
        [
          "Source",
          (row) =>
            html`${row.batch ? html`<a href="${link(`/files/${row.submission}`, { show: "all", line: row.line })}">${row.file}</a>, line ${row.line}` : row.file}<span
                class="hint"
                >${row.batch && `batch ${row.batch}, `}by ${row.submittedBy}</span
              >`,
        ],
      ]);
      return sendPage(site, reply, {
        title: `${project.project} ${project.name}`,
        section: "/funds",
        trail: [
          ["/funds", "Funds"],
          [
            link("/funds", { fund, allotment, program, region, area }),
            `${program}, area ${region}-${area}`,
          ],
        ],
        content: html`${particulars}
          <div class="halves">
            ${panel("Stages", stageChart(STAGES.map((stage) => [labelOf(stage), project[stage]] as const)))}
            ${panel("Disbursements over time", spendingChart(months))}
          </div>
          ${panel("Entries", html`${journal}${pager(projectLink(project), request.query, entries.total)}`)}`,
      });
    },
  );
}
