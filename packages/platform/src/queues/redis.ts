import { createRedisBackend } from "bullmq";
import type { Logger } from "pino";
import type { Backend } from "./backend.ts";
import { examineRedis } from "./redis-fitness.ts";

/** Keeps the queues in Redis, under a prefix that belongs to one set of books. */
export async function openRedis(url: string, namespace: string, log: Logger): Promise<Backend> {
  const prefix = `fundline:${namespace}`;
  await examineRedis(url, prefix, log);

  const connection = {
    url,
    keepAlive: 10_000,
    disconnectTimeout: 200,
    retryStrategy: (attempt: number) => Math.min(attempt * 100, 1000),
  };
  // BullMQ would repeat the checks above on the console, once for each connection.
  const shared = { prefix, skipVersionCheck: true };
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
