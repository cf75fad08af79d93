import { type Queryable, select } from "@fundline/platform";
import type { TableChange, TableProblem } from "@fundline/shared";

export async function vetTableChanges(
  db: Queryable,
  _table: string,
  changes: readonly TableChange[],
): Promise<TableProblem[]> {
  const deleted = changes.filter(({ after }) => !after);
  const used = await select<{ code: string }>(
    db,
    "select distinct fields->>'closing_code' as code from ccrs.master where fields->>'closing_code' = any($1)",
    [deleted.map(({ key }) => key)],
  );
  return deleted
    .filter(({ key }) => used.some(({ code }) => code === key))
    .map(({ line, key }) => ({
      line,
      problem: `cases were closed with ${key}, so it cannot be deleted`,
    }));
}
