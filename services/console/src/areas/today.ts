import { desk, pas } from "@fundline/pas";
import { pipelineStatus } from "@fundline/platform";
import { counted, daysBetween } from "@fundline/shared";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { may } from "../access/visitor.ts";
import { api, type App, type Console, page } from "../app.ts";
import { alert } from "../view/forms.ts";
import { bar, share } from "../view/charts.ts";
import { html, link } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { count, money, panel, table } from "../view/tables.ts";
import { comingRun, comingRuns, runsTable } from "./control.ts";
import { filesTable, listFiles, receivedFile, todaysTotals } from "./files.ts";
import { fundsLine, fundsLink } from "./funds.ts";

const NEAR_LIMIT_PERCENT = 90;
const SHOWN = 8;

const FIRST_STEPS = html`The books are not set up yet. A controller at Headquarters fills in the
  <a href="/tables/areas">areas</a>, <a href="/tables/appropriations">appropriations</a> and
  <a href="/tables/programs">programs</a>; then funding and projects come in as
  <a href="/files">files</a>.`;

const summary = z.object({
  processingDate: z.string(),
  openMonth: z.string(),
  files: z.number(),
  posted: z.number(),
  refused: z.number(),
  waiting: z.number(),
  heldPayments: z.number(),
  waitingByCode: z.array(
    z.object({ code: z.string(), text: z.string(), count: z.number(), since: z.string() }),
  ),
  latestFiles: z.array(receivedFile).readonly(),
  nearLimit: z.array(fundsLine),
  nextRuns: z.array(comingRun),
});

export function todayRoutes(app: App, site: Console): void {
  const { db } = site.runtime;

  async function summarise({ visitor, tables }: FastifyRequest) {
    const [status, totals, waitingByCode, waiting, held, files, funds, nextRuns] =
      await Promise.all([
        pas.status(db),
        todaysTotals(db, visitor, site.today()),
        desk.waitingByCode(db, visitor.onlyOffice),
        desk.countWaiting(db, visitor.onlyOffice),
        desk.countHeld(db, visitor.onlyOffice),
        listFiles(db, visitor, { offset: 0, limit: SHOWN }),
        desk.fundsLines(db, tables, visitor.onlyRegion),
        comingRuns(site),
      ]);
    const usedShare = ({ used, funds: given }: desk.FundsLine) =>
      given > 0n ? share(used, given) : Infinity;
    const nearLimit = funds
      .filter(
        (line) =>
          line.level === "area" &&
          line.used > 0n &&
          tables.programs.get(line.program)?.control === "subassignment" &&
          usedShare(line) >= NEAR_LIMIT_PERCENT,
      )
      .toSorted((a, b) => usedShare(b) - usedShare(a));
    return {
      processingDate: site.today(),
      openMonth: `${status.openMonth}`,
      ...totals,
      waiting,
      heldPayments: held,
      waitingByCode,
      latestFiles: files.items,
      nearLimit,
      nextRuns,
    };
  }

  app.get(
    "/api/today",
    api("read", "The day's work at a glance", { response: { 200: summary } }),
    summarise,
  );

  app.get("/", page("read", {}), async (request, reply) => {
    const now = await summarise(request);
    const { setAside } = may(request.visitor, "operate")
      ? await pipelineStatus(db)
      : { setAside: [] };
    const age = (since: string) =>
      since < now.processingDate ? counted(daysBetween(since, now.processingDate), "day") : "today";
    const tile = (name: string, value: string | number, path: string) =>
      html`<a class="tile" href="${path}"
        ><span>${name}</span><b>${value.toLocaleString("en-US")}</b></a
      >`;
    return sendPage(site, reply, {
      title: "Today",
      content: html`${setAside.length > 0 && alert("error", html`${counted(setAside.length, "piece")} of work kept failing and was set aside. <a href="/control">See master control.</a>`)}
        ${request.tables.programs.size === 0 && alert("info", FIRST_STEPS)}
        <div class="tiles">
          ${tile("Files in today", now.files, "/files")}${tile("Posted from them", now.posted, "/files")}${tile("Refused from them", now.refused, "/files")}
          ${tile("Waiting for correction", now.waiting, "/recycle")}${tile("Payments held", now.heldPayments, "/recycle/held")}${tile("Open month", now.openMonth, "/reports")}
        </div>
        <div class="halves">
          ${panel(
            "Waiting on the recycle file",
            table(
              "Waiting transactions by reason",
              now.waitingByCode.slice(0, SHOWN),
              [
                [
                  "Reason",
                  ({ code, text }) =>
                    html`<a href="${link("/recycle", { code })}"><b>${code}</b> ${text}</a>`,
                ],
                count("Waiting", (row) => row.count),
                ["Oldest", ({ since }) => age(since), "figure"],
              ],
              "Nothing waits.",
            ),
          )}
          ${panel(
            "Funds near their limit",
            table(
              "Subassignments near their limit",
              now.nearLimit.slice(0, SHOWN),
              [
                [
                  "Subassignment",
                  (line) =>
                    html`<a href="${fundsLink(line)}">${line.program} ${line.code}</a>
                      ${line.name}`,
                ],
                ["Used", ({ used, funds }) => bar(used, funds, used >= funds ? "over" : "")],
                money("Left", ({ funds, used }) => funds - used),
              ],
              `No subassignment is ${NEAR_LIMIT_PERCENT}% used.`,
            ),
            now.nearLimit.length > SHOWN &&
              html`<span class="hint">${SHOWN} of ${now.nearLimit.length}</span>`,
          )}
        </div>
        ${panel("Latest files", filesTable(now.latestFiles), html`<a href="/files">All files</a>`)}
        ${panel("Next runs", runsTable(now.nextRuns))}`,
    });
  });
}
