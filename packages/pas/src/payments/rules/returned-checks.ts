import { type Cents, dollars, greater, lesser, sum } from "@fundline/shared";
import type { Balances } from "../../books/rules/balances.ts";
import type { Books, Financial, Posted, Source } from "../../books/rules/contract.ts";
import type { ControlRecord, Place } from "../../books/rules/records.ts";
import { event, isReversal, propose, refuse } from "../../books/rules/rule.ts";
import { onProject } from "../../projects/rules/projects.ts";
import { type Step, stepsFor, totalChange } from "./moves.ts";
import { noteRelease } from "./paid-once.ts";
import { cashOut, figuresOf, isUnsent, keptOf, lastReturn, type Payment } from "./payment.ts";
import {
  inOrderOf,
  isSameProject,
  originOf,
  paymentsOn,
  shelvesOn,
  spread,
  takeSteps,
} from "./register.ts";
import { enoughFor, type Filing, type Label, newestOf } from "./shelves.ts";

/** The money returns to the project, which may pay it again. With suffix R, the check is out after all. */
export const returnCheck = onProject((t, project, books) => {
  const steps = (isReversal(t) ? reissue : comeBack)(t, project.place, books);
  if (typeof steps === "string") return refuse({ code: "228", field: "document", detail: steps });

  const movement = movementOf(steps);
  const alongside = (posted: Posted, source: Source) => {
    takeSteps(books, steps, posted);
    if (isReversal(t)) for (const { payment } of steps) noteRelease(books, payment, source);
  };
  return propose({
    record: project,
    entries: [{ tac: t.tac.code + t.modifier, amount: t.amount }],
    movement,
    events: [event(t.tac, -(movement.disbursed ?? 0n))],
    alongside,
  });
});

function wasIssued(books: Books, payment: Payment): boolean {
  const sent = originOf(books, payment) ?? payment;
  if (sent.kind === "unmatched" || sent.amount < 0n || isUnsent(sent)) return false;
  return (sent.item?.schedule ?? sent.byHand) !== "";
}

/** Those that were issued, in the order in which a return is offered to them. */
function inTurn(
  { values: { document } }: Financial,
  books: Books,
  payments: readonly Payment[],
): Payment[] {
  const issued = [...new Set(payments)].filter((payment) => wasIssued(books, payment));
  return inOrderOf(issued, (payment) => payment.document === document);
}

/** A group's member or a moved charge is judged with other payments, so its own figures cannot find it. */
const isTied = ({ kind }: Payment) => kind === "grouped" || kind === "moved";

const STILL_OUT: Filing = {
  labelsOf(payment) {
    const { gross, net } = stillOut(payment);
    if (isUnsent(payment) || (gross <= 0n && net <= 0n)) return [];
    return isTied(payment) ? ["tied"] : ["alone", gross, net];
  },
};

const RETURNED: Filing = {
  labelsOf(payment) {
    const last = lastReturn(payment);
    if (!last || last.kind === "reissue") return [];
    const { returned = 0n, moved } = last.change;
    return isTied(payment) || moved ? ["tied"] : [returned, returned - keptOf(payment)];
  },
};

function movementOf(steps: readonly Step[]): ControlRecord["balances"] {
  const movement: Balances = { disbursed: totalChange(steps, "charged") };
  const fees = totalChange(steps, "fee");
  if (fees !== 0n) movement.fees = fees;
  for (const { payment, change } of steps) {
    if (!payment.letter || !change.charged) continue;
    for (const name of ["letter_drawn", `letter_drawn:${payment.letter}`] as const)
      movement[name] = (movement[name] ?? 0n) + change.charged;
  }
  return movement;
}

function stillOut(payment: Payment): { gross: Cents; net: Cents } {
  const figures = figuresOf(payment);
  const gross = cashOut(figures) - figures.awaited;
  return { gross, net: gross === 0n ? 0n : gross - keptOf(payment, figures) };
}

/** The payments that went in one check with this one. */
function checkOf({ payments }: Books, payment: Payment): readonly Payment[] {
  return (payment.item && payments.groups.get(payment.item.check)) ?? [payment];
}

