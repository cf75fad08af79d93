import { createHash, type Hash } from "node:crypto";
import { finished } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { type Queryable, select } from "@fundline/platform";
import type { FastifyRequest } from "fastify";
import { type App, type Console, KEY_REUSED, Refusal } from "../app.ts";
import { keyHeader } from "../schemas.ts";

const KEPT_DAYS = 30;

/** Longer than a request waits for the writer. */
const PATIENCE_MS = 20_000;

const NOT_KEPT = JSON.stringify({
  error: "That was done, but its answer was a secret and is not kept. Ask again with a new key.",
  code: "conflict",
  field: KEY_REUSED.field,
});

type Key = [account: string, key: string];

interface Answer {
  readonly sha256: string;
  readonly status: number;
  readonly answer: string;
}

const inOrder = (_name: string, value: unknown) =>
  typeof value === "bigint"
    ? `${value}`
    : typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1)))
      : value;

/** Of what was asked. A body that the route reads for itself is added as it is read. */
function fingerprintOf({ method, url, body, raw }: FastifyRequest): Hash {
  const hash = createHash("sha256").update(`${method} ${url}\n`);
  if (body === undefined || body === raw)
    raw.pause().on("data", (piece: Buffer) => hash.update(piece));
  else hash.update(Buffer.isBuffer(body) ? body : JSON.stringify(body, inOrder));
  return hash;
}

/** Takes the key, or gives the answer to the request that has it. */
async function takeOrAwait(db: Queryable, key: Key): Promise<Answer | undefined> {
  await db.query(
    "delete from access.keyed_request where asked_at < now() - make_interval(days => $1)",
    [KEPT_DAYS],
  );
  for (const giveUpAt = Date.now() + PATIENCE_MS; Date.now() < giveUpAt; await sleep(100)) {
    const { rowCount } = await db.query(
      "insert into access.keyed_request values ($1, $2) on conflict do nothing",
      key,
    );
    if (rowCount) return undefined;
    const [earlier] = await select<Answer>(
      db,
      "select sha256, status, answer from access.keyed_request where (account, key) = ($1, $2) and status is not null",
      key,
    );
    if (earlier) return earlier;
  }
  throw new Refusal(
    409,
    "The first request with that idempotency key has not been answered. It is still going, or was cut off: see whether it was made before you use a new key.",
    { ...KEY_REUSED, code: "key-in-use" },
  );
}

/**
 * Makes each change of the API at most once for a user's `Idempotency-Key`. A route that declares
 * `keyHeader` does better itself, by committing the key together with its file.
 */
export function makeChangesOnce(app: App, { runtime: { db, log } }: Console): void {
  const taken = new WeakMap<FastifyRequest, { key: Key; fingerprint: Hash }>();

  app.addHook("preHandler", async (request, reply) => {
    const { method, headers, routeOptions, raw } = request;
    const isChange = routeOptions.url?.startsWith("/api/") && method !== "GET" && method !== "HEAD";
    if (!isChange || !headers["idempotency-key"] || routeOptions.schema?.headers === keyHeader)
      return;
    const given = keyHeader.safeParse(headers).data?.["idempotency-key"];
    if (!given)
      throw new Refusal(400, "An idempotency key may have at most 500 characters.", {
        field: KEY_REUSED.field,
      });

    const key: Key = [request.visitor.name, given];
    const fingerprint = fingerprintOf(request);
    const earlier = await takeOrAwait(db, key);
    if (!earlier) return void taken.set(request, { key, fingerprint });

    if (!raw.readableEnded) await finished(raw.resume());
    if (fingerprint.copy().digest("hex") !== earlier.sha256)
      throw new Refusal(409, "That idempotency key was used for something different.", KEY_REUSED);
    return reply
      .code(earlier.status)
      .type("application/json")
      .header("idempotency-replayed", "true")
      .send(earlier.answer);
  });

  app.addHook("onSend", async (request, { statusCode }, payload) => {
    const own = taken.get(request);
    if (!own) return;
    taken.delete(request);
    const { key, fingerprint } = own;
    const isSecret = request.routeOptions.config.answerIsSecret && statusCode < 400;
    const [status, answer] = isSecret ? [409, NOT_KEPT] : [statusCode, payload];
    // A refusal changed nothing, so its key is free again. After a fault that is not known.
    const noting =
      statusCode >= 400 && statusCode < 500
        ? db.query("delete from access.keyed_request where (account, key) = ($1, $2)", key)
        : db.query(
            "update access.keyed_request set sha256 = $3, status = $4, answer = $5 where (account, key) = ($1, $2)",
            [
              ...key,
              fingerprint.copy().digest("hex"),
              status,
              typeof answer === "string" ? answer : "",
            ],
          );
    await noting.catch((err: unknown) =>
      log.warn({ err }, "could not keep the answer to a keyed request"),
    );
  });
}
