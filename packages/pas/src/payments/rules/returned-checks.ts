import { type Cents, dollars, greater, lesser, sum } from "@fundline/shared";
import type { Balances } from "../../books/rules/balances.ts";
import type { Books, Financial, Posted, Source } from "../../books/rules/contract.ts";
import type { ControlRecord } from "../../books/rules/records.ts";
import { event, isReversal, propose, refuse } from "../../books/rules/rule.ts";
import { onProject } from "../../projects/rules/projects.ts";
import { type Step, stepsFor, totalChange } from "./moves.ts";
import { noteRelease } from "./paid-once.ts";
import { cashOut, figuresOf, isUnsent, keptOf, lastReturn, type Payment } from "./payment.ts";
import { inOrderOf, isSameProject, originOf, paymentsOn, spread, takeSteps } from "./register.ts";

/** The money returns to the project, which may pay it again. With suffix R, the check is out after all. */
export const returnCheck = onProject((t, project, books) => {
  const { document = "" } = t.values;
  const issued = inOrderOf(
    paymentsOn(books, project.place, document).filter((payment) => wasIssued(books, payment)),
    (payment) => payment.document === document,
  );
  const steps = (isReversal(t) ? reissue : comeBack)(t, issued, books);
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
function comeBack(t: Financial, issued: readonly Payment[], books: Books): Step[] | string {
  const voiding = (payment: Payment) =>
    stepsFor(payment, { kind: "void" }, originOf(books, payment));
  const leftOfCheck = (payment: Payment) =>
    sum(checkOf(books, payment).map((member) => stillOut(member).net));

  for (const payment of issued.filter((each) => stillOut(each).gross > 0n)) {
    const check = checkOf(books, payment).filter((member) => stillOut(member).gross !== 0n);
    const isOwn = check.every(({ place }) => isSameProject(books.records, place, payment.place));
    if (isOwn && leftOfCheck(payment) === t.amount) return check.flatMap(voiding);
    const { gross, net } = stillOut(payment);
    if ((t.amount === gross || t.amount === net) && net <= leftOfCheck(payment))
      return voiding(payment);
  }

  const taken = new Map<Payment | undefined, Cents>();
  const { shares, left } = spread(t.amount, issued, (payment) => {
    const [first] = checkOf(books, payment);
    const before = taken.get(first) ?? 0n;
    const room = greater(lesser(stillOut(payment).net, leftOfCheck(payment) - before), 0n);
    taken.set(first, before + room);
    return room;
  });
  if (left > 0n) {
    const moved = issued.some((payment) => figuresOf(payment).moved > 0n);
    const elsewhere = moved ? "; a charge that was moved is returned where it now stands" : "";
    return `${dollars(t.amount - left)} has gone out and not come back on this document${elsewhere}`;
  }
  return shares.flatMap(([payment, amount]) =>
    amount === stillOut(payment).net
      ? voiding(payment)
      : stepsFor(payment, { kind: "return", amount }, originOf(books, payment)),
  );
}

function reissue(t: Financial, issued: readonly Payment[], books: Books): Step[] | string {
  for (const payment of issued) {
    const last = lastReturn(payment);
    // The return of a moved charge was entered on its new project, and is undone there.
    if (!last || last.kind === "reissue" || (last.change.moved ?? 0n) < 0n) continue;
    const origin = originOf(books, payment);
    const together = [...checkOf(books, payment), ...(origin ? [origin] : [])];
    const steps = together.flatMap((member) => {
      const undoing = lastReturn(member);
      return undoing?.seq === last.seq ? stepsFor(member, { kind: "reissue", undoing }) : [];
    });
    const gross = -totalChange(steps, "returned");
    const kept = last.kind === "void" ? sum(steps.map(keptBack)) : 0n;
    if (t.amount === gross || t.amount === gross - kept) return steps;
  }

  const { shares, left } = spread(t.amount, issued, (payment) => {
    const own = payment.moves.filter(({ change }) => !change.moved);
    return sum(own.map(({ change }) => change.returned ?? 0n));
  });
  return left > 0n
    ? `${dollars(t.amount - left)} was returned on this document`
    : shares.flatMap(([payment, undoing]) => stepsFor(payment, { kind: "reissue", undoing }));
}

function keptBack({ payment, change }: Step): Cents {
  if (payment.kind === "moved") return change.fee ?? 0n;
  return change.moved ? 0n : keptOf(payment);
}
