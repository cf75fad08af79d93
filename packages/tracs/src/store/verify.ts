import {
  type Connection,
  type Payer,
  select,
  selectPages,
  type Verification,
} from "@fundline/platform";
import { dollars } from "@fundline/shared";
import type { Receipt } from "../reports/receipt.ts";
import { follow, NOW, selectVersions, standing, type StoredVersion } from "./vouchers.ts";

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

  const unlike = await select<{
    voucher_id: string;
    stored: bigint;
    acknowledged: Receipt["vouchers"][number]["payable"] | null;
  }>(
    tx,
    `select * from (
       select voucher_id, coalesce(approved, requested) as stored, (
         select told->>'payable' from tracs.receipt r, json_array_elements(receipt->'vouchers') told
         where (r.submission_id, r.line) = (v.submission_id, v.line) and told->>'voucher_id' = v.voucher_id and told->>'action' = v.action limit 1) as acknowledged
       from tracs.version v) versions
     where stored is distinct from acknowledged::numeric * 100`,
  );
  yield {
    check: "each voucher against what its sender was told",
    differences: unlike.map(
      ({ voucher_id, stored, acknowledged }) =>
        `voucher ${voucher_id} is stored as ${dollars(stored)}, and was acknowledged as ${acknowledged ?? "nothing"}`,
    ),
  };

  const paidTwice: string[] = [];
  const replaced =
    "(select * from tracs.version old where exists (select from tracs.version where voucher_id = old.voucher_id and id > old.id))";
  for await (const versions of selectPages<StoredVersion>(tx, selectVersions(replaced), [NOW])) {
    const live = (await follow(tx, payer, versions)).filter(
      ({ payment }) => payment && payment.state !== "withdrawn" && payment.state !== "dropped",
    );
    paidTwice.push(
      ...live.map(({ voucher_id }) => `voucher ${voucher_id} was replaced while PAS had it`),
    );
  }
  yield { check: "no replaced voucher is in PAS", differences: paidTwice };
}
