import { type Cents, dollars, runningSummary, sum } from "@fundline/shared";
import type { Books, Check, Rule, Precedent } from "../../books/rules/contract.ts";
import { above, balance, recordAt } from "../../books/rules/records.ts";
import { event, NOTHING, placeOf, propose, refuse } from "../../books/rules/rule.ts";
import type { Code, Finding } from "../../cards/findings.ts";
import { type Account, setOf } from "../../tables/accounts.ts";
import type { Fund } from "../../tables/appropriations.ts";
import { USUAL } from "../../tables/tacs.ts";

const DEBIT = "1";

/** A direct entry: one debit and one credit, with no effect on funds control. */
const enterDirectly: Rule = (t, books) => {
  const { records, tables } = books;
  const {
    account = "",
    account_2 = "",
    debit_credit,
    debit_credit_2,
    amount_2 = 0n,
    region = "",
  } = t.values;
  const [first, second] = [tables.accounts.get(account), tables.accounts.get(account_2)];
  if (!first || !second) return refuse(missingAccount(first ? account_2 : account));
  if (debit_credit === debit_credit_2)
    return refuse({
      code: "103",
      field: "debit_credit_2",
      detail: "it needs one debit and one credit",
    });
  if (t.amount !== amount_2)
    return refuse({
      code: "103",
      field: "amount_2",
      detail: `${dollars(t.amount)} against ${dollars(amount_2)}`,
    });
  const [debit, credit] = debit_credit === DEBIT ? [first, second] : [second, first];
  const beyond = t.amount - enteredBefore(books, t.fund, credit, debit);
  const collected = balance(above(recordAt(records, placeOf(t)), "fund"), "collected");
  const untied = whyUntied(debit, credit) ?? whyNoRefund(debit, credit, beyond, collected);
  if (untied && beyond > 0n) return refuse({ code: "247", field: "account_2", detail: untied });

  const central =
    region === "" ? undefined : [debit, credit].find(({ departmental }) => departmental);
  const pair = {
    ...t.tac,
    postings: new Map([[USUAL, [{ debit: debit.account, credit: credit.account }]]]),
  };
  return propose(
    {
      record: recordAt(records, placeOf(t)),
      region: central ? "" : region,
      entries: [{ tac: t.tac.code, amount: t.amount }],
      movement: {},
      events: [event(pair, t.amount)],
    },
    central
      ? [
          {
            code: "074",
            field: "region",
            detail: `account ${central.account} is kept for the department as a whole`,
          },
        ]
      : [],
  );
};

/** Every role is tied to funds control, so only its own TACs may change its total. */
function whyUntied(debit: Account, credit: Account): string | undefined {
  if (debit === credit) return "both sides are one account";
  if (setOf(debit) !== setOf(credit))
    return `${debit.account} is ${setOf(debit)} and ${credit.account} is ${setOf(credit)}`;
  return debit.role === credit.role
    ? undefined
    : `it would change the total of ${debit.role ?? credit.role} balances, and break a tie point`;
}

/** An entry between outlays and refunds moves both, so it can only reclassify what was collected. */
function whyNoRefund(debit: Account, credit: Account, amount: Cents, collected: Cents) {
  return debit.role === "paid" && debit.normal !== credit.normal && amount > collected
    ? `it would change outlays and refunds by ${dollars(amount)} in all, and the fund has collected ${dollars(collected)}`
    : undefined;
}

/** By fund, and then by the accounts debited and credited. */
const enteredByFund = runningSummary(
  () => new Map<string, Map<string, Cents>>(),
  (funds, { place, postings }: Precedent) => {
    const pairs = funds.get(place.fund) ?? new Map<string, Cents>();
    funds.set(place.fund, pairs);
    for (const { debit, credit, amount } of postings)
      pairs.set(`${debit}/${credit}`, (pairs.get(`${debit}/${credit}`) ?? 0n) + amount);
  },
);

/** What direct entries have left on a pair of accounts. Stored books may hold some that broke a tie point, and can reverse them. */
function enteredBefore(
  { precedents, records }: Books,
  fund: Fund,
  debit: Account,
  credit: Account,
): Cents {
  const isOwn = (key: string) =>
    key === fund.key || records.get(key)?.facts.mergedInto === fund.key;
  const own = [...enteredByFund(precedents.get("") ?? [])].filter(([key]) => isOwn(key));
  const total = (from: Account, to: Account) =>
    sum(own.map(([, pairs]) => pairs.get(`${from.account}/${to.account}`) ?? 0n));
  return total(debit, credit) - total(credit, debit);
}

export const ledgerRules = { "enter-directly": enterDirectly };

const MISSING_CODES: Readonly<Record<string, Code>> = { "385100": "245", "385000": "246" };

function missingAccount(account: string): Finding {
  return {
    code: MISSING_CODES[account] ?? "NO-ACCOUNT",
    field: "account",
    detail: `${account} is not in the accounts table`,
  };
}

/** An account that nothing has posted to may have been deleted, though a TAC still names it. */
export const checkAccounts: Check = (_, { events }, { tables: { missingAccounts } }) =>
  missingAccounts.size === 0
    ? NOTHING
    : events.flatMap(({ tac, amount }) =>
        (amount === 0n ? [] : (missingAccounts.get(tac.code) ?? [])).map(missingAccount),
      );
