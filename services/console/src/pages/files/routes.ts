import { randomUUID } from "node:crypto";
import { inquiries } from "@fundline/pas";
import { z } from "zod";
import { enter, formsFor } from "../../api/entry.ts";
import { linesOf, linesQuery } from "../../api/file-lines.ts";
import { findFile, listFiles } from "../../api/files.ts";
import { sendOriginal, whyNotOffered } from "../../api/originals.ts";
import { type App, type Console, notFound, page } from "../../app.ts";
import { byId, code, paging, typed } from "../../schemas.ts";
import { sendPage } from "../send.ts";
import { entryPage } from "./entry.ts";
import { filePage, isRunning } from "./file.ts";
import { filesPage } from "./files.ts";

export function filePages(app: App, site: Console): void {
  const { runtime } = site;
  const { db } = runtime;

  app.get(
    "/files",
    page("signed-in", { querystring: z.object(paging) }),
    async ({ visitor, query }, reply) =>
      sendPage(site, reply, filesPage(visitor, query, await listFiles(db, visitor, query))),
  );

  app.get(
    "/files/:id",
    page("signed-in", { params: byId, querystring: linesQuery }),
    async ({ visitor, params, query }, reply) => {
      const file = await findFile(db, visitor, params.id);
      const lines = await linesOf(runtime, file, query);
      const recycled = lines.items.flatMap(({ status, line }) =>
        status === "recycled" ? line : [],
      );
      const waiting = await inquiries.stillWaiting(db, file.id, recycled);
      const withheld = isRunning(file) ? undefined : await whyNotOffered(runtime, visitor, file.id);
      return sendPage(site, reply, filePage(file, query, { ...lines, waiting }, withheld));
    },
  );

  app.get("/files/:id/original", page("signed-in", { params: byId }), (request, reply) =>
    sendOriginal(site, request, reply, request.params.id),
  );

  app.get(
    "/files/entry",
    page("submit", { querystring: z.object({ tac: code }) }),
    (request, reply) => {
      const { visitor, tables, query } = request;
      const forms = formsFor(request);
      const form = forms.find(({ tac }) => tac === (query.tac ?? "301"));
      if (!form) throw notFound("transaction code");
      const blank = { forms, form, tables, today: site.today(), key: randomUUID() };
      return sendPage(site, reply, entryPage(visitor, blank));
    },
  );

  app.post(
    "/files/entry",
    page("submit", { body: z.record(z.string(), typed) }),
    async (request, reply) => {
      const { csrf: _csrf, tac = "", key, ...fields } = request.body;
      return reply.redirect(`/files/${await enter(site, request, tac, fields, key)}`, 303);
    },
  );
}
