import { type Queryable, selectOne } from "@fundline/platform";
import type { Vacancies } from "../rules/vacancies.ts";

/** Two lists of one length: a document's key, and the project that it is for. */
export interface Documents {
  readonly projects: string[];
  readonly keys: string[];
}

/** A table that has an index on its project and this key. */
export interface DocumentIndex {
  readonly table: string;
  readonly key: string;
}

/**
 * Those of the documents that the table has, by one probe for each. It notes the vacancies that the
 * others lie in, so all that has been entered in the table must be written or stay loaded.
 */
export async function storedAmong(
  db: Queryable,
  { table, key }: DocumentIndex,
  { projects, keys }: Documents,
  vacancies?: Vacancies,
): Promise<Documents> {
  const stored: Documents = { projects: [], keys: [] };
  if (keys.length === 0) return stored;
  const { next } = await selectOne<{ next: (string | null)[] }>(
    db,
    `select to_json(array(
       select (select ${key} from ${table} where project = p and ${key} >= k order by ${key} limit 1)
       from rows from (json_array_elements_text($1), json_array_elements_text($2)) with ordinality given (p, k, n)
       order by n)) as next`,
    [JSON.stringify(projects), JSON.stringify(keys)],
  );
  for (const [at, before] of next.entries()) {
    const [project = "", after = ""] = [projects[at], keys[at]];
    if (before !== after) vacancies?.set(project, { after, before });
    else {
      stored.projects.push(project);
      stored.keys.push(after);
    }
  }
  return stored;
}
