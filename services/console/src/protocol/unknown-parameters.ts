import type { FastifyReply } from "fastify";
import { z } from "zod";
import { type App, Refusal } from "../app.ts";

// A script that sends a parameter which does nothing must keep working, so it is told and not refused.

const HEADER = "fundline-ignored";
const MOST_NAMED = 10;
const LONGEST_NAME = 60;

const NOTHING = z.object({});

const ignoredIn = new WeakMap<FastifyReply, readonly string[]>();

/** The paths in `given` that a schema would drop. */
function unknownTo(schema: unknown, given: unknown, path = ""): string[] {
  if (typeof given !== "object" || given === null || Buffer.isBuffer(given)) return [];
  if (schema instanceof z.ZodArray && Array.isArray(given))
    return given.flatMap((item, at) => unknownTo(schema.element, item, `${path}${at}.`));
  if (schema instanceof z.ZodObject) {
    return Object.entries(given).flatMap(([name, value]) => {
      if (Object.hasOwn(schema.shape, name))
        return unknownTo(schema.shape[name], value, `${path}${name}.`);
      return schema.def.catchall ? [] : [path + name];
    });
  }
  if (schema instanceof z.ZodPipe) return unknownTo(schema.in, given, path);
  const inner = schema instanceof z.ZodType && "innerType" in schema.def && schema.def.innerType;
  return inner ? unknownTo(inner, given, path) : [];
}

/** Names them in the answer, or refuses a request that prefers it. */
export function noteIgnored(reply: FastifyReply, names: readonly string[]): void {
  const [field] = names;
  if (field === undefined) return;
  if (/\bhandling="?strict\b/i.test(String(reply.request.headers.prefer)))
    throw new Refusal(400, `There is no parameter "${field}" here.`, {
      code: "unknown-parameter",
      field,
    });
  const all = [...(ignoredIn.get(reply) ?? []), ...names]
    .slice(0, MOST_NAMED)
    .map((name) => Buffer.from(name.slice(0, LONGEST_NAME)).toString());
  ignoredIn.set(reply, all);
  reply.header(HEADER, all.map(encodeURIComponent).join(", "));
}

/** JSON, or its first piece, with `ignored` as its first key if it is an object. */
export function withIgnored<Piece>(reply: FastifyReply, json: Piece): Piece | string {
  const ignored = ignoredIn.get(reply);
  const isJson = String(reply.getHeader("content-type")).startsWith("application/json");
  if (!ignored || !isJson || typeof json !== "string" || !json.startsWith("{")) return json;
  return `{"ignored":${JSON.stringify(ignored)}${json === "{}" ? "" : ","}${json.slice(1)}`;
}

export function nameUnknownParameters(app: App): void {
  app.addHook(
    "preValidation",
    async ({ routeOptions: { url, schema }, query, body, raw }, reply) => {
      if (!url?.startsWith("/api/")) return;
      noteIgnored(reply, [
        ...unknownTo(schema?.querystring ?? NOTHING, query),
        ...(body === raw ? [] : unknownTo(schema?.body ?? NOTHING, body)),
      ]);
    },
  );
  // A download's bytes are its own, whatever their type. The header names them there.
  app.addHook("onSend", async (_request, reply, payload) =>
    reply.hasHeader("content-disposition") ? payload : withIgnored(reply, payload),
  );
}
