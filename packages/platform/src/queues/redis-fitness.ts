import { UserError } from "@fundline/shared";
import { Redis } from "ioredis";
import type { Logger } from "pino";
import { unreadableAddress } from "../settings.ts";
import { patience, within } from "./deadline.ts";
import { reasonOf } from "./faults.ts";

/** The oldest that ioredis supports. */
const oldestVersion = "6.2";

const field = (info: string, name: string) => new RegExp(`^${name}:(\\S+)`, "m").exec(info)?.[1];

/** Why a server that says this of itself cannot keep the queues. */
export function whyUnfit(info: string): string | undefined {
  const version = field(info, "redis_version");
  const mode = field(info, "(?:redis|server)_mode");
  if (version && version.localeCompare(oldestVersion, "en", { numeric: true }) < 0)
    return `it is version ${version}, and the queues need ${oldestVersion} or later`;
  if (mode === "cluster" || field(info, "cluster_enabled") === "1")
    return "it is a Redis Cluster, which is not supported";
  if (mode === "sentinel") return "it is a Sentinel, which is not supported";
  if (field(info, "role") === "slave") return "it is a read-only replica";
  return undefined;
}

/** Refuses a Redis that cannot keep the queues, and warns of one that may drop jobs. */
export async function examineRedis(url: string, prefix: string, log: Logger): Promise<void> {
  const redis = clientFor(url);
  // The event has the cause; the promise says only that the connection closed.
  let cause: unknown;
  redis.on("error", (error) => (cause ??= error));

  async function examine(): Promise<void> {
    await redis.connect();
    const info = await redis.info();
    cause = undefined;
    const unfit = whyUnfit(info);
    if (unfit) throw new Error(unfit);
    // Left to itself, ioredis carries on in database 0.
    const { db = 0 } = redis.options;
    if (db !== 0)
      await redis.select(db).catch(() => {
        throw new Error(`it has no database ${Number.isNaN(db) ? "of that name" : db}`);
      });
    // Every job is written by a script. This finds a full server, and an account that may not.
    await redis.eval("redis.call('set', KEYS[1], '', 'px', 1)", 1, `${prefix}:trial`);
    const policy = field(info, "maxmemory_policy");
    if (policy && policy !== "noeviction")
      log.warn(`Redis may drop jobs: its maxmemory-policy is ${policy}. Set it to noeviction.`);
  }

  try {
    await within(patience, examine());
  } catch (error) {
    throw new UserError(
      `Redis at ${new URL(url).host} cannot be used (${reasonOf(cause ?? error)}). Check REDIS_URL, ` +
        "or unset it to keep the queues in Postgres.",
    );
  } finally {
    redis.disconnect();
  }
}

function clientFor(url: string): Redis {
  if (!/^rediss?:\/\//.test(url))
    throw new UserError("REDIS_URL must look like redis://:password@host:6379.");
  try {
    const { href } = new URL(url);
    return new Redis(href, { lazyConnect: true, retryStrategy: null, disconnectTimeout: 200 });
  } catch {
    throw unreadableAddress("REDIS_URL");
  }
}
