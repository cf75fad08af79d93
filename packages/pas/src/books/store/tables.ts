import { loadTables, type Queryable } from "@fundline/platform";
import { AGENCY_TABLE } from "@fundline/shared";
import type { Standards } from "../../tables/standard-tacs.ts";
import { indexTables, tableDefinitions, type Tables } from "../../tables/tables.ts";

export async function readTables(
  db: Queryable,
  standards: Standards,
  asOfTurn?: number,
): Promise<Tables> {
  return indexTables(
    await loadTables(db, [...tableDefinitions(standards), AGENCY_TABLE], asOfTurn),
    standards,
  );
}
