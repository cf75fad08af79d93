import { type Cents, magnitude, type Month } from "@fundline/shared";
import { EXEMPT, EXPIRED_AUTHORITY, TRANSFERS } from "../../tables/accounts.ts";
import { hasExpired } from "../../tables/appropriations.ts";
import type { Tables } from "../../tables/tables.ts";
import type { LedgerEvent, Posting } from "./contract.ts";

/** A negative amount swaps the sides. */
export function posting(debit: string, credit: string, amount: Cents): Posting {
  return amount < 0n
    ? { debit: credit, credit: debit, amount: magnitude(amount) }
    : { debit, credit, amount };
}

/** The postings that the TAC table gives for these events in a fund. */
export function postingsFor(
  events: readonly LedgerEvent[],
  tables: Tables,
  fundKey: string,
  month: Month,
): Posting[] {
  const fund = tables.funds.get(fundKey);
  const expired = fund !== undefined && hasExpired(fund, month);
  const standIn = (account: string, isOldBalance: boolean) => {
    if (isOldBalance && account === TRANSFERS.current) return TRANSFERS.earlier;
    if (expired)
      return tables.accounts.get(account)?.role === "unobligated" ? EXPIRED_AUTHORITY : account;
    return fund?.exempt && EXEMPT.replaces.has(account) ? EXEMPT.account : account;
  };

  const postings: Posting[] = [];
  for (const { tac, postingCase, amount, isOldBalance = false } of events) {
    if (amount === 0n) continue;
    for (const pair of tac.postings.get(postingCase) ?? []) {
      const debit = standIn(pair.debit, isOldBalance);
      const credit = standIn(pair.credit, isOldBalance);
      if (debit !== credit) postings.push(posting(debit, credit, amount));
    }
  }
  return postings;
}
