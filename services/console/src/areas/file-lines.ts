import { snapshot, systemNamed } from "@fundline/platform";
import { counted, type Outcome, refusedIn } from "@fundline/shared";
import { z } from "zod";
import { api, type App, type Console, page } from "../app.ts";
import { byId, message, pageOf, paging, serial } from "../schemas.ts";
import { alert, labelOf } from "../view/forms.ts";
import { html, link } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { count, facts, messageList, panel, table, tag } from "../view/tables.ts";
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

const linesQuery = z.object({
  show: z.enum(["all", "troubled"]).optional(),
  line: serial.default(0).describe("The line to begin at, such as the last answer's `next`"),
  limit: paging.limit,
});

export function fileLineRoutes(app: App, site: Console): void {
  const { runtime } = site;
  const { db } = runtime;

  function linesOf(file: ReceivedFile, { show, line, limit }: z.infer<typeof linesQuery>) {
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

  app.get(
    "/api/files/:id/lines",
    api("read", "What became of each line of a file", {
      params: byId,
      querystring: linesQuery,
      response: { 200: pageOf(outcome).extend({ next: z.number().optional() }) },
    }),
    async ({ visitor, params, query }) =>
      linesOf(await findFile(db, visitor, params.id), { ...query, show: query.show ?? "all" }),
  );

  app.get(
    "/files/:id",
    page("read", { params: byId, querystring: linesQuery }),
    async ({ visitor, params, query }, reply) => {
      const file = await findFile(db, visitor, params.id);
      const { id, name, state, problem, lines, linesDone } = file;
      const running = ["reading", "editing", "posting"].includes(state);
      const { total, items, notices, only, next } = await linesOf(file, query);
      const path = `/files/${id}`;
      const to = (line: number, text: string) =>
        html`<a href="${link(path, { ...query, show: only ?? "all", line })}">${text}</a>`;
      const pages =
        items.length < total &&
        html`<nav class="pager" aria-label="Pages">
          ${query.line > 0 && to(0, "First")}${query.line > 0 && !only && to(Math.max(query.line - query.limit, 0), "Previous")}
          <span>${items.length} of ${counted(total, "line")}</span>${next && to(next, "Next")}
        </nav>`;
      const outcomes = table(
        "Lines",
        items,
        [
          count("Line", (row) => row.line),
          ["Batch", (row) => row.batch ?? row.voucherId, "code"],
          ["Outcome", ({ status }) => tag(status)],
          [
            "Transaction",
            (row) =>
              html`${row.subject}${row.entries.length > 1 && html`<span class="hint">recorded ${row.entries.map(({ tac }) => tac).join(", ")}</span>`}`,
          ],
          [
            "Messages",
            (row) =>
              html`${messageList(row.messages, true)}
              ${row.status === "recycled" && html`<a href="${link("/recycle", { batch: row.batch, line: row.line })}">Correct it</a>`}`,
          ],
        ],
        running ? "Outcomes appear here as lines are posted." : "There are no lines to show.",
      );
      return sendPage(site, reply, {
        title: name,
        trail: [["/files", "Files"]],
        content: html`<div id="live" data-running="${String(running)}">
          ${problem && alert("error", `It was ${state === "rejected" ? "not taken in" : "set aside"}: ${problem}`)}
          ${state === "waiting" && alert("info", "It waits for the weekly run, which will decide its lines.")}
          ${notices.map((notice) => alert("warning", notice))}
          ${running && html`<p role="status">${tag(state)} ${lines > 0 && `${linesDone.toLocaleString("en-US")} of ${counted(lines, "line")}`} <progress aria-label="Posted so far" ${linesDone > 0 && html`max="${lines}" value="${linesDone}"`}></progress></p>`}
          ${facts([["State", tag(state)], ["System", file.system?.toUpperCase()], ["Processed", file.processingDate], ["Sent by", file.submittedBy], ...(["posted", "recycled", "rejected", "dropped"] as const).map((status) => [labelOf(status), file.tally[status].toLocaleString("en-US")] as const)])}
          ${panel(only ? "Lines with messages" : "Every line", html`${outcomes}${pages}`, html`<a href="${link(path, { show: only ? "all" : "troubled" })}">${only ? "Show every line" : "Show only those with messages"}</a>`)}
        </div>`,
      });
    },
  );
}
