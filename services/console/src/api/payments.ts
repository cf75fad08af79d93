import { inquiries } from "@fundline/pas";
import { type Database, snapshot } from "@fundline/platform";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { api, type App, type Console } from "../app.ts";
import { amount, code, optional, pageOf, paging, text } from "../schemas.ts";

const payment = z.object({
  payment: text,
  state: text,
  fund: text,
  program: text,
  project: text,
  document: text,
  payee: text,
  amount,
  schedule: text,
  entered_by: text,
  approved_by: text,
  posted_on: text,
  waits_for: text,
});

const stateTotal = z.object({
  state: text,
  count: z.number(),
  gross: amount.describe("With any fees"),
});

export const paymentQuery = z.object({
  state: optional.pipe(z.enum(inquiries.PAYMENT_STATES).optional()),
  project: code,
  schedule: code,
  ...paging,
});

export type PaymentQuery = z.infer<typeof paymentQuery>;

export const findPayments = (
  db: Database,
  { visitor, tables }: FastifyRequest,
  query: PaymentQuery,
) =>
  snapshot(db, (tx) =>
    inquiries.findPayments(tx, tables, { ...query, region: visitor.onlyRegion }, query),
  );

/** What the next daily routine will look at. */
export async function dueNow(db: Database, { visitor }: FastifyRequest) {
  const due = await inquiries.totalDue(db, visitor.onlyRegion);
  return { ...due, held: await inquiries.countHeld(db, visitor.onlyOffice) };
}

export function paymentRoutes(app: App, { runtime: { db } }: Console): void {
  app.get(
    "/api/payments",
    api(
      "read",
      "Payments, latest first, with each state's totals. A grant's forms `stop` and `returned` act on one",
      {
        querystring: paymentQuery,
        response: { 200: pageOf(payment).extend({ totals: z.array(stateTotal) }) },
      },
    ),
    (request) => findPayments(db, request, request.query),
  );
}
