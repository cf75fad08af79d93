import { inquiries } from "@fundline/pas";
import { type Queryable, snapshot } from "@fundline/platform";
import { bytesOf, type Day, isDay, type NamedBytes } from "@fundline/shared";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { digestOf } from "../access/secrets.ts";
import type { Visitor } from "../access/visitor.ts";
import { api, type App, type Console, Refusal } from "../app.ts";
import { amount, optional, pageOf, paging, text, typed } from "../schemas.ts";
import { findFile, type ReceivedFile, receivedFile } from "./files.ts";
import { clerkOf } from "./forms.ts";
import { sentSheet, toNamedBytes, WITH_SHEETS } from "./sheets.ts";
import { settled } from "./submitting.ts";
import { submitUpload } from "./uploads.ts";

const schedule = z.object({
  number: text,
  fiscalYear: z.number(),
  kind: text,
  method: text.optional(),
  state: text,
  count: z.number(),
  total: amount,
  openedOn: text,
  certifiedOn: text.optional(),
  confirmedOn: text.optional(),
});

const reconciled = z.object({
  finding: z.enum(inquiries.FINDINGS),
  schedule: text,
  line: z.number().optional(),
  date: text.optional(),
  treasury: amount.optional(),
  books: amount.optional(),
  says: text,
});

export const scheduleQuery = z.object({
  state: optional.pipe(z.enum([...inquiries.SCHEDULE_STATES, "unconfirmed"]).optional()),
  ...paging,
});

export type ScheduleQuery = z.infer<typeof scheduleQuery>;

export const byNumber = z.object({ number: typed.regex(/^\w+$/) });

const day = typed.refine(isDay, "expected a date such as 2025-09-30");

export const certifying = z.object({ date: day });

export const confirming = z.object({ date: day, amount: typed });

export async function findSchedules(
  db: Queryable,
  { office }: Visitor,
  { state, offset, limit }: ScheduleQuery,
) {
  const found = (await inquiries.listSchedules(db, office)).filter((each) =>
    state === "unconfirmed" ? each.state !== "confirmed" : each.state === (state ?? each.state),
  );
  return { total: found.length, items: found.slice(offset, offset + limit) };
}

export type Confirmation = Record<"date" | "schedule" | "amount", string>;

/** Confirmations that were typed or shown, as the sheet that Treasury would have sent. */
export function asTreasurySheet(rows: readonly Confirmation[]): NamedBytes {
  const quoted = (cell: string) => `"${cell.replaceAll('"', '""')}"`;
  const lines = rows.map((row) => `${[row.date, row.schedule, row.amount].map(quoted).join()}\n`);
  return { name: "confirmations.csv", bytes: bytesOf(`date,schedule,amount\n${lines.join("")}`) };
}

export function schedulesOf(site: Console) {
  const { db } = site.runtime;

  async function enter(
    { visitor }: FastifyRequest,
    name: string,
    sheet: string,
  ): Promise<ReceivedFile> {
    const upload = { name, key: undefined, sha256: digestOf(sheet), content: () => [sheet] };
    const id = await submitUpload(site, visitor, upload);
    await settled(site.runtime, "id", id);
    return findFile(db, visitor, id);
  }

  async function certify(request: FastifyRequest, number: string, date: Day) {
    if (date > site.today())
      throw new Refusal(400, "That day has not come yet.", { field: "date" });
    const sheet = await inquiries.certification(db, clerkOf(site, request), number, date);
    if (!sheet) throw new Refusal(409, `No schedule ${number} waits to be certified.`);
    return enter(request, `certify-${number}.csv`, sheet);
  }

  /** With `final`, what agrees is confirmed. */
  async function reconcile(request: FastifyRequest, file: NamedBytes, final: boolean) {
    const { sheet, ...found } = await snapshot(db, (tx) =>
      inquiries.reconciliation(tx, clerkOf(site, request), file),
    );
    return {
      ...found,
      file: final && sheet ? await enter(request, "confirmations.csv", sheet) : undefined,
    };
  }

  async function confirm(
    request: FastifyRequest,
    number: string,
    given: z.infer<typeof confirming>,
  ) {
    const { lines, file } = await reconcile(
      request,
      asTreasurySheet([{ schedule: number, ...given }]),
      true,
    );
    if (!file) throw new Refusal(409, `${number} was not confirmed. ${lines[0]?.says}`);
    return file;
  }

  return { certify, reconcile, confirm };
}

export function paymentScheduleRoutes(app: App, site: Console): void {
  const { certify, reconcile, confirm } = schedulesOf(site);
  const entered = { params: byNumber, response: { 202: receivedFile } };

  app.get(
    "/api/payment-schedules",
    api("read", "Schedules of payments, deposits and returned checks, latest first", {
      querystring: scheduleQuery,
      response: { 200: pageOf(schedule) },
    }),
    ({ visitor, query }) => findSchedules(site.runtime.db, visitor, query),
  );
  app.post(
    "/api/payment-schedules/:number/certify",
    api("submit", "Record the day on which a schedule was certified", {
      ...entered,
      body: certifying,
    }),
    async (request, reply) =>
      reply.code(202).send(await certify(request, request.params.number, request.body.date)),
  );
  app.post(
    "/api/payment-schedules/:number/confirm",
    api("submit", "Record Treasury's date and amount for a schedule", {
      ...entered,
      body: confirming,
    }),
    async (request, reply) =>
      reply.code(202).send(await confirm(request, request.params.number, request.body)),
  );
  app.post(
    "/api/reconciliations",
    {
      ...WITH_SHEETS,
      ...api(
        "submit",
        "Hold a sheet of Treasury's confirmations against the schedules; `final` confirms what agrees",
        {
          body: z.object({ sheet: sentSheet, final: z.boolean().default(false) }),
          response: {
            200: z.object({
              lines: z.array(reconciled).readonly(),
              warnings: z.array(text).readonly(),
              file: receivedFile.optional(),
            }),
          },
        },
      ),
    },
    (request) => reconcile(request, toNamedBytes(request.body.sheet), request.body.final),
  );
}
