import { type Queryable, select } from "../database.ts";
import { listReceipts, readReceipt, voidReceipt } from "./receipts.ts";

// Books that were restored know nothing of the payment files that left after their backup.

export interface LostFile<Item = object> {
  readonly path: string;
  readonly items: readonly Item[];
  /** Only a person's word in a later turn can have been given in the knowledge of it. */
  readonly noticedTurn: number;
}

export const LAST_TURN = "(select coalesce(max(turn), 0) from pipeline.submission)";

/** A file that the books have since made again, byte for byte, is no longer lost. */
const LOST = `(
  select * from pipeline.lost_file l
  where not exists (select from pipeline.output where permanent and sha256 = l.sha256)) lost`;

async function unknownReceipts(db: Queryable, outbox: string, orNoticed: boolean) {
  const rows = await select<{ sha256: string }>(
    db,
    `select unnest($1::text[]) as sha256
     except select sha256 from pipeline.output where permanent
     except select sha256 from pipeline.lost_file where not $2`,
    [await listReceipts(outbox), orNoticed],
  );
  return rows.map(({ sha256 }) => sha256);
}

export async function noticeLostFiles(db: Queryable, outbox: string): Promise<void> {
  for (const sha256 of await unknownReceipts(db, outbox, false)) {
    const receipt = await readReceipt(outbox, sha256);
    if (!receipt) continue;
    await db.query(
      `insert into pipeline.lost_file values ($1, $2, $3, ${LAST_TURN}) on conflict do nothing`,
      [sha256, receipt.path, JSON.stringify(receipt.items)],
    );
  }
}

export function lostFiles<Item>(db: Queryable): Promise<LostFile<Item>[]> {
  return select(db, `select path, items, noticed_turn as "noticedTurn" from ${LOST} order by path`);
}

export async function newlyLostPaths(db: Queryable): Promise<string[]> {
  const sql = `select path from ${LOST} where noticed_at > now() - interval '30 days' order by path`;
  return (await select<{ path: string }>(db, sql)).map(({ path }) => path);
}

/** A person has said that whatever the books show as unpaid is to be paid. */
export async function forgetLostFiles(db: Queryable, outbox: string | undefined): Promise<void> {
  if (outbox)
    for (const sha256 of await unknownReceipts(db, outbox, true)) await voidReceipt(outbox, sha256);
  await db.query("delete from pipeline.lost_file; update pipeline.outbox set doubted_through = 0");
}
