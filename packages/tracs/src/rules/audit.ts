import { type Cents, dollars } from "@fundline/shared";
import { type ContractHistory, payeeOf, rowsBetween } from "../tables/contract-history.ts";
import { usurpation } from "./authority.ts";
import { acceptedAsOne, nearAmong } from "./same-bill.ts";
import { debtOf, recoveriesIn, totalOf } from "./set-off.ts";
import { chargeable, type FiledVersion, isWithPayer, vouchersIn } from "./voucher-file.ts";

// What the books can show of a voucher paid twice, paid wrongly or changed without right. A finding
// stands for good, so none rests on a mere likeness.

export interface AuditedVersion extends FiledVersion {
  /** What PAS was asked for. An early sending kept no amounts. */
  readonly asked?: {
    readonly program: string;
    readonly project: string;
    readonly amount?: Cents | undefined;
    readonly offset?: Cents | undefined;
  } | null;
}

const charge = (version: FiledVersion) => chargeable(version) - totalOf(version.setOffs);

const inPas = <Of extends FiledVersion>(versions: readonly Of[]) =>
  versions.filter(({ payment }) => isWithPayer(payment));

/** One version in PAS is no fault, even an earlier one: an accountant may pay it again while its correction waits. */
export function replacedInPas(versions: readonly FiledVersion[]): string[] {
  return vouchersIn(inPas(versions))
    .filter((voucher) => voucher.versions.length > 1)
    .map(({ latest }) => `voucher ${latest.voucher_id} was replaced while PAS had it`);
}

export function paidTwice(contracts: ContractHistory, versions: readonly FiledVersion[]): string[] {
  const live = inPas(versions);
  const near = nearAmong(contracts, live);
  return live.flatMap((version) =>
    near(version)
      .filter((other) => other.voucher_id < version.voucher_id)
      .filter((other) => acceptedAsOne(contracts, other, version))
      .map(
        (other) =>
          `voucher ${version.voucher_id} of contract ${version.contract} is the same bill for ${version.month} as voucher ${other.voucher_id} of contract ${other.contract}, and PAS has both`,
      ),
  );
}

export function paidOtherwise(
  contracts: ContractHistory,
  versions: readonly AuditedVersion[],
): string[] {
  return versions.flatMap((version) => {
    const fault = askedOtherwise(contracts, version) ?? settledOtherwise(version);
    const accepted = `${dollars(charge(version))} less ${dollars(version.offsets)}`;
    return fault ? `voucher ${version.voucher_id} was accepted for ${accepted}, and ${fault}` : [];
  });
}

function askedOtherwise(contracts: ContractHistory, version: AuditedVersion): string | undefined {
  if (!version.asked) return undefined;
  const { program, project, amount = charge(version), offset = version.offsets } = version.asked;
  if (amount !== charge(version) || offset !== version.offsets)
    return `PAS was asked for ${dollars(amount)} less ${dollars(offset)}`;
  const payee = payeeOf({ program, project });
  return wasNamed(contracts, version, payee)
    ? undefined
    : `was sent to project ${payee}, which its contract did not name`;
}

function wasNamed(contracts: ContractHistory, version: FiledVersion, payee: string): boolean {
  const rows = rowsBetween(contracts, version.contract, version.revision, contracts.revision);
  return rows.some((row) => payeeOf(row) === payee);
}

/** No fault in itself: it may be the table that is wrong. */
export function movedAway(contracts: ContractHistory, versions: readonly FiledVersion[]): string[] {
  return inPas(versions).flatMap((version) => {
    const payee = payeeOf(version.payment?.movedTo);
    return payee && !wasNamed(contracts, version, payee)
      ? `voucher ${version.voucher_id} was moved in PAS to project ${payee}, which its contract does not name`
      : [];
  });
}

/** PAS gives a reason where a reversal has made a payment smaller. Nothing excuses a larger one. */
function settledOtherwise(version: FiledVersion): string | undefined {
  if (version.payment?.state !== "paid") return undefined;
  const { paid = 0n, reason } = version.payment;
  const owed = charge(version) - version.offsets;
  return paid > owed || (paid < owed && !reason) ? `PAS paid ${dollars(paid)}` : undefined;
}

/** A replaced version is passed over: if PAS has that, it is because a person paid it again. */
export function setOffBeyondDebt(all: readonly FiledVersion[]): string[] {
  const standing = new Map(vouchersIn(all).map(({ latest }) => [latest.voucher_id, latest]));
  return [...recoveriesIn([...standing.values()])].flatMap(([id, by]) => {
    const voucher = standing.get(id);
    const debt = voucher ? debtOf(voucher) : 0n;
    return totalOf(by) > debt
      ? `voucher ${id} owed ${dollars(debt)}, and ${dollars(totalOf(by))} was set off for it`
      : [];
  });
}

/** A correction that was put right before it was paid did no harm, and is passed over. */
export function changedWithoutRight(all: readonly AuditedVersion[]): string[] {
  return vouchersIn(all).flatMap(({ versions: [original, ...changes], latest: last }) =>
    changes.flatMap((latest, at) => {
      const versions = [original, ...changes.slice(0, at + 1)] as const;
      const tookEffect = latest === last || isWithPayer(latest.payment);
      const fault = tookEffect && usurpation({ versions, latest });
      return fault ? `voucher ${latest.voucher_id} ${fault}` : [];
    }),
  );
}
