import { inquiries, pas } from "@fundline/pas";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { api, type App, type Console } from "../app.ts";
import { amount } from "../schemas.ts";
import { share } from "../share.ts";
import { comingRun, comingRuns } from "./control.ts";
import { listFiles, receivedFile, todaysTotals } from "./files.ts";
import { fundsLine } from "./funds.ts";

export const NEAR_LIMIT_PERCENT = 90;
const LATEST_FILES = 8;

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
  endingFunds: z.array(
    z.object({ symbol: z.string(), event: z.enum(["expires", "closes"]), on: z.string(), amount }),
  ),
  nextRuns: z.array(comingRun),
});

export type Summary = Awaited<ReturnType<typeof summarise>>;

export async function summarise(site: Console, { visitor, tables }: FastifyRequest) {
  const { db } = site.runtime;
  const [status, totals, waitingByCode, waiting, held, files, funds, nextRuns] = await Promise.all([
    pas.status(db),
    todaysTotals(db, visitor, site.today()),
    inquiries.waitingByCode(db, visitor.onlyOffice),
    inquiries.countWaiting(db, visitor.onlyOffice),
    inquiries.countHeld(db, visitor.onlyOffice),
    listFiles(db, visitor, { offset: 0, limit: LATEST_FILES }),
    inquiries.fundsLines(db, tables, visitor.onlyRegion),
    comingRuns(site),
  ]);
  const usedShare = ({ used, funds: given }: inquiries.FundsLine) =>
    given > 0n ? share(used, given) : Infinity;
  const nearLimit = funds
    .filter(
      (line) =>
        line.level === "area" &&
        line.phase === "unexpired" &&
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
    endingFunds: visitor.onlyRegion ? [] : await inquiries.endingFunds(db, tables),
    nextRuns,
  };
}

export function todayRoutes(app: App, site: Console): void {
  app.get(
    "/api/today",
    api("read", "The day's work at a glance", { response: { 200: summary } }),
    (request) => summarise(site, request),
  );
}
