import { type Cents, dollars, greater, lesser, sum } from "@fundline/shared";
import type { Books, Financial, Posted, Proposal, Source } from "../../books/rules/contract.ts";
import { HISTORY, isHistory } from "../../books/rules/history.ts";
import { balance, type ControlRecord } from "../../books/rules/records.ts";
import { plainEffect, propose, secondAmountFault } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { scheduleInUse } from "../../schedules/rules/schedules.ts";
import { feeOn, type Step, stepsFor, totalChange } from "./moves.ts";
import { cite, figuresOf, isSystemPayment, isUnsent, type Payment } from "./payment.ts";
import { inOrderOf, makePayment, paymentsOn, shelvesOn, spread, takeSteps } from "./register.ts";
import { enoughFor, type Filing } from "./shelves.ts";

// A reversal corrects the books, and recalls no money (PAS 7-4a). It shrinks a payment that is still
// due. For one that has gone, the fund's cash stays spent unless a schedule brings it back.

const charged = (payment: Payment) => figuresOf(payment).charged;

const CHARGED: Filing = {
  labelsOf: (payment) => (charged(payment) > 0n ? ["any", charged(payment)] : []),
};

/** A 301R or 302R or, given the letter of credit and subprogram, a 376R. */
export function reverse(t: Financial, project: ControlRecord, books: Books, letter = ""): Proposal {
  const { document = "", schedule, amount_2: asked } = t.values;
  const shelves = shelvesOn(books, project.place, document, CHARGED, [t.amount, "any"]);
  const named = enoughFor(t.amount, shelves, charged);
  const ofItsKind = inOrderOf(
    named.filter((payment) => payment.letter === letter),
    (payment) => payment.document === document,
    (payment) => charged(payment) === t.amount,
    (payment) => schedule !== undefined && payment.byHand !== "",
    isUnsent,
  );
  const { shares, left } = spread(t.amount, ofItsKind, charged);

  let unplaced = asked || undefined;
  const steps = shares.flatMap(([payment, amount]) => {
    const fee = feeOn(payment, amount, unplaced && lesser(unplaced, amount));
    if (unplaced) unplaced = greater(unplaced - fee, 0n);
    return stepsFor(payment, { kind: "reverse", amount, fee, cash: cashBack(t, payment, books) });
  });
  const matchedFees = totalChange(steps, "fee");
  const offset = greater(balance(project, "fees") + matchedFees, 0n);
  const unmatchedFee = lesser(unplaced ?? 0n, lesser(left, offset));
  const fees = matchedFees - unmatchedFee;

  const findings = secondAmountFault(t);
  if (unplaced && unplaced > unmatchedFee)
    findings.push({
      code: "090",
      field: "amount_2",
      detail: `only ${dollars(-fees)} had been offset`,
    });
  const stranger = otherKind(
    t,
    project,
    letter,
    left > 0n && named.some((each) => each.letter !== letter)
      ? paymentsOn(books, project.place, document)
      : [],
  );
  if (stranger) findings.push(stranger);

  const alongside = (posted: Posted, source: Source) => {
    takeSteps(books, steps, posted);
    if (left === 0n) return;
    const unmatched = makePayment(books, posted, source, { kind: "unmatched", amount: left });
    const cash = letter ? "now" : "never";
    const event = { kind: "reverse", amount: left, fee: unmatchedFee, cash } as const;
    takeSteps(books, stepsFor(unmatched, event), posted);
  };
  const effect = plainEffect(t, project, { disbursed: -t.amount, ...(fees !== 0n && { fees }) });
  const inTransit = -sum(steps.map(comingBack)) - (letter ? left : 0n);
  return propose({ ...effect, inTransit, alongside }, findings);
}

/**
 * Only a person can undo what a person paid: by striking it from its schedule while that is open, or
 * on a schedule of reversals that Treasury confirms. A draw on no schedule is just a record.
 */
function cashBack({ values: { schedule } }: Financial, payment: Payment, books: Books) {
  if (
    payment.kind === "draw" &&
    (payment.byHand === "" || isHistory(schedule) || payment.byHand === HISTORY)
  )
    return "now";
  if (
    schedule === undefined ||
    schedule === HISTORY ||
    payment.kind === "moved" ||
    isSystemPayment(payment)
  )
    return "never";
  const openedOn = scheduleInUse(books, schedule)?.openedOn;
  const isOnIt = schedule === payment.byHand && openedOn && openedOn <= payment.postedOn;
  return isOnIt || isHistory(schedule) ? "now" : "on-confirmation";
}

/** The cash that a step takes off a person's schedule, net of its fee. */
function comingBack({ payment, change: { gross = 0n, awaited = 0n, fee = 0n } }: Step): Cents {
  const back = isUnsent(payment) ? 0n : awaited - gross;
  return back > 0n ? back + fee : 0n;
}

/** A TAC reverses only its own kind, or a letter's draws and the project's payments would part. */
function otherKind(
  t: Financial,
  project: ControlRecord,
  letter: string,
  named: readonly Payment[],
): Finding | undefined {
  const stranger = named.find((payment) => payment.letter !== letter && charged(payment) > 0n);
  if (stranger) {
    const what = stranger.letter
      ? `a draw on letter ${stranger.letter.replace(/:$/, "").replace(":", ", subprogram ")}`
      : "a disbursement";
    return { code: "OTHER-KIND", field: "document", detail: `${cite(stranger)}, is ${what}` };
  }
  return letter ? undefined : beyondPayments(t, project);
}

/** Where a reversal of disbursements is larger than all but the project's draws. */
export function beyondPayments(t: Financial, project: ControlRecord): Finding | undefined {
  const [disbursed, drawn] = [balance(project, "disbursed"), balance(project, "letter_drawn")];
  const paid = disbursed + balance(project, "collected") - drawn;
  if (t.amount <= paid || t.amount > disbursed) return undefined;
  const detail = `all but ${dollars(greater(paid, 0n))} of the disbursements were draws`;
  return { code: "OTHER-KIND", field: "amount", detail };
}

/** Once Treasury confirms a schedule, the payments that were reversed on it have come back. */
export function recoverReversals(books: Books, schedule: string): void {
  const steps = (books.payments.awaiting.get(schedule) ?? [])
    .flatMap((payment) => stepsFor(payment, { kind: "recover", schedule }))
    .filter(({ change }) => change.gross !== 0n);
  takeSteps(books, steps, { seq: books.lastSeq, schedule });
}
