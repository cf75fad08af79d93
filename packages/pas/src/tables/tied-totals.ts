import { type Account, accounts, type Role, toAccount } from "./accounts.ts";
import type { AccountPair, Tac } from "./tacs.ts";

// The tie points hold only while postings move these totals as the standard ones do.

type Totals = Readonly<Record<string, readonly Role[]>>;

const TIED_AT_CLOSING: Totals = {
  "unpaid obligations": ["unpaid"],
  receivables: ["receivable"],
  "cash against unobligated and unpaid balances": ["cash", "unobligated", "unpaid", "anticipated"],
  "anticipated resources": ["anticipated"],
  "resources less outlays": ["resource", "paid"],
};

/** Only year-end sets a year's outlays off against its resources. */
const TIED: Totals = { ...TIED_AT_CLOSING, outlays: ["paid"] };

type Chart = ReadonlyMap<string, Account>;

const STANDARD_CHART: Chart = new Map(
  accounts.defaults?.map(toAccount).map((account) => [account.account, account]),
);

/** An account that was deleted counts as its standard self; nothing can post to it meanwhile. */
function movement(pairs: readonly AccountPair[], roles: readonly Role[], chart: Chart): number {
  const counts = (number: string) =>
    Number(roles.some((role) => role === (chart.get(number) ?? STANDARD_CHART.get(number))?.role));
  return pairs.reduce((net, { debit, credit }) => net + counts(debit) - counts(credit), 0);
}

function untied(
  pairs: readonly AccountPair[],
  standard: readonly AccountPair[],
  chart: Chart,
  totals = TIED,
): string | undefined {
  return Object.entries(totals).find(
    ([, roles]) => movement(pairs, roles, chart) !== movement(standard, roles, STANDARD_CHART),
  )?.[0];
}

export function whyPostingsUntie(tac: Tac, chart: Chart): string | undefined {
  const standard = tac.standardPostings;
  for (const [name, pairs] of tac.postings) {
    const total = untied(pairs, standard.get(name) ?? [], chart);
    if (total) return `the postings of TAC ${tac.code} would break the tie point for ${total}`;
  }
  return undefined;
}

export function whyClosingUnties({ account, closesTo }: Account, chart: Chart): string | undefined {
  const total =
    closesTo && untied([{ debit: account, credit: closesTo }], [], chart, TIED_AT_CLOSING);
  return total && `closing ${account} to ${closesTo} would break the tie point for ${total}`;
}
