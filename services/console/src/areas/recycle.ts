import { type CorrectCommand, type Correction, desk, HEADER_LINE, pas } from "@fundline/pas";
import { snapshot, submitCycle, transaction } from "@fundline/platform";
import { counted, type Message } from "@fundline/shared";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { senderOf } from "../access/visitor.ts";
import { api, type App, type Console, page, Refusal } from "../app.ts";
import { amount, code, entry, message, pageOf, paging, serial, typed } from "../schemas.ts";
import { settled } from "../submitting.ts";
import { link } from "../view/html.ts";
import { redirectWith, sendPage } from "../view/layout.ts";
import { confirmation, FIELD_PREFIX, previewOf, WAS_PREFIX, workbench } from "./recycle-page.ts";

const text = z.string();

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

const listQuery = z.object({ batch: code, code, line: serial.optional(), ...paging });

export type ListQuery = z.infer<typeof listQuery>;

const form = z.record(z.string(), z.union([typed, z.array(typed).max(500)]));

type Form = z.infer<typeof form>;

const toCorrection = ({ batch, line, changes }: z.infer<typeof correction>): Correction => ({
  batch: batch.toUpperCase(),
  line,
  changes: changes && Object.entries(changes),
});

/** A form names each transaction as `line batch`. */
function targetsIn(body: Form): Correction[] {
  return [body.target ?? []].flat().map((target) => {
    const [, line, batch = ""] = /^(\d{1,9}) (.*)$/s.exec(target) ?? [];
    if (!line) throw new Refusal(400, "The form names no transaction.");
    return { batch, line: Number(line) };
  });
}

/** Only what was retyped is sent as a change. */
function changesIn(body: Form): [string, string][] {
  if (typeof body.field === "string") return [[body.field, `${body.value ?? ""}`.trim()]];
  return Object.entries(body).flatMap(([name, value]): [string, string][] => {
    const field = name.slice(FIELD_PREFIX.length);
    return name.startsWith(FIELD_PREFIX) && value !== body[WAS_PREFIX + field]
      ? [[field, `${value}`.trim()]]
      : [];
  });
}

export function recycleRoutes(app: App, site: Console): void {
  const { runtime } = site;
  const { db } = runtime;
  const list = ({ visitor, tables }: FastifyRequest, query: desk.RecycleQuery & desk.Slice) =>
    desk.findWaiting(db, tables, { ...query, office: visitor.onlyOffice }, query);
  const tryOut = ({ visitor, tables }: FastifyRequest, change: Correction) =>
    snapshot(db, (tx) => desk.previewCorrection(tx, tables, site.today(), change, visitor.office));

  async function apply(
    { visitor }: FastifyRequest,
    corrections: readonly Correction[],
  ): Promise<z.infer<typeof corrected>> {
    const command: CorrectCommand = { type: "correct", corrections };
    const cycleId = await transaction(db, (tx) =>
      submitCycle(tx, senderOf(visitor, site.today()), [{ system: pas.name, command }]),
    );
    const [own, retried] =
      (await settled(runtime, "cycle_id", cycleId))?.filter(({ system }) => system === pas.name) ??
      [];
    return snapshot(db, async (tx) => {
      const refusals: Message[] = [];
      let posted = 0;
      for await (const { outcomes } of own ? pas.outcomes(tx, own.id, "troubled") : [])
        refusals.push(...outcomes.flatMap(({ messages }) => messages));
      for await (const { outcomes } of retried ? pas.outcomes(tx, retried.id) : [])
        posted += outcomes.filter(({ batch }) =>
          batch?.startsWith(visitor.onlyOffice ?? ""),
        ).length;
      return { finished: own?.state === "done", made: own?.tally?.posted ?? 0, posted, refusals };
    });
  }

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
    "/recycle",
    page("read", { querystring: listQuery.extend({ in: code }) }),
    async (request, reply) => {
      const { visitor, query } = request;
      const [found, codes] = await Promise.all([
        list(request, { ...query, line: undefined }),
        desk.waitingByCode(db, visitor.onlyOffice),
      ]);
      const named =
        query.line === undefined
          ? undefined
          : await list(request, {
              batch: query.in ?? query.batch,
              line: query.line,
              offset: 0,
              limit: 1,
            });
      const selected = named?.items[0] ?? found.items[0];
      const now =
        selected &&
        (await tryOut(request, { batch: selected.batch, line: selected.line, changes: [] }));
      return sendPage(site, reply, {
        title: "Recycle workbench",
        content: workbench({ visitor, query, found, codes, selected, now }),
      });
    },
  );

  app.post("/recycle/preview", page("submit", { body: form }), async (request, reply) => {
    const [target] = targetsIn(request.body);
    if (!target) throw new Refusal(400, "The form names no transaction.");
    return reply
      .type("text/html; charset=utf-8")
      .send(
        previewOf(await tryOut(request, { ...target, changes: changesIn(request.body) }), true)
          .markup,
      );
  });

  app.post("/recycle", page("submit", { body: form }), async (request, reply) => {
    const { body, visitor } = request;
    const targets = targetsIn(body);
    const filters = { batch: `${body.batch ?? ""}`, code: `${body.code ?? ""}` };
    const back = link("/recycle", filters);
    const deleting = body.action === "delete";
    if (targets.length === 0)
      return redirectWith(site, reply, back, "warning", "Tick the transactions first.");
    if (deleting && !body.confirmed) {
      const lines = await Promise.all(
        targets.map(
          async ({ batch, line }) =>
            (await list(request, { batch, line, offset: 0, limit: 1 })).items,
        ),
      );
      return sendPage(site, reply, {
        title: `Delete ${counted(lines.flat().length, "transaction")}?`,
        trail: [[back, "Recycle workbench"]],
        content: confirmation(visitor, lines.flat(), filters, back),
      });
    }

    const changes = deleting ? undefined : changesIn(body);
    const { finished, made, posted, refusals } = await apply(
      request,
      targets.map((target) => ({ ...target, changes })),
    );
    const [only] = targets.length === 1 && !deleting ? targets : [];
    const next = link("/recycle", {
      ...filters,
      in: only?.batch,
      line: only?.line === HEADER_LINE ? undefined : only?.line,
    });
    if (!finished)
      return redirectWith(
        site,
        reply,
        next,
        "info",
        "The writer is busy. Your correction is queued, and will be made in its turn.",
      );
    const done = `${counted(made, deleting ? "transaction" : "change")} ${deleting ? "deleted" : "saved"}.`;
    const outcome =
      posted > 0
        ? `${counted(posted, "transaction")} posted.`
        : deleting
          ? ""
          : "Nothing could post yet.";
    const tone = refusals.length > 0 ? "error" : posted > 0 || deleting ? "success" : "warning";
    return redirectWith(
      site,
      reply,
      next,
      tone,
      `${done} ${outcome}`,
      ...refusals.slice(0, 5).map((refusal) => `${refusal.code} ${refusal.text}`),
    );
  });
}
