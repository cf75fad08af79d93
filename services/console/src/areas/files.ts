import { ccrs, waitingFiles } from "@fundline/ccrs";
import type { desk } from "@fundline/pas";
import { type Queryable, select, selectOne } from "@fundline/platform";
import { type Day, emptyTally, type Tally } from "@fundline/shared";
import { z } from "zod";
import { barredSystems, may, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, page } from "../app.ts";
import { byId, pageOf, paging } from "../schemas.ts";
import { html, type Html, link } from "../view/html.ts";
import { sendPage } from "../view/layout.ts";
import { count, pager, panel, table, tag } from "../view/tables.ts";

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
  state: z
    .enum(["reading", "editing", "posting", "waiting", "done", "rejected", "set-aside"])
    .describe("`waiting` is for the weekly run"),
  problem: z.string().nullable(),
  processingDate: z.string(),
  submittedBy: z.string(),
  lines: z.number(),
  linesDone: z.number(),
  tally,
});

export type ReceivedFile = z.infer<typeof receivedFile>;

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
            case state when 'received' then 'reading' when 'ready' then case when unedited then 'editing' else 'posting' end
                       when 'done' then case when cycle_open then 'posting' else state end else state end as state
     from (select *, count(*) over ()::integer as total from pipeline.submission s
           where ${VISIBLE} and s.id = coalesce($3, s.id) order by id desc offset ${offset} limit ${limit}) s
     join pipeline.file f on f.id = s.file_id, lateral (
       select coalesce(sum(records), 0)::integer as lines, bool_or(c.state = 'split') as unedited,
              coalesce(sum(records) filter (where c.state = 'posted'), 0)::integer as "linesDone"
       from pipeline.chunk c where submission_id = s.id) chunks, lateral (
       -- Some systems decide a file's lines only at the end of its cycle.
       select not s.unattended and exists (select from pipeline.submission e where (e.cycle_id, e.system) = (s.cycle_id, s.system)
         and e.command is not null and e.state = 'ready') as cycle_open) ending
     order by s.id desc`,
    [...visibleTo(visitor), id],
  );
  const staged = rows.some(({ system }) => system === ccrs.name) ? await waitingFiles(db) : [];
  const waiting = new Set(staged.map(({ submissionId }) => submissionId));
  return {
    total: rows[0]?.total ?? 0,
    items: rows.map((row): ReceivedFile => ({
      ...row,
      state: row.state === "done" && waiting.has(row.id) ? "waiting" : row.state,
      tally: row.tally ?? emptyTally(),
    })),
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

/** A line of a file, as a link if the file is the visitor's to open. */
export function fileLink(
  { onlyOffice }: Visitor,
  { submission, file, line, senderOffice }: desk.Source,
): Html {
  const path = link(`/files/${submission}`, { show: "all", line });
  const open = onlyOffice === undefined || onlyOffice === senderOffice;
  return html`${open ? html`<a href="${path}">${file}</a>` : file}, line ${line}`;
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
      ["State", ({ state }) => html`${tag(state)} ${state === "waiting" && "for the weekly run"}`],
      count("Posted", (file) => file.tally.posted),
      count("Recycled", (file) => file.tally.recycled),
      count("Rejected", (file) => file.tally.rejected),
      count("Dropped", (file) => file.tally.dropped),
    ],
    "No file has come in yet.",
  );
}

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
  const { db } = site.runtime;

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
    "/files",
    page("read", { querystring: z.object(paging) }),
    async ({ visitor, query }, reply) => {
      const { total, items } = await listFiles(db, visitor, query);
      const templates = html`<p class="hint">
        ${visitor.onlyOffice && `Your office's batch numbers begin with ${visitor.onlyOffice}.`}
        Spreadsheet templates:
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
}
