import { CASE_TEMPLATE } from "@fundline/ccrs";
import { inquiries } from "@fundline/pas";
import {
  type Connection,
  type Content,
  findSubmissions,
  type Queryable,
  select,
  storeFile,
  submitCycle,
  transaction,
  wake,
} from "@fundline/platform";
import { z } from "zod";
import { may, senderOf, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, KEY_REUSED, notFound, Refusal } from "../app.ts";
import { keyHeader, typed } from "../schemas.ts";
import { receiving, withRawBodies } from "./bytes.ts";
import { findFile, receivedFile } from "./files.ts";

export { keyHeader };

interface Upload {
  readonly name: string;
  readonly key: string | undefined;
  /** Of what was sent, to tell a repeated request from another that reuses its key. */
  readonly sha256: string;
  content(tx: Connection): Content | Promise<Content>;
}

/** What a user has submitted under a key already, if anything. */
export async function uploadUnder(db: Queryable, { name }: Visitor, key: string | undefined) {
  const sql =
    "select submission_id as id, sha256 from access.upload where account = $1 and key = $2";
  return (await select<{ id: number; sha256: string }>(db, sql, [name, key]))[0];
}

/** Submits a file as a cycle of its own, and gives its submission. */
export async function submitUpload(
  { runtime, today }: Console,
  visitor: Visitor,
  { name, key, sha256, content }: Upload,
): Promise<number> {
  const id = await transaction(runtime.db, async (tx) => {
    await tx.query("select pg_advisory_xact_lock(hashtext('fundline upload'), hashtext($1))", [
      visitor.name,
    ]);
    const earlier = await uploadUnder(tx, visitor, key);
    if (earlier && sha256 !== earlier.sha256)
      throw new Refusal(409, "That idempotency key was used for something different.", KEY_REUSED);
    if (earlier) return earlier.id;

    const file = await storeFile(tx, name, await content(tx));
    const cycleId = await submitCycle(tx, senderOf(visitor, today()), [file]);
    const [{ id: own } = { id: 0 }] = await findSubmissions(tx, "s.cycle_id = $1", [cycleId], 1);
    if (key)
      await tx.query("insert into access.upload values ($1, $2, $3, $4)", [
        visitor.name,
        key,
        sha256,
        own,
      ]);
    return own;
  });
  await wake(runtime, "intake");
  return id;
}

/** The headings of each spreadsheet that is the visitor's to know of. */
export const templatesFor = (visitor: Visitor): Readonly<Record<string, readonly string[]>> => ({
  ...(may(visitor, "read") && inquiries.TEMPLATES),
  ...(may(visitor, "see-cases") && { cases: CASE_TEMPLATE }),
});

export function uploadRoutes(app: App, site: Console): void {
  const { db, settings } = site.runtime;

  const limit = {
    most: settings.uploadBytes,
    tooLarge: `An upload may be at most ${settings.uploadBytes.toLocaleString("en-US")} bytes. Put a larger file in the inbox.`,
  };

  withRawBodies(app, (raw) => {
    const schema = {
      querystring: z.object({ name: typed.default("upload") }),
      headers: keyHeader,
      consumes: ["application/octet-stream"],
      response: { 202: receivedFile },
    };
    raw.post(
      "/api/files",
      api("upload", "Upload a file, sent as the request's body", schema),
      async (request, reply) => {
        const { visitor, query, headers } = request;
        const name = query.name.replace(/^.*[/\\]/s, "") || "upload";
        const id = await receiving(request, limit, (received) =>
          submitUpload(site, visitor, { name, key: headers["idempotency-key"], ...received }),
        );
        return reply.code(202).send(await findFile(db, visitor, id));
      },
    );
  });

  app.get(
    "/api/templates/:name",
    api("signed-in", "The headings of a spreadsheet to fill in", {
      params: z.object({ name: typed }),
    }),
    ({ visitor, params: { name } }, reply) => {
      const templates = templatesFor(visitor);
      const headings = Object.hasOwn(templates, name) && templates[name];
      if (!headings) throw notFound("template");
      return reply
        .type("text/csv; charset=utf-8")
        .header("content-disposition", `attachment; filename="${name}.csv"`)
        .send(`${headings.join(",")}\n`);
    },
  );
}
