import {
  isClose,
  type Queryable,
  resubmit,
  retryTasks,
  type Routine,
  ROUTINES,
  runHistory,
  type RunRecord,
  snapshot,
  submitRun,
  transaction,
  wake,
} from "@fundline/platform";
import { ordersIn, readOutlooks, readRoutines } from "@fundline/reports";
import { z } from "zod";
import { may, senderOf, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, Refusal } from "../app.ts";
import { byId, optionalMonth } from "../schemas.ts";

export const comingRun = z.object({
  routine: z.enum(ROUTINES),
  at: z.string().optional(),
  final: z.boolean(),
  timeZone: z.string(),
  overdue: z.number().describe("The runs whose time has passed, which are made first"),
});

export type ComingRun = z.infer<typeof comingRun>;

const lines = z.array(z.string()).readonly();

const runRecord = z.object({
  run: z.number(),
  routine: z.string(),
  period: z.string().nullable(),
  final: z.boolean(),
  processingDate: z.string(),
  submittedBy: z.string(),
  state: z.string(),
  results: z
    .array(z.object({ refusal: z.string().optional(), notes: lines, warnings: lines.optional() }))
    .readonly(),
});

export async function comingRuns({ runtime, dateIsHeld }: Console): Promise<ComingRun[]> {
  const { timeZone } = runtime.settings;
  const outlooks = await snapshot(runtime.db, (tx) => readOutlooks(tx, { timeZone }));
  return outlooks.map(({ routine, next, due, final }) =>
    dateIsHeld
      ? { routine, final, timeZone, overdue: 0 }
      : { routine, at: next?.at, final, timeZone, overdue: due.length },
  );
}

export const mayFinish = (visitor: Visitor, routine: Routine) =>
  may(visitor, isClose(routine) ? "control" : "operate");

export async function findRun(
  db: Queryable,
  id: number,
  column: "id" | "cycle_id" = "id",
): Promise<RunRecord> {
  const [run] = await runHistory(db, 1, { [column]: id });
  if (!run) throw notFound("run");
  return run;
}

export async function startRun(
  site: Console,
  visitor: Visitor,
  routine: Routine,
  final: boolean,
  month: string | undefined,
): Promise<RunRecord> {
  const { runtime } = site;
  const { db, systems } = runtime;
  if (final && !mayFinish(visitor, routine))
    throw new Refusal(403, "Only a controller at Headquarters may close the books.");
  const row = (await readRoutines(db, runtime)).find((candidate) => candidate.routine === routine);
  const orders = { ...ordersIn({ ...row, routine }), final, month };
  const cycleId = await transaction(db, (tx) =>
    submitRun(tx, systems, senderOf(visitor, site.today()), orders),
  );
  await wake(runtime, "update");
  return findRun(db, cycleId ?? 0, "cycle_id");
}

export async function retry(site: Console, visitor: Visitor, id: number): Promise<void> {
  const { runtime } = site;
  const { db } = runtime;
  if (!(await retryTasks(db, id)))
    await transaction(db, (tx) => resubmit(tx, senderOf(visitor, site.today()), id));
  await wake(runtime, "intake", "edit", "update", "reports");
}

export function controlRoutes(app: App, site: Console): void {
  const { runtime } = site;
  const { db } = runtime;

  const runBody = z.object({
    routine: z.enum(ROUTINES),
    final: z.boolean().default(false),
    month: optionalMonth,
  });
  app.get(
    "/api/schedules",
    api("see-agency", "When each routine runs next", { response: { 200: z.array(comingRun) } }),
    () => comingRuns(site),
  );
  app.get(
    "/api/runs",
    api("see-agency", "The latest runs", {
      querystring: z.object({ limit: z.coerce.number().int().min(1).max(500).default(50) }),
      response: { 200: z.array(runRecord) },
    }),
    ({ query }) => runHistory(db, query.limit),
  );
  app.get(
    "/api/runs/:id",
    api("see-agency", "One run", { params: byId, response: { 200: runRecord } }),
    ({ params }) => findRun(db, params.id),
  );
  app.post(
    "/api/runs",
    api("operate", "Start a routine; a final close also needs `control`", {
      body: runBody,
      response: { 202: runRecord },
    }),
    async ({ visitor, body }, reply) =>
      reply.code(202).send(await startRun(site, visitor, body.routine, body.final, body.month)),
  );
  app.post(
    "/api/submissions/:id/retry",
    api("operate", "Try again work that was set aside", { params: byId }),
    async ({ visitor, params }, reply) => {
      await retry(site, visitor, params.id);
      return reply.code(202).send({});
    },
  );
}
