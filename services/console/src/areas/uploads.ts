import { createHash, randomUUID } from "node:crypto";
import { createReadStream, createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { desk } from "@fundline/pas";
import {
  type Connection,
  type Content,
  findSubmissions,
  lockTurns,
  select,
  storeFile,
  submitCycle,
  transaction,
  wake,
} from "@fundline/platform";
import { csvRows } from "@fundline/shared";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { may, senderOf, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, page, Refusal } from "../app.ts";
import { code, typed } from "../schemas.ts";
import { settled } from "../submitting.ts";
import { field, hiddenFields, labelOf } from "../view/forms.ts";
import { html } from "../view/html.ts";
import { csrfField, sendPage } from "../view/layout.ts";
import { panel } from "../view/tables.ts";
import { findFile, receivedFile } from "./files.ts";

const keyHeader = z.looseObject({
  "idempotency-key": typed
    .optional()
    .describe("A request that repeats a key gets the first one's file"),
});

interface Upload {
  readonly name: string;
  readonly key: string | undefined;
  /** Of what was sent, to tell a repeated request from another that reuses its key. */
  readonly sha256?: string;
  content(tx: Connection): Content | Promise<Content>;
}

export function uploadRoutes(app: App, site: Console): void {
  const { runtime } = site;
  const { db, settings } = runtime;

  /** Submits a file as a cycle of its own, and gives its submission. */
  async function submit(visitor: Visitor, { name, key, sha256, content }: Upload): Promise<number> {
    const id = await transaction(db, async (tx) => {
      await tx.query("select pg_advisory_xact_lock(hashtext('fundline upload'), hashtext($1))", [
        visitor.name,
      ]);
      const [earlier] = await select<{ id: number; sha256: string }>(
        tx,
        `select s.id, f.sha256 from access.upload u join pipeline.submission s on s.id = u.submission_id join pipeline.file f on f.id = s.file_id
         where account = $1 and key = $2`,
        [visitor.name, key],
      );
      if (earlier && (sha256 ?? earlier.sha256) !== earlier.sha256)
        throw new Refusal(409, "That idempotency key was used for a different file.");
      if (earlier) return earlier.id;

      const file = await storeFile(tx, name, await content(tx));
      const cycleId = await submitCycle(tx, senderOf(visitor, site.today()), [file]);
      const [{ id: own } = { id: 0 }] = await findSubmissions(tx, "s.cycle_id = $1", [cycleId], 1);
      if (key)
        await tx.query("insert into access.upload values ($1, $2, $3)", [visitor.name, key, own]);
      return own;
    });
    await wake(runtime, "intake");
    return id;
  }

  /** A slow sender must not hold a database connection, so the body goes to a private file first. */
  async function receive(body: Readable, path: string): Promise<string> {
    const hash = createHash("sha256");
    let size = 0;
    async function* counted(pieces: AsyncIterable<Buffer>) {
      for await (const piece of pieces) {
        if ((size += piece.length) > settings.uploadBytes) throw tooLarge();
        hash.update(piece);
        yield piece;
      }
    }
    await pipeline(counted(body.iterator({ destroyOnReturn: false })), createWriteStream(path));
    return hash.digest("hex");
  }
  const tooLarge = () =>
    new Refusal(
      413,
      `An upload may be at most ${settings.uploadBytes.toLocaleString("en-US")} bytes. Put a larger file in the inbox.`,
    );

  app.register(async (raw: App) => {
    raw.removeAllContentTypeParsers();
    raw.addContentTypeParser("*", (_request, _body, done) => done(null));
    const schema = {
      querystring: z.object({ name: typed.default("upload") }),
      headers: keyHeader,
      consumes: ["application/octet-stream"],
      response: { 202: receivedFile },
    };
    raw.post(
      "/api/files",
      api("submit", "Upload a file, sent as the request's body", schema),
      async ({ visitor, query, headers, raw: body }, reply) => {
        if (Number(headers["content-length"]) > settings.uploadBytes) throw tooLarge();
        const folder = await mkdtemp(join(tmpdir(), "fundline-upload-"));
        try {
          const path = join(folder, "body");
          const upload = {
            name: query.name.replace(/^.*[/\\]/s, "") || "upload",
            key: headers["idempotency-key"],
            sha256: await receive(body, path),
            content: () => createReadStream(path),
          };
          return reply.code(202).send(await findFile(db, visitor, await submit(visitor, upload)));
        } finally {
          await rm(folder, { recursive: true, force: true });
        }
      },
    );
  });

  app.get(
    "/api/templates/:name",
    api("read", "The headings of a spreadsheet to fill in", { params: z.object({ name: typed }) }),
    ({ params: { name } }, reply) => {
      const headings = Object.hasOwn(desk.TEMPLATES, name) && desk.TEMPLATES[name];
      if (!headings) throw notFound("template");
      return reply
        .type("text/csv; charset=utf-8")
        .header("content-disposition", `attachment; filename="${name}.csv"`)
        .send(`${headings.join(",")}\n`);
    },
  );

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
    const cells = Object.fromEntries(
      ["modifier", ...form.fields.map(({ name }) => name)].map((name) => [name, given[name] ?? ""]),
    );
    async function content(tx: Connection) {
      await lockTurns(tx);
      const rows = await desk.asBatch(tx, request.visitor.office, site.today(), { ...cells, tac });
      return csvRows([...new Set(rows.flatMap(Object.keys))], [rows]);
    }
    const id = await submit(request.visitor, { name: `entry-${tac}.csv`, key, content });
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
    async (request, reply) =>
      reply.redirect(
        `/files/${await enter(request, request.body.tac ?? "", request.body, request.body.key)}`,
        303,
      ),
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
      const fields = (required: boolean) =>
        form.fields
          .filter((each) => each.required === required)
          .map(({ name, expected }) =>
            field({
              name,
              value: usual[name],
              hint: labelOf(expected),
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
                ${form.suffixes.length > 0 && field({ name: "modifier", label: "Suffix", choices: [["", "None"], ...form.suffixes] })}${fields(true)}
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