/** A check may be entered for what it was written for, or for what was charged with its fee. */
function comeBack(t: Financial, place: Place, books: Books): Step[] | string {
  const { document = "" } = t.values;
  const under = (label: Label) => shelvesOn(books, place, document, STILL_OUT, [label]);
  const tied = under("tied").flat();
  const isWhole = (payment: Payment) => {
    const { gross, net } = stillOut(payment);
    return gross > 0n && (gross === t.amount || net === t.amount);
  };
  const voiding = (payment: Payment) =>
    stepsFor(payment, { kind: "void" }, originOf(books, payment));
  const totals = new Map<readonly Payment[], Cents>();
  const leftOfCheck = (payment: Payment) => {
    const check = checkOf(books, payment);
    const total = totals.get(check) ?? sum(check.map((member) => stillOut(member).net));
    totals.set(check, total);
    return total;
  };

  const whole = newestOf(under(t.amount), (each) => isWhole(each) && wasIssued(books, each));
  for (const payment of inTurn(t, books, [...tied, ...whole]).filter(
    (each) => stillOut(each).gross > 0n,
  )) {
    if (leftOfCheck(payment) === t.amount) {
      const check = checkOf(books, payment).filter((member) => stillOut(member).gross !== 0n);
      if (check.every((member) => isSameProject(books.records, member.place, payment.place)))
        return check.flatMap(voiding);
    }
    const { gross, net } = stillOut(payment);
    if ((t.amount === gross || t.amount === net) && net <= leftOfCheck(payment))
      return voiding(payment);
  }

  const alone = enoughFor(t.amount, under("alone"), (each) =>
    wasIssued(books, each) ? stillOut(each).net : 0n,
  );
  const taken = new Map<Payment | undefined, Cents>();
  const { shares, left } = spread(t.amount, inTurn(t, books, [...tied, ...alone]), (payment) => {
    const [first] = checkOf(books, payment);
    const before = taken.get(first) ?? 0n;
    const room = greater(lesser(stillOut(payment).net, leftOfCheck(payment) - before), 0n);
    taken.set(first, before + room);
    return room;
  });
  if (left > 0n) {
    const moved = paymentsOn(books, place, document).some(
      (payment) => figuresOf(payment).moved > 0n && wasIssued(books, payment),
    );
    const elsewhere = moved ? "; a charge that was moved is returned where it now stands" : "";
    return `${dollars(t.amount - left)} has gone out and not come back on this document${elsewhere}`;
  }
  return shares.flatMap(([payment, amount]) =>
    amount === stillOut(payment).net
      ? voiding(payment)
      : stepsFor(payment, { kind: "return", amount }, originOf(books, payment)),
  );
}

function reissue(t: Financial, place: Place, books: Books): Step[] | string {
  const { document = "" } = t.values;
  const under = (label: Label) => shelvesOn(books, place, document, RETURNED, [label]);
  const isWhole = (payment: Payment) =>
    wasIssued(books, payment) && reissueWhole(t, payment, books) !== undefined;
  for (const payment of inTurn(t, books, [
    ...under("tied").flat(),
    ...newestOf(under(t.amount), isWhole),
  ])) {
    const steps = reissueWhole(t, payment, books);
    if (steps) return steps;
  }

  const issued = inTurn(t, books, paymentsOn(books, place, document));
  const { shares, left } = spread(t.amount, issued, (payment) => {
    const own = payment.moves.filter(({ change }) => !change.moved);
    return sum(own.map(({ change }) => change.returned ?? 0n));
  });
  return left > 0n
    ? `${dollars(t.amount - left)} was returned on this document`
    : shares.flatMap(([payment, undoing]) => stepsFor(payment, { kind: "reissue", undoing }));
}

/** Undoes a payment's last return, with all that came back with it, if that was of this amount. */
function reissueWhole(t: Financial, payment: Payment, books: Books): Step[] | undefined {
  const last = lastReturn(payment);
  // The return of a moved charge was entered on its new project, and is undone there.
  if (!last || last.kind === "reissue" || (last.change.moved ?? 0n) < 0n) return undefined;
  const origin = originOf(books, payment);
  const together = [...checkOf(books, payment), ...(origin ? [origin] : [])];
  const steps = together.flatMap((member) => {
    const undoing = lastReturn(member);
    return undoing?.seq === last.seq ? stepsFor(member, { kind: "reissue", undoing }) : [];
  });
  const gross = -totalChange(steps, "returned");
  const kept = last.kind === "void" ? sum(steps.map(keptBack)) : 0n;
  return t.amount === gross || t.amount === gross - kept ? steps : undefined;
}

function keptBack({ payment, change }: Step): Cents {
  if (payment.kind === "moved") return change.fee ?? 0n;
  return change.moved ? 0n : keptOf(payment);
}
