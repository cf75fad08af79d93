import { UserError } from "@fundline/shared";
import { createRedisBackend } from "bullmq";
import { Redis } from "ioredis";
import type { Logger } from "pino";
import type { Backend } from "./backend.ts";
import { patience, within } from "./deadline.ts";
import { reasonOf } from "./faults.ts";

const oldestVersion = 5;

/** Keeps the queues in Redis, under a prefix that belongs to one set of books. */
export async function openRedis(url: string, namespace: string, log: Logger): Promise<Backend> {
  const info = await describeServer(url);
  const field = (name: string) => new RegExp(`^${name}:(\\S+)`, "m").exec(info)?.[1];
  const version = field("redis_version");
  if (version && parseInt(version) < oldestVersion) {
    throw new UserError(`The queues need Redis ${oldestVersion} or later, and this is ${version}.`);
  }
  const policy = field("maxmemory_policy");
  if (policy && policy !== "noeviction") {
    log.warn(`Redis may drop jobs: its maxmemory-policy is ${policy}. Set it to noeviction.`);
  }

  const connection = {
    url,
    keepAlive: 10_000,
    disconnectTimeout: 200,
    retryStrategy: (attempt: number) => Math.min(attempt * 100, 1000),
  };
  // BullMQ would repeat the checks above on the console, once for each connection.
  const shared = { prefix: `fundline:${namespace}`, skipVersionCheck: true };
  return {
    name: "redis",
    factory: createBackend as Backend["factory"],
    producer: {
      ...shared,
      connection: { ...connection, enableOfflineQueue: false, maxRetriesPerRequest: 1 },
    },
    consumer: { ...shared, connection },
    close: async () => {},
  };
}

/** BullMQ closes with QUIT, which waits for ever on a Redis that is down. Hanging up is enough. */
const createBackend: typeof createRedisBackend = (...args) => {
  const backend = createRedisBackend(...args);
  const close = backend.close.bind(backend);
  backend.close = () => close(true);
  return backend;
};

async function describeServer(url: string): Promise<string> {
  const address = URL.parse(url);
  if (!address || !["redis:", "rediss:"].includes(address.protocol)) {
    throw new UserError("REDIS_URL must look like redis://:password@host:6379.");
  }
  const redis = new Redis(url, { lazyConnect: true, retryStrategy: null, disconnectTimeout: 200 });
  // The event has the cause; the promise says only that the connection closed.
  let cause: unknown;
  redis.on("error", (error) => (cause ??= error));
  try {
    const info = redis.connect().then(() => redis.info());
    return await within(patience, info);
  } catch (error) {
    throw new UserError(
      `Redis at ${address.host} cannot be used (${reasonOf(cause ?? error)}). Check REDIS_URL, ` +
        "or unset it to keep the queues in Postgres.",
    );
  } finally {
    redis.disconnect();
  }
}
