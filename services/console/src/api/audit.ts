import { ACTIONS, type Action, type Database, findEvents } from "@fundline/platform";
import { z } from "zod";
import { barredSystems, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console } from "../app.ts";
import { optional, optionalDay, pageOf, paging, text } from "../schemas.ts";

export const auditEvent = z.object({
  at: text,
  user: text,
  action: text,
  subject: text,
  details: text,
});

export const auditQuery = z.object({
  q: optional.describe("Words of the user, the subject or the details"),
  user: optional,
  action: optional.pipe(z.enum(Object.keys(ACTIONS) as Action[]).optional()),
  from: optionalDay,
  to: optionalDay,
  ...paging,
});

export type AuditQuery = z.infer<typeof auditQuery>;

export const searchTrail = (db: Database, visitor: Visitor, query: AuditQuery) =>
  findEvents(db, { ...query, words: query.q, barredFrom: barredSystems(visitor) }, query);

export function auditRoutes(app: App, { runtime: { db } }: Console): void {
  app.get(
    "/api/audit",
    api("see-agency", "The audit trail, latest first. Times and days are in UTC", {
      querystring: auditQuery,
      response: { 200: pageOf(auditEvent) },
    }),
    ({ visitor, query }) => searchTrail(db, visitor, query),
  );
}
