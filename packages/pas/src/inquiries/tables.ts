import type { Queryable } from "@fundline/platform";
import { readTables } from "../books/store/tables.ts";
import { RULEBOOK } from "../subjects.ts";
import type { Tables } from "../tables/tables.ts";

export function currentTables(db: Queryable): Promise<Tables> {
  return readTables(db, RULEBOOK);
}
