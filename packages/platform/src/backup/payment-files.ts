import { UserError } from "@fundline/shared";
import { type Queryable, select } from "../database.ts";

export interface Delivery {
  readonly path: string;
  readonly sha256: string;
  readonly at: string;
}

export function deliveredPaymentFiles(db: Queryable): Promise<Delivery[]> {
  return select<Delivery>(
    db,
    "select path, sha256, delivered_at::text as at from pipeline.output where permanent and delivered_at is not null order by id",
  );
}

export async function undeliveredPaymentFiles(db: Queryable): Promise<string[]> {
  const sql =
    "select path from pipeline.output where permanent and delivered_at is null order by id";
  return (await select<{ path: string }>(db, sql)).map(({ path }) => path);
}

/** What the replaced books delivered stays delivered. Books that never heard of it would pay it again. */
export async function carryDeliveries(
  tx: Queryable,
  deliveries: readonly Delivery[],
  mayForget: boolean,
): Promise<void> {
  const marked = await select<{ path: string }>(
    tx,
    `update pipeline.output o set delivered_at = coalesce(delivered_at, d.at), problem = null
     from json_to_recordset($1) d (path text, sha256 text, at timestamptz)
     where (o.path, o.sha256) = (d.path, d.sha256) returning o.path`,
    [JSON.stringify(deliveries)],
  );
  const known = new Set(marked.map(({ path }) => path));
  const unknown = deliveries.map(({ path }) => path).filter((path) => !known.has(path));
  if (unknown.length === 0 || mayForget) return;
  const more = unknown.length > 3 ? ` and ${unknown.length - 3} more` : "";
  throw new UserError(
    `These books delivered ${unknown.slice(0, 3).join(", ")}${more}, which the backup does not have, ` +
      "so those payments could be made again. Use a later backup, or add --forget-payments.",
  );
}
