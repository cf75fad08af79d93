import { type Correction, HEADER_LINE, inquiries } from "@fundline/pas";
import { counted } from "@fundline/shared";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { listQuery, recycleFileOf } from "../../api/recycle.ts";
import { type App, type Console, page, Refusal } from "../../app.ts";
import { link } from "../../markup/links.ts";
import { code, serial, typed } from "../../schemas.ts";
import { redirectWith, sendMarkup, sendPage } from "../send.ts";
import { deletionPage } from "./deletion.ts";
import { FIELD_PREFIX, type Selected, WAS_PREFIX } from "./detail.ts";
import { previewOf } from "./preview.ts";
import { workbenchPage } from "./workbench.ts";

const form = z.record(z.string(), z.union([typed, z.array(typed).max(500)]));

type Form = z.infer<typeof form>;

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

export function workbenchPages(app: App, site: Console): void {
  const { db } = site.runtime;
  const { list, tryOut, apply } = recycleFileOf(site);

  async function open(request: FastifyRequest, waiting: inquiries.WaitingLine): Promise<Selected> {
    const { batch, line, program = "", project: number = "" } = waiting;
    const now = await tryOut(request, { batch, line, changes: [] });
    const fund = now.fund ?? waiting.fund ?? "";
    const project = await inquiries.findProject(db, { fund, program, project: number });
    const { onlyRegion } = request.visitor;
    return {
      waiting,
      now,
      project: onlyRegion && onlyRegion !== project?.region ? undefined : project,
    };
  }

  app.get(
    "/recycle",
    page("read", { querystring: listQuery.extend({ in: code, at: serial.default(0) }) }),
    async (request, reply) => {
      const { visitor, query } = request;
      const [found, codes, held] = await Promise.all([
        list(request, { ...query, line: undefined }),
        inquiries.waitingByCode(db, visitor.onlyOffice),
        inquiries.countHeld(db, visitor.onlyOffice),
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
      // Once a transaction has posted or gone, the one that took its place in the list is next.
      const selected = named?.items[0] ?? found.items[query.at] ?? found.items.at(-1);
      if (!selected && query.offset > 0)
        return reply.redirect(link("/recycle", { batch: query.batch, code: query.code }), 303);
      // A link from a file's page may be older than the correction; another line must not pass for it.
      const gone = named?.total === 0 && query.in === undefined;
      const bench = {
        query,
        found,
        codes,
        held,
        goneLine: gone ? query.line : undefined,
        selected: selected && (await open(request, selected)),
      };
      return sendPage(site, reply, workbenchPage(visitor, bench));
    },
  );

  app.post("/recycle/preview", page("submit", { body: form }), async (request, reply) => {
    const [target] = targetsIn(request.body);
    if (!target) throw new Refusal(400, "The form names no transaction.");
    const preview = await tryOut(request, { ...target, changes: changesIn(request.body) });
    return sendMarkup(reply, previewOf(preview, true));
  });

  app.post("/recycle", page("submit", { body: form }), async (request, reply) => {
    const { body, visitor } = request;
    const targets = targetsIn(body);
    const filters = Object.fromEntries(
      ["batch", "code", "offset", "at"].map((name) => [name, `${body[name] ?? ""}`]),
    );
    const back = link("/recycle", filters);
    const deleting = body.action === "delete";
    if (targets.length === 0)
      return redirectWith(site, reply, back, "warning", "Tick the transactions first.");
    if (!deleting && body.field === "")
      return redirectWith(site, reply, back, "warning", "Choose the field to set.");
    if (deleting && !body.confirmed) {
      const lines = await Promise.all(
        targets.map(
          async ({ batch, line }) =>
            (await list(request, { batch, line, offset: 0, limit: 1 })).items,
        ),
      );
      return sendPage(site, reply, deletionPage(visitor, lines.flat(), filters));
    }

    const changes = deleting ? undefined : changesIn(body);
    const { finished, made, posted, refusals } = await apply(
      request,
      targets.map((target) => ({ ...target, changes })),
    );
    const [only] = targets.length === 1 && !deleting ? targets : [];
    // With the last of a batch or a reason cleared, the rest of the file is next.
    const { total: left } = await list(request, {
      batch: filters.batch || undefined,
      code: filters.code || undefined,
      offset: 0,
      limit: 1,
    });
    const next = link("/recycle", {
      ...(left > 0 && filters),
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
    const done = deleting
      ? `${counted(made, "transaction")} deleted.`
      : `${counted(made, "change")} saved.`;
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
