import { type Queryable, select, selectOne, snapshot, systemNamed } from "@fundline/platform";
import {
  counted,
  type Day,
  emptyTally,
  type Outcome,
  refusedIn,
  type Tally,
} from "@fundline/shared";
import { z } from "zod";
import { barredSystems, may, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, page } from "../app.ts";
import { byId, message, pageOf, paging, serial } from "../schemas.ts";
import { alert } from "../view/forms.ts";
import { html, type Html, link } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { count, facts, messageList, pager, panel, table, tag } from "../view/tables.ts";

const tally = z.object({
  posted: z.number(),
  recycled: z.number(),
  rejected: z.number(),
  dropped: z.number(),
  warned: z.number(),
});

export const receivedFile = z.object({
  id: z.number(),
  name: z.string(),
  system: z.string().nullable(),
  state: z.enum(["reading", "editing", "posting", "done", "rejected", "set-aside"]),
  problem: z.string().nullable(),
  processingDate: z.string(),
  submittedBy: z.string(),
  lines: z.number(),
  linesDone: z.number(),
  tally,
});

type ReceivedFile = z.infer<typeof receivedFile>;

/** A file that has not been recognised may be of any system, so it is only its sender's and Headquarters' to see. */
const VISIBLE =
  "s.file_id is not null and ($1::text is null or s.office = $1) and coalesce(s.system <> all($2), true)";

const visibleTo = (visitor: Visitor) => [visitor.onlyOffice, barredSystems(visitor)];

export async function listFiles(
  db: Queryable,
  visitor: Visitor,
  { offset, limit }: { offset: number; limit: number },
  id?: number,
) {
  const rows = await select<Omit<ReceivedFile, "tally"> & { tally: Tally | null; total: number }>(
    db,
    `select s.id, f.name, system, problem, processing_date as "processingDate", submitted_by as "submittedBy", tally, total, lines, "linesDone",
            case state when 'received' then 'reading' when 'ready' then case when unedited then 'editing' else 'posting' end else state end as state
     from (select *, count(*) over ()::integer as total from pipeline.submission s
           where ${VISIBLE} and s.id = coalesce($3, s.id) order by id desc offset ${offset} limit ${limit}) s
     join pipeline.file f on f.id = s.file_id, lateral (
       select coalesce(sum(records), 0)::integer as lines, bool_or(c.state = 'split') as unedited,
              coalesce(sum(records) filter (where c.state = 'posted'), 0)::integer as "linesDone"
       from pipeline.chunk c where submission_id = s.id) chunks
     order by s.id desc`,
    [...visibleTo(visitor), id],
  );
  return {
    total: rows[0]?.total ?? 0,
    items: rows.map((row): ReceivedFile => ({ ...row, tally: row.tally ?? emptyTally() })),
  };
}

export async function findFile(db: Queryable, visitor: Visitor, id: number): Promise<ReceivedFile> {
  const [file] = (await listFiles(db, visitor, { offset: 0, limit: 1 }, id)).items;
  if (!file) throw notFound("file");
  return file;
}

export function todaysTotals(
  db: Queryable,
  visitor: Visitor,
  today: Day,
): Promise<{ files: number; posted: number; refused: number }> {
  const sum = (...statuses: string[]) =>
    `coalesce(sum(${statuses.map((status) => `(tally->>'${status}')::integer`).join(" + ")}), 0)::integer`;
  return selectOne(
    db,
    `select count(*)::integer as files, ${sum("posted")} as posted, ${sum("recycled", "rejected", "dropped")} as refused
     from pipeline.submission s where ${VISIBLE} and processing_date = $3`,
    [...visibleTo(visitor), today],
  );
}

export function filesTable(files: readonly ReceivedFile[]): Html {
  return table(
    "Files",
    files,
    [
      ["File", ({ id, name }) => html`<a href="/files/${id}">${name}</a>`],
      ["System", ({ system }) => system?.toUpperCase()],
      ["Processed", (file) => file.processingDate, "code"],
      ["Sent by", (file) => file.submittedBy],
      ["State", ({ state }) => tag(state)],
      count("Posted", (file) => file.tally.posted),
      count("Recycled", (file) => file.tally.recycled),
      count("Rejected", (file) => file.tally.rejected),
      count("Dropped", (file) => file.tally.dropped),
    ],
    "No file has come in yet.",
  );
}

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
  line: serial.optional(),
  ...paging,
});

