import { type Connection, type LeftPayment, type Payer, select } from "@fundline/platform";
import { dollars } from "@fundline/shared";
import { follow, NOW, selectVersions, type StoredVersion } from "./vouchers.ts";

/** The vouchers of these submissions that have been paid, each at its header's line. */
export async function paidFrom(
  tx: Connection,
  payer: Payer,
  submissions: readonly number[],
): Promise<LeftPayment[]> {
  const versions = await select<StoredVersion & { line: number }>(
    tx,
    `${selectVersions("tracs.version")} where v.submission_id = any($2) order by v.line`,
    [NOW, submissions],
  );
  return (await follow(tx, payer, versions)).flatMap(({ line, voucher_id, payment }) =>
    payment?.schedule
      ? {
          line,
          what: `${dollars(payment.paid ?? 0n)} for voucher ${voucher_id} on schedule ${payment.schedule}`,
        }
      : [],
  );
}
