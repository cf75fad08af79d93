import { desk } from "@fundline/pas";
import { sum } from "@fundline/shared";
import { z } from "zod";
import { api, type App, type Console, notFound, page } from "../app.ts";
import { amount, code, pageOf, paging } from "../schemas.ts";
import { bar, spendingChart, stageChart } from "../view/charts.ts";
import { labelOf } from "../view/forms.ts";
import { html, type Html, link } from "../view/html.ts";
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

/** The records just under a place, and the first level under it that offers a choice. */
function descend(lines: readonly desk.FundsLine[], place: Wanted, depth: number) {
  const under = lines.filter((line) => depthOf(line) > depth && isWithin(line, place));
  // A region has no records above its assignments, so a level may be empty.
  const levels = PARTS.map((_, at) => under.filter((line) => depthOf(line) === at + 1)).filter(
    (level) => level.length > 0,
  );
  const choice = levels.findIndex((level) => level.length > 1);
  return {
    top: levels[0] ?? [],
    passed: (choice < 0 ? levels : levels.slice(0, choice)).flat(),
    below: levels[choice] ?? [],
  };
}

function recordsTable(lines: readonly desk.FundsLine[], forRegion: boolean): Html {
  const level = lines[0]?.level ?? "fund";
  const assignments = forRegion && level === "region";
  const nameOf = (line: desk.FundsLine) =>
    assignments
      ? `${line.program} ${line.fund.replace("/", " ")}, allotment ${line.allotment}`
      : `${line.code} ${line.name}`;
  return table(
    "Funding records",
    lines,
    [
      [
        assignments ? "Program and fund" : labelOf(level),
        (line) => html`<a href="${fundsLink(line)}">${nameOf(line)}</a>`,
      ],
      money(FUNDS_NAMES[level], (line) => line.funds),
      ["Used", ({ used, funds }) => bar(used, funds, used > funds ? "over" : "")],
      money("Unused", ({ funds, used }) => funds - used),
      money("Obligated", (line) => line.obligated),
      money("Disbursed", (line) => line.disbursed),
    ],
    "Nothing has been handed down from here.",
  );
}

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
      const lines = await desk.fundsLines(db, tables, visitor.onlyRegion);
      const depth = depthOf(query);
      const own = lines.find((line) => depthOf(line) === depth && isWithin(line, query));
      if (depth > 0 && !own) throw notFound("funding record");
      const { top, passed, below } = descend(lines, query, depth);
      const last = passed.at(-1) ?? own;
      const [months, projects] = await Promise.all([
        desk.spendingByMonth(db, { ...query, region: visitor.onlyRegion ?? query.region }),
        last?.level === "area" ? desk.findProjects(db, last, undefined, query) : undefined,
      ]);

      const summed = own ? [own] : top;
      const total = (name: "funds" | (typeof STAGES)[number]) =>
        sum(summed.map((line) => line[name]));
      const stages = new Map([
        [FUNDS_NAMES[summed[0]?.level ?? "fund"], total("funds")],
        ...passed.map(({ level, funds }) => [FUNDS_NAMES[level], funds] as const),
        ...STAGES.map((stage) => [labelOf(stage), total(stage)] as const),
      ]);
      const above = lines.filter((line) => own && depthOf(line) < depth && isWithin(own, line));
      const within =
        passed.length > 0 &&
        html`<span class="hint">All in ${passed.map(titleOf).join(" › ")}</span>`;
      return sendPage(site, reply, {
        title: own ? titleOf(own) : "Funds",
        trail: own && [
          ["/funds", "Funds"],
          ...above.map((line) => [fundsLink(line), titleOf(line)] as const),
        ],
        content:
          lines.length === 0
            ? html`<p class="empty">
                No funds have been
                recorded${visitor.onlyRegion ? " for this region" : ". They start with TAC 010"}.
              </p>`
            : html`<div class="halves">
                  ${panel("Each stage against what is available", stageChart([...stages]))}
                  ${panel("Disbursements over time", spendingChart(months))}
                </div>
                ${projects ? panel("Projects", html`${projectsTable(projects.items)}${pager("/funds", query, projects.total)}`, within) : panel(below[0] ? `By ${below[0].level === "region" && visitor.onlyRegion ? "assignment" : below[0].level}` : "Below this", recordsTable(below, visitor.onlyRegion !== undefined), within)}`,
      });
    },
  );
}
