import { type Cents, greater, lesser, sum } from "@fundline/shared";
import type { Check } from "../../books/rules/contract.ts";
import { balance, type ControlRecord, type Place, recordKey } from "../../books/rules/records.ts";
import { NOTHING, shortfall } from "../../books/rules/rule.ts";
import { inHand } from "../../funding/rules/control-levels.ts";
import { homeFund, homeKey, type PaymentBooks } from "./register.ts";

// The disbursements say what the books charge. Cash is a ceiling of its own, since a reversal lowers
// the disbursements and brings nothing back.

/** What a fund has left at Treasury once everything that is due has gone. It can be negative. */
export function cashToSpare({ payments, records }: PaymentBooks, fund: ControlRecord): Cents {
  let spare = inHand(fund.balances) - balance(fund, "disbursed");
  for (const [key, cash] of payments.overpaidCash)
    if (homeFund(records, key) === fund.key) spare -= cash;
  return spare;
}

/** By project record, with a merged project's under its M account. */
export function overpaidProjects({ payments, records }: PaymentBooks): Map<string, Cents> {
  const projects = new Map<string, Cents>();
  for (const { place, own } of payments.overpaid.values()) {
    const key = homeKey(records, place);
    projects.set(key, (projects.get(key) ?? 0n) + own);
  }
  return projects;
}

/** The same for one project. */
export function overpaidOn({ payments, records }: PaymentBooks, place: Place): Cents {
  const home = homeFund(records, place.fund);
  const funds = [...payments.overpaidCash.keys()].filter(
    (fund) => homeFund(records, fund) === home,
  );
  return sum(funds.map((fund) => payments.overpaid.get(recordKey({ ...place, fund }))?.own ?? 0n));
}

/** Cash that has gone cannot be withdrawn or transferred, though a reversal has put it back on the books. */
export const checkCash: Check = (_t, { record, movement }, books) => {
  if (record.depth > 0) return NOTHING;
  const lowered = -inHand(movement);
  if (lowered <= 0n) return NOTHING;
  const spare = cashToSpare(books, record);
  const onBooks = inHand(record.balances) - balance(record, "disbursed");
  return lowered > spare && spare < onBooks ? [shortfall("CASH-GONE", lowered, spare)] : NOTHING;
};

/**
 * What the books have charged and Treasury is still to be asked for, by fund and region. What only
 * makes up for a project's overpayment is left out: the ledger's cash has it already.
 */
export function stillToGo(
  books: PaymentBooks,
  due: Iterable<{ readonly place: Place; readonly net: Cents }>,
): { fund: string; region: string; amount: Cents }[] {
  const overpaid = overpaidProjects(books);
  const totals = new Map<string, { fund: string; region: string; amount: Cents }>();
  for (const { place, net } of due) {
    const project = homeKey(books.records, place);
    const setOff = greater(lesser(overpaid.get(project) ?? 0n, net), 0n);
    if (setOff > 0n) overpaid.set(project, (overpaid.get(project) ?? 0n) - setOff);
    const { fund, region } = place;
    const total = totals.get(fund + region) ?? { fund, region, amount: 0n };
    totals.set(fund + region, total);
    total.amount += net - setOff;
  }
  return [...totals.values()];
}
