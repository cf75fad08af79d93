import { inquiries, pas } from "@fundline/pas";
import {
  attach,
  type Attachment,
  ATTACHMENT_BYTES,
  attachmentsOf,
  findAttachment,
  type Queryable,
  storedBytes,
  transaction,
  withdrawAttachment,
} from "@fundline/platform";
import { z } from "zod";
import { may, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, Refusal } from "../app.ts";
import { byId, optional, text, typed } from "../schemas.ts";
import { plainFileName, receiving, sendDownload, withRawBodies } from "./bytes.ts";
import { PROJECT_PATH, projectKey } from "./projects.ts";
import { reason } from "./recycle.ts";

export const attachment = z.object({
  id: z.number(),
  name: text,
  bytes: z.number(),
  sha256: text,
  entry: text.nullable().describe("The `seq` of its entry, which is also a payment's number"),
  attachedBy: text,
  attachedAt: text,
  withdrawnBy: text.nullable(),
  withdrawnFor: text.nullable(),
});

export const withdrawal = z.object({ reason });

const LIMIT = { most: ATTACHMENT_BYTES, tooLarge: "An attachment may be at most 25 MB." };

const offer = z.object({
  name: typed.transform(plainFileName).refine(Boolean, "expected the file's name"),
  entry: optional
    .refine((seq) => /^\d{1,15}$/.test(seq ?? "0"), "expected an entry's number")
    .describe("The `seq` of one of the grant's entries. Without it, it is the grant's as a whole"),
});

const keyIn = ({ appropriation, year, ...rest }: z.infer<typeof projectKey>) => ({
  ...rest,
  fund: `${appropriation}/${year}`,
});

/** An attachment is its grant's, and goes with it if that moves to another region. */
async function maySee(db: Queryable, { onlyRegion }: Visitor, key: inquiries.ProjectKey) {
  const grant = await inquiries.findProject(db, key);
  return grant !== undefined && grant.region === (onlyRegion ?? grant.region);
}

async function openAttachment(db: Queryable, visitor: Visitor, id: number): Promise<Attachment> {
  const found = await findAttachment(db, id);
  if (!found || !(await maySee(db, visitor, inquiries.grantOfSubject(found.subject))))
    throw notFound("attachment");
  return found;
}

export const mayDownload = (visitor: Visitor, { withdrawnBy }: Attachment) =>
  withdrawnBy === null || may(visitor, "control");

export const mayWithdraw = (visitor: Visitor, { attachedBy, withdrawnBy }: Attachment) =>
  withdrawnBy === null &&
  may(visitor, "submit") &&
  (visitor.role === "controller" || visitor.name === attachedBy);

export type Evidence = Awaited<ReturnType<typeof evidenceOf>>;

/** A grant's attachments, each with the entry that it is about. */
export async function evidenceOf(db: Queryable, grant: inquiries.ProjectKey) {
  const all = await attachmentsOf(db, [inquiries.subjectOf(grant)]);
  const seqs = all.flatMap(({ entry }) => entry ?? []);
  const entries = await inquiries.entriesAmong(db, grant, seqs);
  return all.map((each) => ({ ...each, about: entries.find(({ seq }) => seq === each.entry) }));
}

export function withdraw({ runtime: { db } }: Console, visitor: Visitor, id: number, why: string) {
  return transaction(db, async (tx) => {
    const found = await openAttachment(tx, visitor, id);
    if (found.withdrawnBy === null && !mayWithdraw(visitor, found))
      throw new Refusal(403, "Only whoever attached it, or a controller, can withdraw it.");
    await withdrawAttachment(tx, pas.name, found, { user: visitor.name, reason: why });
    return openAttachment(tx, visitor, id);
  });
}

export function attachmentRoutes(app: App, site: Console): void {
  const { db } = site.runtime;
  const path = `/api${PROJECT_PATH}/attachments`;

  app.get(
    path,
    api("read", "What is attached to a grant and its entries", {
      params: projectKey,
      response: { 200: z.array(attachment) },
    }),
    async ({ visitor, params }) => {
      if (!(await maySee(db, visitor, keyIn(params)))) throw notFound("project");
      return attachmentsOf(db, [inquiries.subjectOf(keyIn(params))]);
    },
  );

  withRawBodies(app, (raw) =>
    raw.post(
      path,
      api("submit", "Attach a file, sent as the request's body, to a grant or one of its entries", {
        params: projectKey,
        querystring: offer,
        consumes: ["application/octet-stream"],
        response: { 201: attachment },
      }),
      async (request, reply) => {
        const { visitor, params, query } = request;
        const grant = keyIn(params);
        if (!(await maySee(db, visitor, grant))) throw notFound("project");
        const [about] = query.entry ? await inquiries.entriesAmong(db, grant, [query.entry]) : [];
        if (query.entry && !about) throw notFound("entry of this grant");
        const id = await receiving(request, LIMIT, ({ sha256, size, content }) => {
          if (size === 0) throw new Refusal(400, "The file is empty.");
          const offered = {
            subject: inquiries.subjectOf(grant),
            entry: about?.seq ?? null,
            name: query.name,
            sha256,
            attachedBy: visitor.name,
          };
          return transaction(db, (tx) => attach(tx, pas.name, offered, content));
        });
        return reply.code(201).send(await openAttachment(db, visitor, id));
      },
    ),
  );

  app.get(
    "/api/attachments/:id",
    api("read", "Download an attachment", { params: byId }),
    async ({ visitor, params: { id } }, reply) => {
      const found = await openAttachment(db, visitor, id);
      if (!mayDownload(visitor, found))
        throw new Refusal(
          403,
          "It was withdrawn. Only a controller at Headquarters can download it.",
        );
      return sendDownload(reply, found, storedBytes(db, "attachment", id)());
    },
  );

  app.post(
    "/api/attachments/:id/withdraw",
    api("submit", "Withdraw an attachment, which is still kept", {
      params: byId,
      body: withdrawal,
      response: { 200: attachment },
    }),
    ({ visitor, params, body }) => withdraw(site, visitor, params.id, body.reason),
  );
}
