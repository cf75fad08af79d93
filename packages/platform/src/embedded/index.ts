import { existsSync, mkdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "@fundline/shared";
import type { Logger } from "pino";
import { dataFolder, type Installation, type Orders, port, role } from "./layout.ts";
import { takeLease, type Lease } from "./lease.ts";
import { shortName } from "./sockets.ts";

export interface EmbeddedPostgres {
  /** Good until release, however often the server is restarted meanwhile. */
  readonly url: string;
  /** What it was started from, which is the choice of the command that started it. */
  readonly installation?: Installation;
  /** If no other command is using the server, it is down by the time this resolves. */
  release(): Promise<void>;
}

/** Shares the Postgres in `<home>/database` with other commands, starting it if none has. */
export async function useEmbeddedPostgres(
  home: string,
  log: Logger,
  orders: Orders = {},
): Promise<EmbeddedPostgres> {
  if (process.platform === "win32") {
    throw new UserError("The embedded database needs Linux or macOS. Use WSL or set DATABASE_URL.");
  }
  let name: ReturnType<typeof shortName> | undefined;
  try {
    mkdirSync(home, { recursive: true });
    name = shortName(realpathSync(home));
    const { path, remove } = name;
    const lease = await takeLease(path, orders);
    const letGo = hold(path, lease, log, orders);
    const host = encodeURIComponent(join(path, dataFolder));
    let released: Promise<void> | undefined;
    return {
      url: `postgresql://${role}@localhost:${port}/postgres?host=${host}&sslmode=disable`,
      installation: lease.installation,
      release: () => (released ??= letGo().finally(remove)),
    };
  } catch (cause) {
    name?.remove();
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new UserError(`The database in ${home} could not be started. ${reason}`, { cause });
  }
}

/** Takes a new lease whenever the last one is lost, until the returned function is called. */
function hold(home: string, first: Lease, log: Logger, orders: Orders): () => Promise<void> {
  const leaving = new AbortController();
  const left = new Promise((resolve) => leaving.signal.addEventListener("abort", resolve));
  let lease = first;

  async function retake(): Promise<Lease> {
    // New, empty books must never quietly replace the ones a command was working on.
    if (!existsSync(join(home, dataFolder, "PG_VERSION"))) throw new Error("Its data is gone.");
    return takeLease(home, orders);
  }

  async function recover(): Promise<void> {
    log.warn("The embedded database stopped; starting it again");
    for (let failures = 0; !leaving.signal.aborted; failures++) {
      try {
        lease = await retake();
        log.info("The embedded database is running again");
        return;
      } catch (err) {
        if (failures % 60 === 0) log.error({ err }, "The embedded database will not start");
        await Promise.race([left, sleep(1000, undefined, { ref: false })]);
      }
    }
  }

  const holding = (async () => {
    while (!leaving.signal.aborted) {
      await Promise.race([left, lease.ended]);
      if (!leaving.signal.aborted) await recover();
    }
  })();

  return async () => {
    leaving.abort();
    await holding;
    if (await lease.giveBack()) return;
    // A killed keeper leaves its server running, and only another keeper can stop that.
    await retake().then(
      (last) => last.giveBack(),
      (err: unknown) => log.debug({ err }, "The embedded database was already down"),
    );
  };
}
