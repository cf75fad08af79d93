import { type Connection, select, type Verification } from "@fundline/platform";

export async function* verifyBatches(tx: Connection): AsyncIterable<Verification> {
  const rows = await select<{ number: string; file: string; waiting: number; found: number }>(
    tx,
    `select number, file, waiting, coalesce(found, 0)::integer as found from pas.batch left join (
       select submission_id, ordinal, count(*) as found from pas.recycle where until_turn is null group by 1, 2
     ) r using (submission_id, ordinal) where waiting <> coalesce(found, 0)`,
  );
  const differences = rows.map(
    ({ number, file, waiting, found }) =>
      `batch ${number} of ${file} should have ${waiting} waiting, and the recycle file has ${found}`,
  );
  yield { check: "each batch's count of waiting transactions", differences };
}
