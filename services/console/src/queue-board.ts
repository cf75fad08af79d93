import { createBullBoard } from "@bull-board/api";
import { BullMQAdapter } from "@bull-board/api/bullMQAdapter";
import { FastifyAdapter } from "@bull-board/fastify";
import { STAGES } from "@fundline/platform";
import { SCHEDULES_QUEUE } from "@fundline/reports";
import type { App, Console } from "./app.ts";

export function queueBoardRoutes(app: App, { runtime: { queues } }: Console): void {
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
