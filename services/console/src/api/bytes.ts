import { createHash } from "node:crypto";
import { createReadStream, createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { Content } from "@fundline/platform";
import type { FastifyReply, FastifyRequest } from "fastify";
import { type App, Refusal } from "../app.ts";

/** For routes whose body is a file, whatever type it claims. */
export function withRawBodies(app: App, routes: (raw: App) => void): void {
  app.register(async (raw: App) => {
    raw.removeAllContentTypeParsers();
    raw.addContentTypeParser("*", (_request, _body, done) => done(null));
    routes(raw);
  });
}

export interface Received {
  readonly sha256: string;
  readonly size: number;
  content(): Content;
}

/** A slow sender must not hold a database connection, so the body goes to a private file first. */
export async function receiving<T>(
  { raw: body, headers }: FastifyRequest,
  { most, tooLarge }: { most: number; tooLarge: string },
  use: (received: Received) => Promise<T>,
): Promise<T> {
  if (Number(headers["content-length"]) > most) throw new Refusal(413, tooLarge);
  const hash = createHash("sha256");
  let size = 0;
  async function* counted(pieces: AsyncIterable<Buffer>) {
    for await (const piece of pieces) {
      if ((size += piece.length) > most) throw new Refusal(413, tooLarge);
      hash.update(piece);
      yield piece;
    }
  }
  const folder = await mkdtemp(join(tmpdir(), "fundline-upload-"));
  try {
    const path = join(folder, "body");
    await pipeline(counted(body.iterator({ destroyOnReturn: false })), createWriteStream(path));
    return await use({ sha256: hash.digest("hex"), size, content: () => createReadStream(path) });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Without its folders, or any character that hides or turns round the rest of it. */
export const plainFileName = (name: string) =>
  name
    .replace(/^.*[/\\]/s, "")
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu, "_")
    .trim();

/** Whatever the bytes are, a browser saves them and never shows or runs them. */
export function sendDownload(
  reply: FastifyReply,
  { name, bytes }: { name: string; bytes: number },
  content: AsyncIterable<Uint8Array>,
): FastifyReply {
  const plain = plainFileName(name) || "file";
  const ascii = plain.replace(/[^\w .()-]/g, "_");
  const encoded = encodeURIComponent(plain).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return reply
    .type("application/octet-stream")
    .header("content-length", bytes)
    .header("content-security-policy", "default-src 'none'; sandbox")
    .header("content-disposition", `attachment; filename="${ascii}"; filename*=UTF-8''${encoded}`)
    .send(Readable.from(content));
}
