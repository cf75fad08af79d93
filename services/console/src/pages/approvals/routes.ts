import type { DecisionResult } from "@fundline/platform";
import type { FastifyReply } from "fastify";
import { approvalsOf, rejection } from "../../api/approvals.ts";
import { type App, type Console, page } from "../../app.ts";
import { byId } from "../../schemas.ts";
import { redirectWith, sendPage } from "../send.ts";
import { approvalsPage } from "./approvals.ts";

export function approvalPages(app: App, site: Console): void {
  const { list, decide } = approvalsOf(site);
  const say = (reply: FastifyReply, { refusal, notes }: DecisionResult) =>
    refusal
      ? redirectWith(site, reply, "/approvals", "error", `${refusal}.`, ...notes)
      : redirectWith(site, reply, "/approvals", "success", ...notes);

  app.get("/approvals", page("read", {}), async ({ visitor }, reply) =>
    sendPage(site, reply, approvalsPage(visitor, await list(visitor))),
  );
  app.post(
    "/approvals/:id/approve",
    page("approve", { params: byId }),
    async ({ visitor, params }, reply) =>
      say(reply, await decide(visitor, { approval: params.id })),
  );
  app.post(
    "/approvals/:id/reject",
    page("approve", { params: byId, body: rejection }),
    async ({ visitor, params, body }, reply) =>
      say(reply, await decide(visitor, { approval: params.id, ...body })),
  );
}
