import { desk } from "@fundline/pas";
import { snapshot } from "@fundline/platform";
import type { Cents } from "@fundline/shared";
import { z } from "zod";
import { api, type App, type Console, notFound, page } from "../app.ts";
import { amount, code, pageOf, paging } from "../schemas.ts";
import { bar, spendingChart, stageChart } from "../view/charts.ts";
import { labelOf } from "../view/forms.ts";
import { html, link } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { money, pager, panel, table } from "../view/tables.ts";
import { placeSchema, projectsTable, STAGES, stagesSchema } from "./projects.ts";

const PARTS = ["fund", "allotment", "program", "region", "area"] as const;

const FUNDS_NAMES = {
  fund: "Apportioned",
  allotment: "Allotted",
  program: "Allotted",
  region: "Assigned",
  area: "Subassigned",
  project: "",
};

export const fundsLine = z.object({
  ...placeSchema,
  level: z.string(),
  code: z.string(),
  name: z.string(),
  funds: amount,
  used: amount,
  ...stagesSchema,
});

const placeQuery = z.object({
  fund: code,
  allotment: code,
  program: code,
  region: code,
  area: code,
  ...paging,
});

type Wanted = Partial<Record<(typeof PARTS)[number], string>>;

export const fundsLink = (place: desk.Place) =>
  link("/funds", Object.fromEntries(PARTS.map((part) => [part, place[part]])));

const titleOf = ({ level, code: own, name }: desk.FundsLine) =>
  `${level === "fund" ? "" : `${labelOf(level)} `}${own} ${name}`.trim();

const isWithin = (line: desk.Place, wanted: Wanted) =>
  PARTS.every((part) => !wanted[part] || line[part] === wanted[part]);

const depthOf = (place: Wanted) => PARTS.filter((part) => place[part]).length;

export function fundsRoutes(app: App, site: Console): void {
  const { db } = site.runtime;

  app.get(
    "/api/funds",
    api("read", "Funding records at and below a place", {
      querystring: placeQuery,
      response: { 200: pageOf(fundsLine) },
    }),
    async ({ query, visitor, tables }) => {
      const lines = (await desk.fundsLines(db, tables, visitor.onlyRegion)).filter((line) =>
        isWithin(line, query),
      );
      return { total: lines.length, items: lines.slice(query.offset, query.offset + query.limit) };
    },
  );

  const spending = z.array(z.object({ month: z.string(), amount }));
  app.get(
    "/api/funds/spending",
    api("read", "Disbursements by month at a place", {
      querystring: placeQuery,
      response: { 200: spending },
    }),
    ({ query, visitor }) =>
      desk.spendingByMonth(db, { ...query, region: visitor.onlyRegion ?? query.region }),
  );

  app.get(
    "/funds",
    page("read", { querystring: placeQuery }),
    async ({ query, visitor, tables }, reply) => {
      const depth = depthOf(query);
      const { lines, months, projects } = await snapshot(db, async (tx) => {
        const place = { ...query, region: visitor.onlyRegion ?? query.region };
        return {
          lines: await desk.fundsLines(tx, tables, visitor.onlyRegion),
          months: await desk.spendingByMonth(tx, place),
          projects: query.area ? await desk.findProjects(tx, place, undefined, query) : undefined,
        };
      });
      const own = lines.find((line) => depthOf(line) === depth && isWithin(line, query));
      if (depth > 0 && !own) throw notFound("funding record");
      // A region's view starts at its own assignments.
      const nextDepth = depth === 0 && visitor.onlyRegion ? 4 : depth + 1;
      const below = lines.filter((line) => depthOf(line) === nextDepth && isWithin(line, query));
      const above = lines.filter((line) => own && depthOf(line) < depth && isWithin(own, line));
      const total = (name: "funds" | (typeof STAGES)[number]): Cents =>
        own?.[name] ?? below.reduce((sum, line) => sum + line[name], 0n);
      const [first] = below;

      const listing = projects
        ? panel(
            "Projects",
            html`${projectsTable(projects.items)}${pager("/funds", query, projects.total)}`,
          )
        : panel(
            first
              ? `By ${nextDepth === 4 && depth === 0 ? "assignment" : first.level}`
              : "Below this",
            table(
              "Funding records",
              below,
              [
                [
                  labelOf(first?.level ?? "record"),
                  (line) =>
                    html`<a href="${fundsLink(line)}"
                      >${depth === 0 && visitor.onlyRegion ? `${line.program} ${line.fund.replace("/", " ")} ${line.allotment}` : `${line.code} ${line.name}`}</a
                    >`,
                ],
                money(FUNDS_NAMES[first?.level ?? "fund"], (line) => line.funds),
                ["Used", ({ used, funds }) => bar(used, funds, used > funds ? "over" : "")],
                money("Unused", ({ funds, used }) => funds - used),
                money("Obligated", (line) => line.obligated),
                money("Disbursed", (line) => line.disbursed),
              ],
              depth === 0
                ? "No funds have been recorded. They start with TAC 010."
                : "Nothing has been handed down from here.",
            ),
          );
      return sendPage(site, reply, {
        title: own ? titleOf(own) : "Funds",
        trail: own && [
          ["/funds", "Funds"],
          ...above.map((line) => [fundsLink(line), titleOf(line)] as const),
        ],
        content: html`<div class="halves">
            ${panel("Each stage against what is available", stageChart([[FUNDS_NAMES[(own ?? first)?.level ?? "fund"], total("funds")], ...STAGES.map((stage) => [labelOf(stage), total(stage)] as const)]))}
            ${panel("Disbursements over time", spendingChart(months))}
          </div>
          ${listing}`,
      });
    },
  );
}
