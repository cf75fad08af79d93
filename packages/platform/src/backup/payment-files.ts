import { UserError } from "@fundline/shared";
import { type Queryable, select } from "../database.ts";

/** A payment file that has left or, if it was only staged, may have. */
export interface Delivery {
  readonly path: string;
  readonly sha256: string;
  readonly at: string | null;
  readonly staged: object | null;
}

export function deliveries(db: Queryable): Promise<Delivery[]> {
  return select<Delivery>(
    db,
    `select path, sha256, delivered_at::text as at, staged from pipeline.output
     where permanent and (delivered_at is not null or staged is not null) order by id`,
  );
}

export async function undeliveredPaymentFiles(db: Queryable): Promise<string[]> {
  const sql =
    "select path from pipeline.output where permanent and delivered_at is null order by id";
  return (await select<{ path: string }>(db, sql)).map(({ path }) => path);
}

/** What the replaced books delivered stays delivered. Books that never heard of it would not show it as paid. */
export async function carryDeliveries(
  tx: Queryable,
  delivered: readonly Delivery[],
  mayForget: boolean,
): Promise<void> {
  const marked = await select<{ sha256: string }>(
    tx,
    `update pipeline.output o set delivered_at = coalesce(delivered_at, d.at), staged = coalesce(d.staged, o.staged), problem = null
     from json_to_recordset($1) d (sha256 text, at timestamptz, staged json)
     where permanent and o.sha256 = d.sha256 returning o.sha256`,
    [JSON.stringify(delivered)],
  );
  const known = new Set(marked.map(({ sha256 }) => sha256));
  const unknown = delivered.filter(({ sha256 }) => !known.has(sha256));
  if (unknown.length === 0 || mayForget) return;
  const paths = unknown.slice(0, 3).map(({ path }) => path);
  const more = unknown.length > 3 ? ` and ${unknown.length - 3} more` : "";
  throw new UserError(
    `These books ${unknown.every(({ at }) => at) ? "" : "may have "}delivered ${paths.join(", ")}${more}, which the backup does not have. ` +
      "Use a later backup, or add --hold-payments to have those payments wait for a person, or --forget-payments to have them made again.",
  );
}
