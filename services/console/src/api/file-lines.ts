import { type Runtime, snapshot, systemNamed } from "@fundline/platform";
import { type Outcome, refusedIn } from "@fundline/shared";
import { z } from "zod";
import { api, type App, type Console } from "../app.ts";
import { byId, message, pageOf, paging, serial } from "../schemas.ts";
import { findFile, type ReceivedFile } from "./files.ts";

const outcome = z.object({
  line: z.number(),
  batch: z.string().optional(),
  status: z.string(),
  subject: z.string().optional(),
  voucherId: z.string().optional(),
  messages: z.array(message).readonly(),
  entries: z.array(z.object({ tac: z.string(), amount: z.string() })).readonly(),
});

export const linesQuery = z.object({
  show: z.enum(["all", "troubled"]).optional(),
  line: serial.default(0).describe("The line to begin at, such as the last answer's `next`"),
  limit: paging.limit,
});

export type LinesQuery = z.infer<typeof linesQuery>;

export type FileLines = Awaited<ReturnType<typeof linesOf>>;

export function linesOf(runtime: Runtime, file: ReceivedFile, { show, line, limit }: LinesQuery) {
  const { db } = runtime;
  const troubled = refusedIn(file.tally) + file.tally.warned;
  const only =
    (show ?? (troubled > 0 ? "troubled" : "all")) === "troubled" ? "troubled" : undefined;
  return snapshot(db, async (tx) => {
    const items: Outcome[] = [];
    const notices: string[] = [];
    for await (const found of file.system
      ? systemNamed(runtime, file.system).outcomes(tx, file.id, only, line)
      : []) {
      notices.push(...found.notices);
      items.push(...found.outcomes.filter((each) => each.line >= line).slice(0, limit + 1));
      if (items.length > limit) break;
    }
    return {
      total: only ? troubled : refusedIn(file.tally) + file.tally.posted,
      items: items.slice(0, limit),
      next: items[limit]?.line,
      notices,
      only,
    };
  });
}

export function fileLineRoutes(app: App, { runtime }: Console): void {
  app.get(
    "/api/files/:id/lines",
    api("signed-in", "What became of each line of a file", {
      params: byId,
      querystring: linesQuery,
      response: { 200: pageOf(outcome).extend({ next: z.number().optional() }) },
    }),
    async ({ visitor, params, query }) => {
      const file = await findFile(runtime.db, visitor, params.id);
      return linesOf(runtime, file, { ...query, show: query.show ?? "all" });
    },
  );
}
