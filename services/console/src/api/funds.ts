import { inquiries } from "@fundline/pas";
import type { Queryable } from "@fundline/platform";
import { z } from "zod";
import type { Visitor } from "../access/visitor.ts";
import { api, type App, type Console } from "../app.ts";
import { amount, code, pageOf, paging } from "../schemas.ts";
import { placeSchema, stagesSchema } from "./projects.ts";

export const PLACE_PARTS = ["fund", "allotment", "program", "region", "area"] as const;

export const fundsLine = z.object({
  ...placeSchema,
  level: z.string(),
  code: z.string(),
  name: z.string(),
  symbol: z.string(),
  phase: z.enum(["unexpired", "expired", "closed"]),
  funds: amount,
  used: amount,
  ...stagesSchema,
});

export const placeQuery = z.object({
  fund: code,
  allotment: code,
  program: code,
  region: code,
  area: code,
  ...paging,
});

export type Wanted = Partial<Record<(typeof PLACE_PARTS)[number], string>>;

export const isWithin = (line: inquiries.Place, wanted: Wanted) =>
  PLACE_PARTS.every((part) => !wanted[part] || line[part] === wanted[part]);

export const spendingAt = (db: Queryable, { onlyRegion }: Visitor, place: Wanted) =>
  inquiries.spendingByMonth(db, { ...place, region: onlyRegion ?? place.region });

export function fundsRoutes(app: App, site: Console): void {
  const { db } = site.runtime;

  app.get(
    "/api/funds",
    api("read", "Funding records at and below a place", {
      querystring: placeQuery,
      response: { 200: pageOf(fundsLine) },
    }),
    async ({ query, visitor, tables }) => {
      const lines = (await inquiries.fundsLines(db, tables, visitor.onlyRegion)).filter((line) =>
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
    ({ query, visitor }) => spendingAt(db, visitor, query),
  );
}
