import { rm } from "node:fs/promises";
import { join } from "node:path";
import { type Runtime, select } from "@fundline/platform";

/** PAS 6-2: reports older than the retention period are disposed of, if one is set. Payment files never are. */
export async function disposeOfOldReports(
  { db, settings, log }: Pick<Runtime, "db" | "settings" | "log">,
  now: Date,
): Promise<void> {
  if (settings.retentionDays === undefined) return;
  const old = await select<{ id: number; path: string }>(
    db,
    `select id, path from pipeline.output
     where not permanent and delivered_at is not null and created_at < $1::timestamptz - make_interval(days => $2)`,
    [now, settings.retentionDays],
  );
  for (const { id, path } of old) {
    await rm(join(settings.home, "outbox", path), { force: true });
    await db.query("delete from pipeline.output where id = $1", [id]);
  }
  if (old.length > 0)
    log.info({ files: old.length }, "disposed of reports past the retention period");
}
