import { type CorrectCommand, type Correction, inquiries, pas } from "@fundline/pas";
import { snapshot, submitCycle, transaction } from "@fundline/platform";
import type { Message } from "@fundline/shared";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { senderOf } from "../access/visitor.ts";
import { api, type App, type Console } from "../app.ts";
import { amount, code, entry, message, pageOf, paging, serial, text, typed } from "../schemas.ts";
import { settled } from "./submitting.ts";

const waitingLine = z.object({
  batch: text,
  line: z.number(),
  file: text,
  arrivedOn: text,
  tac: text,
  program: text.optional(),
  project: text.optional(),
  amount: amount.optional(),
  card: text.optional(),
  fields: z.array(z.object({ name: text, value: text, columns: text.optional() })).readonly(),
  messages: z.array(message).readonly(),
  forPerson: z.boolean().describe("Whether it waits for a release"),
});

const heldPayment = z.object({
  payment: text,
  batch: text,
  line: z.number(),
  file: text.nullable(),
  program: text,
  project: text,
  document: text,
  amount,
  until: text.describe('Ends the sentence "It is not paid until"'),
  forPerson: z.boolean().describe("Whether a release lifts the hold"),
});

export const reason = typed.trim().min(1, "say why the release is sound");

const release = z.object({
  batch: typed,
  line: serial.describe("Its line in its file, or 0 for the whole batch"),
  reason,
});

const correction = z.object({
  batch: typed,
  line: serial.describe("Its line in its file, or 0 for the batch's header"),
  changes: z
    .record(typed, typed)
    .optional()
    .describe("New values by field. Without them it is deleted; line 0 deletes the whole batch"),
});

const preview = z.object({
  outcome: z.enum(["posts", "waits", "refused"]),
  messages: z.array(message).readonly(),
  entries: z.array(entry).readonly(),
  posting: z.number(),
  waiting: z.number(),
});

const corrected = z.object({
  finished: z.boolean(),
  made: z.number(),
  posted: z.number(),
  refusals: z.array(message),
});

const released = corrected.extend({
  notices: z.array(message).describe("What was done with each payment that had posted"),
});

export const listQuery = z.object({ batch: code, code, line: serial.optional(), ...paging });

const toCorrection = ({ batch, line, changes }: z.infer<typeof correction>): Correction => ({
  batch: batch.toUpperCase(),
  line,
  changes: changes && Object.entries(changes),
});

/** The recycle file as each visitor may read and correct it. */
export function recycleFileOf(site: Console) {
  const { runtime } = site;
  const { db } = runtime;
  const list = (
    { visitor, tables }: FastifyRequest,
    query: inquiries.RecycleQuery & inquiries.Slice,
  ) => inquiries.findWaiting(db, tables, { ...query, office: visitor.onlyOffice }, query);
  const tryOut = ({ visitor, tables }: FastifyRequest, change: Correction) =>
    snapshot(db, (tx) =>
      inquiries.previewCorrection(tx, tables, site.today(), change, visitor.office),
    );

  async function held({ visitor }: FastifyRequest, { offset, limit }: inquiries.Slice) {
    const all = await inquiries.listHeld(db, visitor.onlyOffice);
    return { total: all.length, items: all.slice(offset, offset + limit) };
  }

  async function apply(
    { visitor }: FastifyRequest,
    corrections: readonly Correction[],
  ): Promise<z.infer<typeof released>> {
    const command: CorrectCommand = { type: "correct", corrections };
    const cycleId = await transaction(db, (tx) =>
      submitCycle(tx, senderOf(visitor, site.today()), [{ system: pas.name, command }]),
    );
    const [own, retried] =
      (await settled(runtime, "cycle_id", cycleId))?.filter(({ system }) => system === pas.name) ??
      [];
    return snapshot(db, async (tx) => {
      const said: Message[] = [];
      let posted = 0;
      for await (const { outcomes } of own ? pas.outcomes(tx, own.id, "troubled") : [])
        said.push(...outcomes.flatMap(({ messages }) => messages));
      for await (const { outcomes } of retried ? pas.outcomes(tx, retried.id) : [])
        posted += outcomes.filter(({ batch }) =>
          batch?.startsWith(visitor.onlyOffice ?? ""),
        ).length;
      return {
        finished: own?.state === "done",
        made: own?.tally?.posted ?? 0,
        posted,
        refusals: said.filter(({ severity }) => severity !== "warning"),
        notices: said.filter(({ severity }) => severity === "warning"),
      };
    });
  }

  return { list, held, tryOut, apply };
}

export function recycleRoutes(app: App, site: Console): void {
  const { list, held, tryOut, apply } = recycleFileOf(site);

  app.get(
    "/api/recycle",
    api("read", "The error recycle file, oldest first", {
      querystring: listQuery,
      response: { 200: pageOf(waitingLine) },
    }),
    (request) => list(request, request.query),
  );
  app.post(
    "/api/recycle/preview",
    api("submit", "What a change would come to", { body: correction, response: { 200: preview } }),
    (request) => tryOut(request, toCorrection({ changes: {}, ...request.body })),
  );
  app.post(
    "/api/recycle/corrections",
    api("submit", "Change or delete waiting transactions, and run a cycle", {
      body: z.object({ corrections: z.array(correction).min(1).max(5000) }),
      response: { 200: corrected },
    }),
    (request) => apply(request, request.body.corrections.map(toCorrection)),
  );
  app.get(
    "/api/recycle/held",
    api("read", "The payments that have posted, and that the last daily routine held", {
      querystring: z.object(paging),
      response: { 200: pageOf(heldPayment) },
    }),
    (request) => held(request, request.query),
  );
  app.post(
    "/api/recycle/releases",
    api("submit", "Let through lines and payments that wait for a person, and run a cycle", {
      body: z.object({ releases: z.array(release).min(1).max(5000) }),
      response: { 200: released },
    }),
    (request) =>
      apply(
        request,
        request.body.releases.map((each) => ({ ...each, batch: each.batch.toUpperCase() })),
      ),
  );
}
