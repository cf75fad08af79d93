import {
  downloadOf,
  exposuresOf,
  findOriginal,
  type Original,
  recordEvent,
  type Runtime,
  storedBytes,
} from "@fundline/platform";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, Refusal } from "../app.ts";
import { byId } from "../schemas.ts";
import { sendDownload } from "./bytes.ts";
import { findFile } from "./files.ts";

/** Reading a file up to this size again does not slow its page. */
const QUICK_BYTES = 256 * 1024;

async function openOriginal({ db }: Runtime, visitor: Visitor, id: number): Promise<Original> {
  const { state } = await findFile(db, visitor, id);
  if (state === "reading")
    throw new Refusal(409, "The file is still being read. Try again shortly.");
  const original = await findOriginal(db, id);
  if (!original) throw notFound("file");
  return original;
}

/** Its sender has seen all of it. Even so, the console hands nobody what it knows for a whole account. */
async function whyWithheld({ db, systems }: Runtime, visitor: Visitor, original: Original) {
  const found = await exposuresOf(db, systems, original, visitor.onlyOffice);
  const command = `Whoever runs Fundline can fetch it with: fundline original ${original.submissionId}`;
  if (found.has("accounts"))
    return `The original holds a whole bank account or TIN, so the console does not serve it. ${command}`;
  if (original.sentBy === visitor.name) return undefined;
  if (found.has("unread"))
    return `Part of the original was not read and could hold anything, so it is served only to its sender. ${command}`;
  return found.has("other-office")
    ? "The original holds another office's lines, so it is served only to its sender and to Headquarters."
    : undefined;
}

/** Why a file's page does not offer its original. A large one is judged only when it is asked for. */
export async function whyNotOffered(runtime: Runtime, visitor: Visitor, id: number) {
  const original = await openOriginal(runtime, visitor, id);
  return original.bytes > QUICK_BYTES ? undefined : whyWithheld(runtime, visitor, original);
}

export async function sendOriginal(
  { runtime }: Console,
  { visitor, method }: FastifyRequest,
  reply: FastifyReply,
  id: number,
) {
  const original = await openOriginal(runtime, visitor, id);
  const why = await whyWithheld(runtime, visitor, original);
  if (why) throw new Refusal(403, why);
  if (method === "GET") await recordEvent(runtime.db, downloadOf(original, visitor.name));
  return sendDownload(reply, original, storedBytes(runtime.db, "file", original.fileId)());
}

export function originalRoutes(app: App, site: Console): void {
  app.get(
    "/api/files/:id/original",
    api("signed-in", "Download a file as it came, if you may see all that is in it", {
      params: byId,
    }),
    (request, reply) => sendOriginal(site, request, reply, request.params.id),
  );
}
