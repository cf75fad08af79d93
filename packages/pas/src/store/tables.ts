import { loadTables, type Queryable } from "@fundline/platform";
import { indexTables, TABLES, type Tables } from "../tables/tables.ts";

export async function readTables(db: Queryable, asOfTurn?: number): Promise<Tables> {
  return indexTables(await loadTables(db, TABLES, asOfTurn));
}