const UPLOAD = html`<form id="upload" class="upload">
  <div class="field">
    <label for="upload-file">Cards, a spreadsheet or a transmission</label>
    <input id="upload-file" type="file" name="file" required />
  </div>
  <button>Upload</button>
  <progress hidden aria-label="Sent so far"></progress>
  <div class="result" role="status"></div>
  <noscript>Uploading needs JavaScript. Without it, put the file in the inbox.</noscript>
</form>`;

export function fileRoutes(app: App, site: Console): void {
  const { runtime } = site;
  const { db } = runtime;

  function linesOf(
    file: ReceivedFile,
    { show, line = 0, offset, limit }: z.infer<typeof linesQuery>,
  ) {
    const troubled = refusedIn(file.tally) + file.tally.warned;
    const only =
      (show ?? (troubled > 0 ? "troubled" : "all")) === "troubled" ? "troubled" : undefined;
    return snapshot(db, async (tx) => {
      const items: Outcome[] = [];
      const notices: string[] = [];
      let skipped = 0;
      for await (const found of file.system
        ? systemNamed(runtime, file.system).outcomes(tx, file.id, only)
        : []) {
        notices.push(...found.notices);
        for (const each of found.outcomes) {
          if (each.line < line || skipped < offset) skipped++;
          else if (items.length < limit) items.push(each);
        }
        if (items.length >= limit) break;
      }
      return {
        total: only ? troubled : refusedIn(file.tally) + file.tally.posted,
        items,
        notices,
        only,
        offset: skipped,
      };
    });
  }

  app.get(
    "/api/files",
    api("read", "The files that have come in, latest first", {
      querystring: z.object(paging),
      response: { 200: pageOf(receivedFile) },
    }),
    ({ visitor, query }) => listFiles(db, visitor, query),
  );
  app.get(
    "/api/files/:id",
    api("read", "One file and its progress", { params: byId, response: { 200: receivedFile } }),
    ({ visitor, params }) => findFile(db, visitor, params.id),
  );
  app.get(
    "/api/files/:id/lines",
    api("read", "What became of each line of a file", {
      params: byId,
      querystring: linesQuery,
      response: { 200: pageOf(outcome) },
    }),
    async ({ visitor, params, query }) =>
      linesOf(await findFile(db, visitor, params.id), { ...query, show: query.show ?? "all" }),
  );

  app.get(
    "/files",
    page("read", { querystring: z.object(paging) }),
    async ({ visitor, query }, reply) => {
      const { total, items } = await listFiles(db, visitor, query);
      const templates = html`<p class="hint">
        Templates:
        ${["transactions", "addresses", "requests"].map((name, at) => html`${at > 0 && ", "}<a href="/api/templates/${name}">${name}</a>`)}
      </p>`;
      return sendPage(site, reply, {
        title: "Files",
        actions:
          may(visitor, "submit") &&
          html`<a class="button outline" href="/files/entry">Enter one transaction</a>`,
        content: html`${may(visitor, "submit") && panel("Upload a file", html`${UPLOAD}${templates}`)}
        ${panel("Received", html`${filesTable(items)}${pager("/files", query, total)}`)}`,
      });
    },
  );

  app.get(
    "/files/:id",
    page("read", { params: byId, querystring: linesQuery }),
    async ({ visitor, params, query }, reply) => {
      const file = await findFile(db, visitor, params.id);
      const { id, name, state, problem, lines, linesDone } = file;
      const running = ["reading", "editing", "posting"].includes(state);
      const { total, items, notices, only, offset } = await linesOf(file, query);
      const path = `/files/${id}`;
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
              row.subject ?? row.entries.map(({ tac, amount }) => `${tac} ${amount}`).join(", "),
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
          ${notices.map((notice) => alert("warning", notice))}
          ${running && html`<p role="status">${tag(state)} ${lines > 0 && `${linesDone.toLocaleString("en-US")} of ${counted(lines, "line")}`} <progress aria-label="Posted so far" ${linesDone > 0 && html`max="${lines}" value="${linesDone}"`}></progress></p>`}
          ${facts([["State", tag(state)], ["System", file.system?.toUpperCase()], ["Processed", file.processingDate], ["Sent by", file.submittedBy], ...(["posted", "recycled", "rejected", "dropped"] as const).map((status) => [status.replace(/^./, (letter) => letter.toUpperCase()), file.tally[status].toLocaleString("en-US")] as const)])}
          ${panel(only ? "Lines with messages" : "Every line", html`${outcomes}${pager(path, { show: only ?? "all", offset, limit: query.limit }, total)}`, html`<a href="${link(path, { show: only ? "all" : "troubled" })}">${only ? "Show every line" : "Show only those with messages"}</a>`)}
        </div>`,
      });
    },
  );
}
