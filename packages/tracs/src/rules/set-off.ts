import { type Cents, dollars, greater, groupBy, lesser, sum } from "@fundline/shared";
import {
  type FiledVersion,
  isUnsent,
  isWithPayer,
  payable,
  type Payment,
  type SetOffs,
  type Version,
  vouchersIn,
} from "./voucher-file.ts";

// A voucher with a negative total is a debt of its owner's, which later vouchers may be paid less for.

export function debtOf(version: Version): Cents {
  return version.action === "deletion" ? 0n : greater(-payable(version), 0n);
}

export function totalOf(setOffs: SetOffs = {}): Cents {
  return sum(Object.values(setOffs));
}

/** The payment of a voucher that debts took all of, for which PAS is never asked. */
export const WHOLLY_SET_OFF: Payment = { state: "paid", posted: 0n, paid: 0n };

/**
 * By a negative voucher's ID, what each later voucher has recovered of it. One that was withdrawn or
 * returned can still be paid as it was sent, so its set-off holds until it is corrected or deleted.
 */
export function recoveriesIn(all: readonly FiledVersion[]): Map<string, SetOffs> {
  const recoveries = new Map<string, Record<string, Cents>>();
  for (const { versions, latest } of vouchersIn(all)) {
    for (const version of versions) {
      const { voucher_id, payment, setOffs = {} } = version;
      if (version === latest ? isUnsent(payment) : !isWithPayer(payment)) continue;
      for (const [debt, amount] of Object.entries(setOffs)) {
        const by = recoveries.get(debt) ?? {};
        recoveries.set(debt, { ...by, [voucher_id]: (by[voucher_id] ?? 0n) + amount });
      }
    }
  }
  return recoveries;
}

export interface Balance {
  readonly version: Version;
  readonly amount: Cents;
}

/**
 * By voucher ID, what comes off each voucher that is due, of the `amount` that it would send in cash.
 * A debt goes against later months of its own contract. Both sides are taken earliest month first.
 */
export function setOff(debts: readonly Balance[], due: readonly Balance[]): Map<string, SetOffs> {
  const byMonth = (balances: readonly Balance[]) =>
    balances.toSorted((a, b) => a.version.month.localeCompare(b.version.month));
  const open = groupBy(
    byMonth(debts).map(({ version, amount }) => ({ version, amount })),
    ({ version }) => version.contract,
  );
  const taken = new Map<string, SetOffs>();
  for (const { version, amount } of byMonth(due)) {
    let left = amount;
    for (const debt of open.get(version.contract) ?? []) {
      const part = debt.version.month < version.month ? lesser(left, debt.amount) : 0n;
      if (part <= 0n) continue;
      left -= part;
      debt.amount -= part;
      const { voucher_id } = version;
      taken.set(voucher_id, { ...taken.get(voucher_id), [debt.version.voucher_id]: part });
    }
  }
  return taken;
}

/** A phrase for each part, such as `$575.00 was set against voucher 0000000002`. */
export function inWords(verb: string, setOffs: SetOffs = {}): string[] {
  return Object.entries(setOffs).map(([id, amount]) => `${dollars(amount)} ${verb} voucher ${id}`);
}
