import { monthOf } from "@fundline/shared";
import { namesIn } from "../../books/rules/balances.ts";
import type { Books, Check, Financial, Proposal } from "../../books/rules/contract.ts";
import { isSystemPaid, NOTHING, refuse } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { inHand } from "../../funding/rules/control-levels.ts";
import { usesFund } from "../../funding/rules/obligations.ts";
import { closingDate, type Fund, hasClosed } from "../../tables/appropriations.ts";
import { toMiscellaneousReceipts } from "./receipts.ts";

// What may still be entered against a fund once its closing date has passed.

const isCancelled = ({ key }: Fund, { records }: Books) =>
  records.get(key)?.facts.cancelledAfter !== undefined;

function closed(fund: Fund, advice = ""): Finding {
  const detail = `fund ${fund.name} closed on ${closingDate(fund)}${advice}`;
  return { code: "FUND-CLOSED", field: "year", detail };
}

/** These change nothing that was cancelled. */
const STILL_TAKEN: ReadonlySet<string> = new Set([
  "charge-late-bill",
  "close-out",
  "describe",
  "note-difference",
]);

/** A cancelled fund's projects have been purged, and a refusal for that would not say what to do. */
export function ofCancelledFund(t: Financial, books: Books): Proposal | undefined {
  const { fund, tac } = t;
  if (fund.fiscalYear === undefined || !isCancelled(fund, books) || STILL_TAKEN.has(tac.rule))
    return undefined;
  if (tac.format === "8") return toMiscellaneousReceipts(t, books);
  const isReturn = tac.rule === "return-check";
  return refuse(closed(fund, isReturn ? "; enter the returned check as a refund (411)" : ""));
}

/** Until September's close cancels it, a fund that is past its closing date can only be wound down. */
export const checkClosed: Check = (t, { record, movement }, books) => {
  const { tables, today, openMonth } = books;
  const fund = record.place.fund === t.fund.key ? t.fund : tables.funds.get(record.place.fund);
  if (fund?.fiscalYear === undefined) return NOTHING;
  if (!hasClosed(fund, openMonth)) {
    // September may still be open in October, but only for what left in September.
    const isToBeSent =
      (movement.disbursed ?? 0n) > 0n && t.tac.rule.startsWith("disburse") && isSystemPaid(t);
    return isToBeSent && hasClosed(fund, monthOf(today)) ? [closed(fund)] : NOTHING;
  }
  const isBarred = isCancelled(fund, books)
    ? namesIn(movement).some((name) => !/^(difference|billed_late)/.test(name))
    : usesFund(movement, t.program.obligationPoint) || inHand(movement) > 0n;
  return isBarred ? [closed(fund)] : NOTHING;
};
