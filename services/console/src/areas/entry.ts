import { randomUUID } from "node:crypto";
import { desk } from "@fundline/pas";
import { type Connection, lockTurns } from "@fundline/platform";
import { csvRows } from "@fundline/shared";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { may } from "../access/visitor.ts";
import { api, type App, type Console, notFound, page, Refusal } from "../app.ts";
import { code, typed } from "../schemas.ts";
import { settled } from "../submitting.ts";
import { field, hiddenFields, labelOf } from "../view/forms.ts";
import { html } from "../view/html.ts";
import { csrfField, sendPage } from "../view/layout.ts";
import { panel } from "../view/tables.ts";
import { findFile, receivedFile } from "./files.ts";
import { digestOf } from "../access/secrets.ts";
import { keyHeader, submitUpload } from "./uploads.ts";

const SUFFIXES: Readonly<Record<string, string>> = {
  R: "Reverse",
  N: "New project",
  F: "Raise, with earlier stages",
  RF: "Lower, with earlier stages",
  NX: "As N, past the subassignment",
  FX: "As F, past the subassignment",
  C: "Cancel the amount",
  CB: "Cancel what is undisbursed",
  CF: "Cancel all",
  D: "Recapture the amount",
  DB: "Recapture what is undisbursed",
  DF: "Recapture all",
};

export function entryRoutes(app: App, site: Console): void {
  const { runtime } = site;
  const { db } = runtime;

  const formsFor = ({ tables, visitor }: FastifyRequest) =>
    desk.entryForms(tables, may(visitor, "see-agency"));

  async function enter(
    request: FastifyRequest,
    tac: string,
    given: Readonly<Record<string, string | undefined>>,
    key: string | undefined,
  ): Promise<number> {
    const form = formsFor(request).find((candidate) => candidate.tac === tac);
    if (!form) throw new Refusal(400, `TAC ${tac} cannot be entered here.`);
    const names = ["modifier", ...form.fields.map(({ name }) => name)];
    const stray = Object.keys(given).find((name) => !names.includes(name));
    if (stray !== undefined) throw new Refusal(400, `TAC ${tac} has no field "${stray}".`);
    const cells = Object.fromEntries(names.map((name) => [name, given[name] ?? ""]));
    async function content(tx: Connection) {
      await lockTurns(tx);
      const rows = await desk.asBatch(tx, request.visitor.office, site.today(), { ...cells, tac });
      return csvRows([...new Set(rows.flatMap(Object.keys))], [rows]);
    }
    const sha256 = digestOf(JSON.stringify([tac, cells]));
    const id = await submitUpload(site, request.visitor, {
      name: `entry-${tac}.csv`,
      key,
      sha256,
      content,
    });
    await settled(runtime, "id", id);
    return id;
  }

  const transactionBody = z.object({ tac: typed, fields: z.record(z.string(), typed) });
  app.post(
    "/api/transactions",
    api("submit", "Enter one transaction, as a batch of its own", {
      body: transactionBody,
      headers: keyHeader,
      response: { 202: receivedFile },
    }),
    async (request, reply) => {
      const id = await enter(
        request,
        request.body.tac,
        request.body.fields,
        request.headers["idempotency-key"],
      );
      return reply.code(202).send(await findFile(db, request.visitor, id));
    },
  );

  app.post(
    "/files/entry",
    page("submit", { body: z.record(z.string(), typed) }),
    async (request, reply) => {
      const { csrf: _csrf, tac = "", key, ...fields } = request.body;
      return reply.redirect(`/files/${await enter(request, tac, fields, key)}`, 303);
    },
  );

  app.get(
    "/files/entry",
    page("submit", { querystring: z.object({ tac: code }) }),
    (request, reply) => {
      const { visitor, query } = request;
      const forms = formsFor(request);
      const form = forms.find(({ tac }) => tac === (query.tac ?? "301"));
      if (!form) throw notFound("transaction code");
      const usual: Readonly<Record<string, string | undefined>> = {
        date: site.today(),
        region: visitor.onlyRegion,
      };
      const programs = [
        "",
        ...[...request.tables.programs].map(([own, { name }]) => [own, `${own} ${name}`] as const),
      ];
      const fields = (required: boolean) =>
        form.fields
          .filter((each) => each.required === required)
          .map(({ name, expected }) =>
            field({
              name,
              value: usual[name],
              ...(name === "date"
                ? { type: "date" }
                : name === "program"
                  ? { choices: programs }
                  : { hint: labelOf(expected) }),
              required: required && name !== "amount",
            }),
          );
      return sendPage(site, reply, {
        title: "Enter one transaction",
        trail: [["/files", "Files"]],
        content: html`<form method="get" class="inline">
            ${field({ name: "tac", label: "Transaction", value: form.tac, choices: forms.map(({ tac, title }) => [tac, `${tac} ${title}`] as const) })}
            <button class="outline">Show its fields</button>
          </form>
          ${panel(
            `${form.tac} ${form.title}`,
            html`<form method="post" action="/files/entry">
              ${csrfField(visitor)}${hiddenFields({ tac: form.tac, key: randomUUID() })}
              <div class="fields">
                ${form.suffixes.length > 0 && field({ name: "modifier", label: "Suffix", choices: [["", "None"], ...form.suffixes.map((own) => [own, `${own} ${SUFFIXES[own] ?? ""}`] as const)] })}${fields(true)}
              </div>
              ${
                fields(false).length > 0 &&
                html`<h3>If they apply</h3>
                  <div class="fields">${fields(false)}</div>`
              }
              <button>Post it</button>
            </form>`,
          )}`,
      });
    },
  );
}
