import { createBullBoard } from "@bull-board/api";
import { BullMQAdapter } from "@bull-board/api/bullMQAdapter";
import { FastifyAdapter } from "@bull-board/fastify";
import { STAGES } from "@fundline/platform";
import { SCHEDULES_QUEUE } from "@fundline/reports";
import { type App, type Console, Refusal } from "./app.ts";

/** Retrying is harmless, since a job only wakes a worker. Pausing or emptying a queue would stall the work unseen. */
const RETRY = /\/api\/queues\/:queueName\/(retry\/:queueStatus|:jobId\/retry)$/;

export function queueBoardRoutes(app: App, { runtime: { queues } }: Console): void {
  const serverAdapter = new FastifyAdapter().setBasePath(`${app.basePath}/queues`);
  createBullBoard({
    queues: [...STAGES, SCHEDULES_QUEUE].map((name) => new BullMQAdapter(queues.queue(name))),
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
    board.addHook("onRequest", async ({ method, routeOptions }) => {
      if (method !== "GET" && method !== "HEAD" && !RETRY.test(routeOptions.url ?? ""))
        throw new Refusal(403, "The dashboard may retry failed jobs, and change nothing else.");
    });
    // Its page links a font service, and nothing here may be asked of another site.
    board.addHook("onSend", async (_request, reply, payload) =>
      typeof payload === "string" && String(reply.getHeader("content-type")).startsWith("text/html")
        ? payload.replace(/<link[^>]*href="https?:[^>]*>/g, "")
        : payload,
    );
    await board.register(serverAdapter.registerPlugin(), { prefix: "/queues" });
  });
}
