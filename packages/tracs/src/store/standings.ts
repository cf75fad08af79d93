import type { Connection, Payer } from "@fundline/platform";
import type { Day } from "@fundline/shared";
import { leftBehind, planPayments, statusOf } from "../rules/payment.ts";
import { inWords, totalOf } from "../rules/set-off.ts";
import { isUnsent } from "../rules/voucher-file.ts";
import type { ContractHistory } from "../tables/contract-history.ts";
import { follow, readAround, type StoredVersion } from "./vouchers.ts";

/** Where each of these vouchers stands, now or by the date `asOf`. */
export async function standingsOf<Stored extends StoredVersion>(
  tx: Connection,
  payer: Payer,
  contracts: ContractHistory,
  versions: readonly Stored[],
  { asOf, today }: { asOf?: Day | undefined; today?: Day | undefined },
) {
  const vouchers = await follow(tx, payer, versions, asOf);
  const unsent = vouchers.filter(({ payment }) => isUnsent(payment));
  const around = await readAround(tx, payer, contracts, unsent, asOf);
  const plan = planPayments({ contracts, versions: around }, asOf ?? today);
  return vouchers.map((voucher) => {
    const { sending, payment } = voucher;
    const prospect = plan.get(voucher.voucher_id);
    const { status, reason } = statusOf(payment, prospect);
    const payee = payment?.movedTo ?? sending;
    const setOffs = isUnsent(payment) ? undefined : voucher.setOffs;
    const reasons = [
      reason,
      payee && leftBehind(contracts.rows.get(voucher.contract), payee, payment),
      ...inWords("was taken off for what was owed on", setOffs),
    ];
    return {
      voucher,
      status,
      reason: reasons.filter(Boolean).join("; ") || undefined,
      payee,
      owed: prospect?.owed ?? 0n,
      setOff: totalOf(setOffs),
    };
  });
}
