import { ccrs, waitingFiles } from "@fundline/ccrs";
import { type Queryable, selectOne, selectSlice } from "@fundline/platform";
import { type Day, emptyTally, type Tally } from "@fundline/shared";
import { z } from "zod";
import { barredSystems, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound } from "../app.ts";
import { byId, pageOf, paging } from "../schemas.ts";

const REASON_WITHHELD =
  "the reason may quote the file, so it is shown only to its sender and to those who may see all that the file could hold";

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
  unread: z.array(z.string()).describe("What was not read, such as another worksheet"),
  unendedLine: z.number().nullable().describe("The last line, if it has no line end"),
  processingDate: z.string(),
  submittedBy: z.string(),
  lines: z.number(),
  linesDone: z.number(),
  tally,
});

export type ReceivedFile = z.infer<typeof receivedFile>;

const OWN = "(s.by_user and s.submitted_by = $3)";

/** A file that was refused whole is its sender's to see, whichever system it was for. */
const VISIBLE = `s.file_id is not null and ($1::text is null or s.office = $1)
  and coalesce(s.system <> all($2), s.meant_for <> all($2) or ${OWN}, true)`;

/** A reason may quote its file, and one that is of no known system may hold both cases and money. */
const PROBLEM = `case when coalesce(s.system, s.meant_for) is not null or ${OWN} or not $2 && '{pas,ccrs}'
  or problem is null then problem else '${REASON_WITHHELD}' end`;

const visibleTo = (visitor: Visitor) => [visitor.onlyOffice, barredSystems(visitor), visitor.name];

export async function listFiles(
  db: Queryable,
  visitor: Visitor,
  wanted: { offset: number; limit: number },
  id?: number,
) {
  const { total, items: rows } = await selectSlice<
    Omit<ReceivedFile, "tally"> & { tally: Tally | null }
  >(
    db,
    (
      slice,
    ) => `select s.id, f.name, system, ${PROBLEM} as problem, unread, unended_line as "unendedLine", processing_date as "processingDate", submitted_by as "submittedBy", tally, total, lines, "linesDone",
            case state when 'received' then 'reading' when 'ready' then case when unedited then 'editing' else 'posting' end
                       when 'done' then case when cycle_open then 'posting' else state end else state end as state
     from (select *, count(*) over ()::integer as total from pipeline.submission s
           where ${VISIBLE} and s.id = coalesce($4, s.id) order by id desc ${slice}) s
     join pipeline.file f on f.id = s.file_id, lateral (
       select coalesce(sum(records), 0)::integer as lines, bool_or(c.state = 'split') as unedited,
              coalesce(sum(records) filter (where c.state = 'posted'), 0)::integer as "linesDone"
       from pipeline.chunk c where submission_id = s.id) chunks, lateral (
       -- Some systems decide a file's lines only at the end of its cycle.
       select not s.unattended and exists (select from pipeline.submission e where (e.cycle_id, e.system) = (s.cycle_id, s.system)
         and e.command is not null and e.state = 'ready') as cycle_open) ending
     order by s.id desc`,
    [...visibleTo(visitor), id],
    wanted,
  );
  const staged = rows.some(({ system }) => system === ccrs.name) ? await waitingFiles(db) : [];
  const waiting = new Set(staged.map(({ submissionId }) => submissionId));
  return {
    total,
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
     from pipeline.submission s where ${VISIBLE} and processing_date = $4`,
    [...visibleTo(visitor), today],
  );
}

export function fileRoutes(app: App, site: Console): void {
  const { db } = site.runtime;

  app.get(
    "/api/files",
    api("signed-in", "The files that have come in, latest first", {
      querystring: z.object(paging),
      response: { 200: pageOf(receivedFile) },
    }),
    ({ visitor, query }) => listFiles(db, visitor, query),
  );
  app.get(
    "/api/files/:id",
    api("signed-in", "One file and its progress", {
      params: byId,
      response: { 200: receivedFile },
    }),
    ({ visitor, params }) => findFile(db, visitor, params.id),
  );
}
