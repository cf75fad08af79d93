import { AGENCY_TABLE, type TableDefinition, type TableRows } from "@fundline/shared";
import { loadTables, type Queryable } from "@fundline/platform";
import type { Standards } from "../../tables/standard-tacs.ts";
import { indexTables, tableDefinitions, type Tables } from "../../tables/tables.ts";

interface Indexed {
  readonly definitions: readonly TableDefinition[];
  readonly rows: TableRows;
  readonly tables: Tables;
}

const lastIndexed = new WeakMap<Standards, Indexed>();

/** While no table has changed, this costs one small query however large they are. */
export async function readTables(
  db: Queryable,
  standards: Standards,
  asOfTurn?: number,
): Promise<Tables> {
  const last = lastIndexed.get(standards);
  const definitions = last?.definitions ?? [...tableDefinitions(standards), AGENCY_TABLE];
  const rows = await loadTables(db, definitions, asOfTurn);
  if (last && definitions.every(({ name }) => rows[name] === last.rows[name])) return last.tables;
  const tables = indexTables(rows, standards);
  lastIndexed.set(standards, { definitions, rows, tables });
  return tables;
}
