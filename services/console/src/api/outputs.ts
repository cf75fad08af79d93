import { Readable } from "node:stream";
import {
  type Queryable,
  recordReading,
  select,
  selectSlice,
  storedBytes,
  systemNamed,
} from "@fundline/platform";
import { z } from "zod";
import { barredSystems, type Visitor } from "../access/visitor.ts";
import { api, type App, type Console, notFound, Refusal } from "../app.ts";
import { byId, optional, pageOf, paging } from "../schemas.ts";

const output = z.object({
  id: z.number(),
  path: z.string(),
  bytes: z.number(),
  sha256: z.string(),
  downloadable: z.boolean(),
});

export const outputQuery = z.object({ q: optional.describe("Part of the path"), ...paging });

export type Output = z.infer<typeof output>;

/** A payment file and the Name and Address Report hold whole bank accounts, so they leave only by the outbox. */
const OUTPUTS = `
  select o.id, s.system, path, size::float as bytes, sha256, path !~ '^treasury/|SRCA\\.' as downloadable, count(*) over ()::integer as total
  from pipeline.output o join pipeline.task t on t.id = o.task_id join pipeline.submission s on s.id = t.submission_id
  where starts_with(path, coalesce($1 || '/', '')) and s.system <> all($2)`;

const visibleTo = (visitor: Visitor) => [visitor.onlyFolder, barredSystems(visitor)];

export function listOutputs(
  db: Queryable,
  visitor: Visitor,
  { q, ...wanted }: { q?: string; offset: number; limit: number },
  run?: number,
) {
  const ofRun =
    "and ($3::integer is null or s.cycle_id = (select cycle_id from pipeline.run where id = $3))";
  const order = run
    ? "path not like 'treasury/%', path not like 'headquarters/%', path"
    : "o.id desc";
  return selectSlice<Output>(
    db,
    (slice) =>
      `${OUTPUTS} ${ofRun} and strpos(lower(path), lower($4)) > 0 order by ${order} ${slice}`,
    [...visibleTo(visitor), run, q ?? ""],
    wanted,
  );
}

export function outputRoutes(app: App, site: Console): void {
  const { db } = site.runtime;

  app.get(
    "/api/outputs",
    api("signed-in", "What has been filed in the outbox, latest first", {
      querystring: outputQuery,
      response: { 200: pageOf(output) },
    }),
    ({ visitor, query }) => listOutputs(db, visitor, query),
  );

  app.get(
    "/api/outputs/:id",
    api("signed-in", "Download a file of the outbox", { params: byId }),
    async ({ visitor, params: { id } }, reply) => {
      const [found] = await select<Output & { system: string }>(db, `${OUTPUTS} and o.id = $3`, [
        ...visibleTo(visitor),
        id,
      ]);
      if (!found) throw notFound("file");
      if (!found.downloadable)
        throw new Refusal(403, "This file holds bank accounts. Collect it from the outbox.");
      await recordReading(db, systemNamed(site.runtime, found.system), visitor.name, found.path);
      const [{ whole } = { whole: null }] = await select<{ whole: string | null }>(
        db,
        "select whole from pipeline.output where id = $1",
        [id],
      );
      return reply
        .type("application/octet-stream")
        .header("content-disposition", `attachment; filename="${found.path.split("/").at(-1)}"`)
        .send(whole ?? Readable.from(storedBytes(db, "output", id)()));
    },
  );
}
