import { addDays, type Cents, greater } from "@fundline/shared";
import { standardTac } from "../../books/rules/books.ts";
import type { Books, LedgerEvent } from "../../books/rules/contract.ts";
import { balance, type ControlRecord, recordAt } from "../../books/rules/records.ts";
import {
  effectiveDate,
  event,
  isReversal,
  plainEffect,
  propose,
  refuse,
  shortfall,
  signed,
} from "../../books/rules/rule.ts";
import { onAnyProject } from "../../projects/rules/projects.ts";
import { outstanding } from "../../receivables/rules/receivables.ts";
import { MISCELLANEOUS_RECEIPTS } from "../../tables/appropriations.ts";

// 31 U.S.C. 1552(b): what is owed on a cancelled fund's project is owed to Treasury's general fund.
// The project keeps its number there, with bills and collections and no other balance.

export function debtOf({ records }: Books, { place }: ControlRecord): ControlRecord {
  return recordAt(records, { ...place, fund: MISCELLANEOUS_RECEIPTS });
}

export function owedToTreasury(books: Books, amount: Cents): LedgerEvent {
  return event(standardTac(books, "995"), amount, "owed");
}

/** Takes the place of the receivable rules. Money that comes with no bill is billed as it is collected. */
export const toMiscellaneousReceipts = onAnyProject((t, project, books) => {
  const debt = debtOf(books, project);
  const [owed, collects] = [outstanding(debt), t.tac.rule.startsWith("collect")];
  const reversible = collects ? balance(debt, "collected") : owed;
  if (isReversal(t) && t.amount > reversible)
    return refuse(shortfall(collects ? "251" : "249", t.amount, reversible));

  const collected = collects ? signed(t) : 0n;
  const billed = collects ? greater(collected - owed, 0n) : signed(t);
  const movement = { ...(billed !== 0n && { billed }), ...(collects && { collected }) };
  const billedOn = effectiveDate(t);
  const dates = { billedOn, dueOn: addDays(billedOn, t.program.daysToPay) };
  const effect = plainEffect(t, debt, movement, owed === 0n ? dates : undefined);
  const events = [
    owedToTreasury(books, billed),
    event(standardTac(books, "995"), collected, "collected"),
  ];
  const detail = `fund ${t.fund.name} was cancelled`;
  return propose({ ...effect, events }, [{ code: "TO-TREASURY", detail }]);
});
