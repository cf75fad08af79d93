import { select } from "@fundline/platform";
import type { Agency } from "./agency.ts";

/**
 * Does what Postgres would do by itself before long, and must not do while a command is timed. Like
 * autovacuum it leaves an empty table alone, which the planner would otherwise expect to stay empty.
 */
export async function settle({ db }: Agency): Promise<void> {
  const tables = await select<{ name: string }>(
    db,
    "select relid::regclass::text as name from pg_stat_user_tables where pg_relation_size(relid) > 0",
  );
  await db.query(`vacuum analyze ${tables.map(({ name }) => name).join(", ")}`);
  await db.query("checkpoint");
}
