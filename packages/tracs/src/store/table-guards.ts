import { type Queryable, select } from "@fundline/platform";
import type { TableChange, TableProblem, TableRows } from "@fundline/shared";
import { secondRows } from "../tables/contracts.ts";

export async function vetTableChanges(
  db: Queryable,
  table: string,
  changes: readonly TableChange[],
  tables: TableRows,
): Promise<TableProblem[]> {
  const used = await select<{ contract: string }>(
    db,
    "select distinct contract from tracs.version where contract = any($1)",
    [changes.map(({ key }) => key)],
  );
  return changes
    .filter(({ key, after }) => !after && used.some(({ contract }) => contract === key))
    .map(({ line, key }) => ({ line, problem: `${key} has vouchers, and cannot be deleted` }))
    .concat(secondRows(changes, tables[table] ?? []));
}
