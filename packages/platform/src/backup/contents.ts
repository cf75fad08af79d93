import { type Queryable, select, selectOne } from "../database.ts";
import { type Migrations, type MigrationStep, stepsOf } from "../migrate.ts";
import type { Sequence, Table } from "./manifest.ts";

/** What belongs to the place where the books are kept, and stays there through a restore. */
export const NOT_BOOKS = [
  "pipeline.inbox",
  "pipeline.installation",
  "pipeline.worker",
  "pipeline.fault",
];

/** Our schemas are those that the migrations create. Whatever else shares the database is left alone. */
export async function readDesign(
  sets: readonly Migrations[],
): Promise<{ steps: MigrationStep[]; schemas: string[] }> {
  const steps = (await Promise.all(sets.map(stepsOf))).flat();
  const schemas = steps.flatMap(({ sql }) =>
    [...sql.matchAll(/^\s*create schema (?:if not exists )?(\w+)/gim)].map(([, name = ""]) =>
      name.toLowerCase(),
    ),
  );
  return { steps, schemas };
}

const RELATIONS = `
  select format('%I.%I', nspname, relname) as name, array(
    select quote_ident(attname) from pg_attribute
    where attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = '' order by attnum) as columns
  from pg_class c join pg_namespace n on n.oid = relnamespace
  where nspname = any($1) and relkind = $2 order by c.oid`;

export function tablesIn(db: Queryable, schemas: readonly string[]): Promise<Table[]> {
  return select<Table>(db, RELATIONS, [schemas, "r"]);
}

/** A sequence is outside any snapshot. Read after one, it is past every number that the snapshot holds. */
export async function sequencesIn(db: Queryable, schemas: readonly string[]): Promise<Sequence[]> {
  const sequences: Sequence[] = [];
  for (const { name } of await select<Table>(db, RELATIONS, [schemas, "S"])) {
    const sql = `select $1::text as name, last_value::text as value, is_called as called from ${name}`;
    sequences.push(await selectOne<Sequence>(db, sql, [name]));
  }
  return sequences;
}

/** Books that nobody has put anything in, though workers may have run their routines over them. */
export async function areEmpty(db: Queryable): Promise<boolean> {
  const used = await select(
    db,
    `select from pipeline.submission s where not exists (select from pipeline.run where cycle_id = s.cycle_id)
     union all select from access.account limit 1`,
  );
  return used.length === 0;
}
