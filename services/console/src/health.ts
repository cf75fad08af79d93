import { untakenNow } from "@fundline/intake";
import { type Connection, isStuck, type Storage, within } from "@fundline/platform";
import { type App, type Console, page } from "./app.ts";

/** A monitor is promised an answer within ten seconds. */
const ANSWER_MS = 7000;

type Health = "ok" | "stuck" | "inbox" | "no database";

async function examine(db: Connection, { settings }: Storage): Promise<Health> {
  if (await isStuck(db, settings.stuckSeconds)) return "stuck";
  return (await untakenNow({ db, settings })).some(({ failing }) => failing) ? "inbox" : "ok";
}

/** A connection that does not answer in time is closed, so that checks never use up the pool. */
async function healthOf(storage: Storage): Promise<Health> {
  const connecting = storage.db.connect();
  const examining = connecting.then((db) => examine(db, storage));
  const health = await within(ANSWER_MS, examining).catch(() => "no database" as const);
  connecting.then((db) => db.release(health === "no database")).catch(() => {});
  return health;
}

export function healthRoute(app: App, { runtime }: Console): void {
  app.get("/healthz", page("nothing", {}), async (_request, reply) => {
    const status = await healthOf(runtime);
    return reply.code(status === "ok" ? 200 : 503).send({ status });
  });
}
