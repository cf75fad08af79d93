import { inquiries } from "@fundline/pas";
import { type Connection, lockTurns } from "@fundline/platform";
import { csvRows } from "@fundline/shared";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { digestOf } from "../access/secrets.ts";
import { may } from "../access/visitor.ts";
import { api, type App, type Console, Refusal } from "../app.ts";
import { typed } from "../schemas.ts";
import { findFile, receivedFile } from "./files.ts";
import { settled } from "./submitting.ts";
import { keyHeader, submitUpload } from "./uploads.ts";

export const formsFor = ({ tables, visitor }: FastifyRequest) =>
  inquiries.entryForms(tables, may(visitor, "see-agency"));

/** Submits one transaction as a batch of its own, and gives its submission. */
export async function enter(
  site: Console,
  request: FastifyRequest,
  tac: string,
  given: Readonly<Record<string, string | undefined>>,
  key: string | undefined,
): Promise<number> {
  const form = formsFor(request).find((candidate) => candidate.tac === tac);
  if (!form) throw new Refusal(400, `TAC ${tac} cannot be entered here.`, { field: "tac" });
  const names = ["modifier", ...form.fields.map(({ name }) => name)];
  const stray = Object.keys(given).find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new Refusal(400, `TAC ${tac} has no field "${stray}".`, { field: `fields.${stray}` });
  const cells = Object.fromEntries(names.map((name) => [name, given[name] ?? ""]));
  async function content(tx: Connection) {
    await lockTurns(tx);
    const rows = await inquiries.asBatch(tx, request.visitor.office, site.today(), {
      ...cells,
      tac,
    });
    return csvRows([...new Set(rows.flatMap(Object.keys))], [rows]);
  }
  const sha256 = digestOf(JSON.stringify([tac, cells]));
  const id = await submitUpload(site, request.visitor, {
    name: `entry-${tac}.csv`,
    key,
    sha256,
    content,
  });
  await settled(site.runtime, "id", id);
  return id;
}

export function entryRoutes(app: App, site: Console): void {
  app.post(
    "/api/transactions",
    api("submit", "Enter one transaction, as a batch of its own", {
      body: z.object({ tac: typed, fields: z.record(z.string(), typed) }),
      headers: keyHeader,
      response: { 202: receivedFile },
    }),
    async (request, reply) => {
      const { body, headers, visitor } = request;
      const id = await enter(site, request, body.tac, body.fields, headers["idempotency-key"]);
      return reply.code(202).send(await findFile(site.runtime.db, visitor, id));
    },
  );
}
