import { setTimeout as sleep } from "node:timers/promises";
import { inquiries } from "@fundline/pas";
import {
  findEvents,
  type Queryable,
  recordEvent,
  runHistory,
  select,
  verifySnapshot,
  waitingApprovals,
} from "@fundline/platform";
import { counted } from "@fundline/shared";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { api, type App, type Console, Refusal } from "../app.ts";
import { text } from "../schemas.ts";
import { findSchedules } from "./payment-schedules.ts";
import { dueNow } from "./payments.ts";

const SOUND = "The books agree with the journal";
const DIFFERENCES_KEPT = 10;
const PATIENCE_MS = 10_000;

const isCurrent = z.boolean().describe("Whether nothing has been written since");

const checklist = z.object({
  routine: text.describe("What `POST /api/runs` takes, to make the trial or the close"),
  openMonth: text,
  name: text,
  from: text.optional().describe("The first day on which it may be closed"),
  waiting: z.number(),
  held: z.number(),
  due: z.number(),
  unapproved: z.number(),
  unconfirmed: z.number(),
  trial: z.object({ run: z.number(), state: text, isCurrent }).optional(),
  verifying: z.boolean(),
  verified: z
    .object({ at: text, by: text, isSound: z.boolean(), says: text, isCurrent })
    .optional(),
});

export type Checklist = z.infer<typeof checklist>;

/** When the journal or a schedule was last written. */
async function lastWritten(db: Queryable): Promise<Date> {
  const [last] = await select<{ at: Date | null }>(
    db,
    `select max(committed_at) as at from pipeline.commit
     where system = 'pas' and turn = (select greatest((select max(turn) from pas.commit), (select max(turn) from pas.schedule)))`,
  );
  return last?.at ?? new Date(0);
}

/** One at a time in each console, since it reads all the books. */
const verifying = new WeakMap<Console, Promise<void>>();

async function verify({ runtime }: Console, user: string): Promise<void> {
  const began = new Date().toISOString();
  const found: string[] = [];
  const ofMoney = runtime.systems.filter(({ confidential }) => !confidential);
  await verifySnapshot(runtime, ofMoney, ({ check, differences }) => {
    for (const difference of differences) found.push(`${check}: ${difference}`);
  });
  const first = found.slice(0, DIFFERENCES_KEPT).join("; ");
  const details = found.length === 0 ? SOUND : `${counted(found.length, "difference")}. ${first}`;
  await recordEvent(runtime.db, {
    user,
    action: "verified",
    subject: `the books as of ${began}`,
    details,
  });
}

/** Waits a little for it. Its result goes in the audit trail, whenever it ends. */
export async function startVerifying(site: Console, user: string): Promise<void> {
  const running = verifying.get(site) ?? verify(site, user).finally(() => verifying.delete(site));
  verifying.set(site, running);
  running.catch((err: unknown) => site.runtime.log.error({ err }, "could not verify the books"));
  await Promise.race([running, sleep(PATIENCE_MS, undefined, { ref: false })]);
}

export async function readChecklist(
  site: Console,
  request: FastifyRequest,
): Promise<Checklist | undefined> {
  const { db } = site.runtime;
  const next = await inquiries.nextClose(db);
  if (!next) return undefined;
  const written = await lastWritten(db);
  const { count: due, held } = await dueNow(db, request);
  const latest = (await runHistory(db, 200)).find(
    ({ routine, final, state }) => routine === next.routine && !(final && state === "refused"),
  );
  const [event] = (await findEvents(db, { action: "verified" }, { offset: 0, limit: 1 })).items;
  return {
    ...next,
    waiting: await inquiries.countWaiting(db, undefined),
    held,
    due,
    unapproved: (await waitingApprovals(db)).length,
    unconfirmed: (
      await findSchedules(db, request.visitor, { state: "unconfirmed", offset: 0, limit: 1 })
    ).total,
    trial:
      latest && !latest.final
        ? { run: latest.run, state: latest.state, isCurrent: latest.startedAt >= written }
        : undefined,
    verifying: verifying.has(site),
    verified: event && {
      at: event.at,
      by: event.user,
      isSound: event.details === SOUND,
      says: event.details,
      isCurrent: new Date(event.subject.split(" ").at(-1) ?? "") >= written,
    },
  };
}

export function closeRoutes(app: App, site: Console): void {
  async function standing(request: FastifyRequest): Promise<Checklist> {
    const list = await readChecklist(site, request);
    if (!list) throw new Refusal(409, "Nothing has posted yet, so there is nothing to close.");
    return list;
  }
  app.get(
    "/api/close",
    api("see-agency", "The checklist for the next close", { response: { 200: checklist } }),
    standing,
  );
  app.post(
    "/api/close/verify",
    api("operate", "Verify the books. Until `verifying` is false, ask for the checklist again", {
      response: { 200: checklist },
    }),
    async (request) => {
      await startVerifying(site, request.visitor.name);
      return standing(request);
    },
  );
}
