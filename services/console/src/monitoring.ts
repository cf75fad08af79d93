import { createBullBoard } from "@bull-board/api";
import { BullMQAdapter } from "@bull-board/api/bullMQAdapter";
import { FastifyAdapter } from "@bull-board/fastify";
import { ccrs } from "@fundline/ccrs";
import { isStuck, pipelineStatus, select, STAGES } from "@fundline/platform";
import { SCHEDULES_QUEUE } from "@fundline/reports";
import { Counter, Gauge, Registry } from "prom-client";
import { type App, type Console, page } from "./app.ts";

/** A weekly run's tally only repeats its files', or in a trial foretells them. */
const TALLIES = `(
  select system, tally from pipeline.submission
  where tally is not null and (file_id is not null or system <> '${ccrs.name}')) tallies`;

export function monitoringRoutes(app: App, { runtime }: Console): void {
  const { db, queues, settings } = runtime;

  app.get("/healthz", page("nothing", {}), async (_request, reply) => {
    const status = await isStuck(db, settings.stuckSeconds).then(
      (stuck) => (stuck ? "stuck" : "ok"),
      () => "no database",
    );
    return reply.code(status === "ok" ? 200 : 503).send({ status });
  });

  /** Every figure is read from Postgres, so each console gives the same ones and a restart resets none. */
  app.get("/metrics", page("see-agency", {}), async (_request, reply) => {
    const registry = new Registry();
    const named = (name: string, help: string, ...labelNames: string[]) => ({
      name: `fundline_${name}`,
      help,
      labelNames,
      registers: [registry],
    });
    const { waiting, workers, oldestWaitingSeconds, setAside, undelivered } =
      await pipelineStatus(db);
    const depth = new Gauge(
      named("queue_depth", "Files and tasks that wait for each service", "stage"),
    );
    const running = new Gauge(named("workers", "Workers that have been heard from", "stage"));
    for (const stage of STAGES) {
      depth.set({ stage }, waiting[stage]);
      running.set({ stage }, workers[stage]);
    }
    new Gauge(named("oldest_waiting_seconds", "The age of the oldest unfinished work")).set(
      oldestWaitingSeconds ?? 0,
    );
    new Gauge(named("set_aside", "Work that kept failing")).set(setAside.length);
    new Gauge(named("undelivered_files", "Files not yet in the outbox")).set(undelivered);

    const postings = new Counter(named("postings_total", "Transactions posted", "system"));
    const sql = `select system, sum((tally->>'posted')::float) as total from ${TALLIES} group by 1`;
    for (const { system, total } of await select<{ system: string; total: number }>(db, sql))
      postings.inc({ system }, total);
    const refusals = new Counter(
      named("refusals_total", "Fatal messages given to new input", "system", "code"),
    );
    const byCode = `select system, key as code, sum(value::float) as total from ${TALLIES}, json_each_text(tally->'refusals') group by 1, 2`;
    for (const { total, ...labels } of await select<{
      system: string;
      code: string;
      total: number;
    }>(db, byCode))
      refusals.inc(labels, total);
    return reply.type(registry.contentType).send(await registry.metrics());
  });

  // Read-only: its own requests carry no CSRF token, and a job is only a prompt that the sweeper repeats.
  const serverAdapter = new FastifyAdapter().setBasePath(`${app.basePath}/queues`);
  createBullBoard({
    queues: [...STAGES, SCHEDULES_QUEUE].map(
      (name) => new BullMQAdapter(queues.queue(name), { readOnlyMode: true }),
    ),
    serverAdapter,
    options: {
      uiConfig: {
        boardTitle: "Fundline queues",
        miscLinks: [{ text: "Back to the console", url: `${app.basePath}/` }],
        hideRedisDetails: true,
        hideDocsLink: true,
      },
    },
  });
  app.register(async (board) => {
    // It would answer a refusal in its own JSON, and never lead to the sign-in page.
    const { errorHandler } = app;
    board.addHook("onRoute", (route) => void (route.errorHandler = errorHandler));
    // Its page links a font service, and nothing here may be asked of another site.
    board.addHook("onSend", async (_request, reply, payload) =>
      typeof payload === "string" && String(reply.getHeader("content-type")).startsWith("text/html")
        ? payload.replace(/<link[^>]*href="https?:[^>]*>/g, "")
        : payload,
    );
    await board.register(serverAdapter.registerPlugin(), { prefix: "/queues" });
  });
}
