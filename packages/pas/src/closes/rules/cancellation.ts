import { type Cents, fiscalYearOf, greater, lesser, shiftMonth } from "@fundline/shared";
import { type Balances, namesIn, STAGES } from "../../books/rules/balances.ts";
import { standardTac } from "../../books/rules/books.ts";
import type { Books, LedgerEvent } from "../../books/rules/contract.ts";
import { postingsFor } from "../../books/rules/ledger.ts";
import { balance, type ControlRecord, recordAt, recordKey } from "../../books/rules/records.ts";
import { event } from "../../books/rules/rule.ts";
import { type Closing, enterBySystem, type SystemEntry } from "../../books/rules/system-entries.ts";
import { expiredBalance } from "../../funding/rules/obligations.ts";
import { letterLines, undrawn } from "../../letters-of-credit/rules/letters-of-credit.ts";
import { feeOn, stepsFor } from "../../payments/rules/moves.ts";
import { figuresOf, type Payment } from "../../payments/rules/payment.ts";
import { takeSteps } from "../../payments/rules/register.ts";
import { obligationEvents } from "../../projects/rules/projects.ts";
import { outstanding } from "../../receivables/rules/receivables.ts";
import { hasClosed } from "../../tables/appropriations.ts";
import { dropAnticipation, lapseFunding } from "./lapse.ts";
import { debtOf, owedToTreasury } from "./receipts.ts";

// 31 U.S.C. 1552(a): five years after a fund expires, every balance is cancelled, obligated or not.
// September's close withdraws its payments that have not left, then cancels its projects, then itself.

const CANCELLATION = "994";

/** The funds whose records the open month's close is to cancel. */
export function dueToCancel({ tables, records, openMonth }: Books): ControlRecord[] {
  if (!openMonth.endsWith("-09")) return [];
  return [...tables.funds.values()].flatMap((fund) => {
    const record = records.get(fund.key);
    const isGone = record?.facts.cancelledAfter ?? record?.facts.mergedInto;
    return record && !isGone && hasClosed(fund, shiftMonth(openMonth, 1)) ? record : [];
  });
}

function enterWith(
  books: Books,
  closing: Closing,
  entry: SystemEntry,
  events: readonly LedgerEvent[],
): void {
  const postings = postingsFor(events, books.tables, entry.place.fund, closing.month);
  enterBySystem(books, closing, { ...entry, postings });
}

/**
 * A payment that is still due is reversed, so that its order is unpaid again. What the project has
 * already had reversed with no cash back is set off, and not reversed twice. Nor is what a refund
 * has taken off the project's disbursements: that much stays due, and held. Gives what was withdrawn.
 */
export function withdrawPayment(books: Books, closing: Closing, payment: Payment): Cents {
  const { gross } = figuresOf(payment);
  const cause = { seq: books.lastSeq, schedule: "" };
  if (gross < 0n) {
    takeSteps(books, stepsFor(payment, { kind: "forgo", amount: -gross }), cause);
    return 0n;
  }
  const { own = 0n, unaccepted = 0n } = books.payments.overpaid.get(recordKey(payment.place)) ?? {};
  const setOff = lesser(gross, greater(own - unaccepted, 0n));
  if (setOff > 0n) takeSteps(books, stepsFor(payment, { kind: "set-off", amount: setOff }), cause);
  const project = recordAt(books.records, payment.place);
  const amount = lesser(gross - setOff, balance(project, "disbursed"));
  if (amount === 0n) return setOff;
  const fee = feeOn(payment, amount);
  const steps = stepsFor(payment, { kind: "reverse", amount, fee, cash: "now" });
  const { place } = project;
  const movement = { disbursed: -amount, ...(fee > 0n && { fees: -fee }) };
  const entry = { tac: "301R", place, document: payment.document, amount, movement };
  enterWith(books, closing, entry, [event(standardTac(books, "301"), -amount)]);
  takeSteps(books, steps, { seq: books.lastSeq, schedule: "" });
  return setOff + amount;
}

/** Gives the unpaid order that was cancelled. What the grantee owes passes to miscellaneous receipts. */
export function cancelProject(books: Books, closing: Closing, project: ControlRecord): Cents {
  const { place, facts } = project;
  const program = books.tables.programs.get(place.program);
  if (!program) return 0n;
  const owed = outstanding(project);
  const changes: Balances = { billed: -owed, letter_authorized: -undrawn(project) };
  for (const stage of STAGES)
    changes[stage] = -greater(balance(project, stage) - balance(project, "disbursed"), 0n);
  for (const { letter, subprogram, authorized, drawn } of letterLines(project))
    changes[`letter_authorized:${letter}:${subprogram}`] = drawn - authorized;
  const movement = Object.fromEntries(Object.entries(changes).filter(([, change]) => change));
  if (namesIn(movement).length === 0) return 0n;

  const amount = -(changes[program.obligationPoint] ?? 0n);
  enterWith(books, closing, { tac: CANCELLATION, place, amount, movement }, [
    ...obligationEvents(books, program, movement, true),
    event(standardTac(books, "401"), -owed),
  ]);
  if (owed > 0n) {
    const debt = debtOf(books, project);
    const { billedOn, dueOn } = outstanding(debt) > 0n ? debt.facts : facts;
    const entry = {
      tac: `${CANCELLATION}G`,
      place: debt.place,
      amount: owed,
      movement: { billed: owed },
      facts: { billedOn, dueOn, project_name: facts.project_name },
    };
    enterWith(books, closing, entry, [owedToTreasury(books, owed)]);
  }
  return amount;
}

/** Once its projects are cancelled. Gives what goes back to Treasury, which is negative if the fund is overdrawn. */
export function cancelFund(books: Books, closing: Closing, fund: ControlRecord): Cents {
  dropAnticipation(books, closing, fund);
  lapseFunding(books, closing, fund);
  const left = expiredBalance(fund, books.tables);
  const amount = greater(left, 0n);
  const entry = {
    tac: CANCELLATION,
    place: fund.place,
    amount,
    movement: { cancelled: -amount },
    facts: { cancelledAfter: fiscalYearOf(closing.month) },
  };
  enterWith(books, closing, entry, [event(standardTac(books, CANCELLATION), amount)]);
  return left;
}
