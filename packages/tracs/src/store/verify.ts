import {
  type Connection,
  type Payer,
  select,
  selectPages,
  type Verification,
} from "@fundline/platform";
import { dollars } from "@fundline/shared";
import {
  follow,
  isWithPayer,
  NOW,
  selectVersions,
  standing,
  type StoredVersion,
} from "./vouchers.ts";

type Figures = [payable: string, withheld: string, contract: string, month: string] | null;

function describe(figures: Figures): string {
  if (!figures) return "nothing";
  const [payable, withheld, contract, month] = figures;
  return `${dollars(BigInt(payable))} less ${dollars(BigInt(withheld))} on contract ${contract} for ${month}`;
}

export async function* verify(tx: Connection, payer: Payer): AsyncIterable<Verification> {
  const doubled = await select<{ contract: string; month: string }>(
    tx,
    `select contract, month from ${standing()} v group by 1, 2 having count(*) > 1`,
    [NOW],
  );
  yield {
    check: "one voucher for each contract and month",
    differences: doubled.map(
      ({ contract, month }) => `contract ${contract} has several for ${month}`,
    ),
  };

  const unlike = await select<{ voucher_id: string; stored: Figures; told: Figures }>(
    tx,
    `select voucher_id, stored, told from (
       select submission_id, line, voucher_id::text collate "default", action,
              array[coalesce(approved, requested)::text, (offsets + from_reserves)::text, contract, month] collate "default" as stored
       from tracs.version) versions
     full join (
       select submission_id, line, voucher_id, action,
              array[round(payable * 100)::text, round(withheld * 100)::text, contract, month] as told
       from tracs.receipt, json_to_recordset(receipt->'vouchers')
         v (voucher_id text, action text, contract text, month text, payable numeric, withheld numeric)
     ) receipts using (submission_id, line, voucher_id, action)
     where stored is distinct from told order by 1`,
  );
  yield {
    check: "each voucher against what its sender was told",
    differences: unlike.map(
      ({ voucher_id, stored, told }) =>
        `voucher ${voucher_id} is stored as ${describe(stored)}, and was acknowledged as ${describe(told)}`,
    ),
  };

  const paidTwice: string[] = [];
  const replaced =
    "(select * from tracs.version old where exists (select from tracs.version where voucher_id = old.voucher_id and id > old.id))";
  for await (const versions of selectPages<StoredVersion>(tx, selectVersions(replaced), [NOW])) {
    const live = (await follow(tx, payer, versions)).filter(({ payment }) => isWithPayer(payment));
    paidTwice.push(
      ...live.map(({ voucher_id }) => `voucher ${voucher_id} was replaced while PAS had it`),
    );
  }
  yield { check: "no replaced voucher is in PAS", differences: paidTwice };
}
