import { type Cents, dollars, lesser, sum } from "@fundline/shared";
import { standardTac } from "../../books/rules/books.ts";
import type {
  Books,
  Effect,
  Financial,
  Posted,
  Proposal,
  Source,
} from "../../books/rules/contract.ts";
import type { Place } from "../../books/rules/records.ts";
import { event, isReversal, mergedAway, placeOf, propose, refuse } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { hasSamePayee } from "../../payees/rules/addresses.ts";
import { onProject } from "../../projects/rules/projects.ts";
import { feeOn, type Step, stepsFor } from "./moves.ts";
import { cashOut, cite, figuresOf, isUnsent, openReversal, type Payment } from "./payment.ts";
import {
  disturbedOn,
  homeFund,
  inOrderOf,
  isSameProject,
  makePayment,
  originOf,
  paymentsOn,
  shelvesOn,
  takeSteps,
} from "./register.ts";
import { type Filing, newestOf, shelvesOf } from "./shelves.ts";

// A payment that has gone was charged to the wrong project. The charge moves; the cash does not.

interface Carried {
  readonly amount: Cents;
  readonly fee: Cents;
}

/** What of a payment's charge has been paid, and so can move. */
export function movable(payment: Payment): Cents {
  const figures = figuresOf(payment);
  if (isUnsent(payment) || payment.kind === "draw") return 0n;
  return lesser(figures.charged, cashOut(figures) - figures.awaited);
}

const MOVABLE: Filing = {
  labelsOf: (payment) => [movable(payment), ...(movable(payment) > 0n ? ["any"] : [])],
};

/** TAC 330, in one step. */
export const moveCharge = onProject((t, from, books) => {
  const { document = "", to_project } = t.values;
  const shelves = shelvesOn(books, from.place, document, MOVABLE, [t.amount, "any"]);
  const [payment] = inOrderOf(
    newestOf(shelves, (each) => movable(each) >= t.amount),
    (each) => each.document === document,
    (each) => movable(each) === t.amount,
  );
  if (!payment) {
    const named = paymentsOn(books, from.place, document);
    const [paid, due] = [sum(named.map(movable).filter((part) => part > 0n)), named.some(isUnsent)];
    const detail = `${dollars(paid)} has gone out and is charged on this document${paid >= t.amount ? ", in smaller payments" : ""}${due ? "; what is still due is reversed and entered again" : ""}`;
    return refuse({ code: "228", field: "document", detail });
  }

  const program = books.tables.programs.get(t.values.to_program ?? t.program.code);
  if (!program || !t.toFund)
    return refuse({
      code: "018",
      field: "to_program",
      detail: "to_program and to_year name no fund",
    });
  const { allotment: _allotment, region, area: _area, ...values } = t.values;
  const own = t.office?.region === region ? { region } : {};
  const to = { ...t, program, fund: t.toFund, values: { ...values, ...own, project: to_project } };
  if (isSameProject(books.records, placeOf(to), from.place))
    return refuse({
      code: "018",
      field: "to_project",
      detail: "it is the project that was charged",
    });

  const carried = { amount: t.amount, fee: feeOn(payment, t.amount) };
  const leg = (record: Effect["record"], sign: bigint, suffix: string): Effect => ({
    record,
    entries: [{ tac: t.tac.code + suffix, amount: t.amount }],
    movement: { disbursed: sign * t.amount, ...(carried.fee > 0n && { fees: sign * carried.fee }) },
    events: [event(standardTac(books, "301"), sign * t.amount)],
  });
  const charge = onProject((_, project) => {
    const steps = stepsOut(books, payment, project.place, carried, false);
    const out = (posted: Posted) => takeSteps(books, steps, posted);
    return {
      findings: [],
      effects: [
        { ...leg(from, -1n, ""), alongside: out },
        { ...leg(project, 1n, "G"), as: to, alongside: takingOver(books, payment, carried) },
      ],
    };
  });
  const { findings, effects } = mergedAway(to, books) ?? charge(to, books);
  return { findings: findings.map((finding) => ({ ...finding, field: "to_project" })), effects };
});

/** What of a payment that has gone was reversed with no cash back. Nothing, if it cannot be charged again. */
function rechargeable(payment: Payment): Cents[] {
  const isOut = payment.moves.length > 0 && payment.kind !== "draw" && !isUnsent(payment);
  return isOut ? [openReversal(figuresOf(payment))] : [];
}

const REVERSED: Filing = { labelsOf: rechargeable };

/**
 * The payment that a disbursement by hand charges again: one with its document, of which just its
 * amount was reversed with no cash back. Such a pair is the handbook's way to move a charge.
 */
export function reversalRecharged(t: Financial, books: Books): Payment | undefined {
  const { schedule, document = "" } = t.values;
  if (schedule === undefined || isReversal(t)) return undefined;
  const place = placeOf(t);
  const isOwn = (payment: Payment) => isSameProject(books.records, payment.place, place);
  const region = books.tables.regions.has(t.office?.region ?? "") ? t.office?.region : undefined;
  const disturbed = disturbedOn(books, document);
  if (disturbed.length === 0) return undefined;
  const shelves = [
    ...shelvesOn(books, place, document, REVERSED, [t.amount]),
    ...shelvesOf(books.payments.shelving, disturbed, REVERSED, [t.amount]),
  ];
  const reversed = newestOf(shelves, (payment) => rechargeable(payment).includes(t.amount)).filter(
    (payment) =>
      isOwn(payment) ||
      (payment.kind !== "unmatched" && payment.place.region === (region ?? payment.place.region)),
  );
  return inOrderOf(reversed, isOwn, (payment) => payment.document === document)[0];
}

export function recharge(
  t: Financial,
  effect: Effect,
  reversed: Payment,
  findings: readonly Finding[],
  books: Books,
): Proposal {
  const carried = { amount: t.amount, fee: effect.movement.fees ?? 0n };
  const steps = stepsOut(books, reversed, effect.record.place, carried, true);
  const alongside = (posted: Posted, source: Source) => {
    takeSteps(books, steps, posted);
    takingOver(books, reversed, carried)(posted, source);
  };
  const detail = `${cite(reversed)}, on project ${reversed.place.project}`;
  return propose({ ...effect, inTransit: 0n, alongside }, [
    ...findings,
    { code: "CHARGE-MOVED", field: "document", detail },
  ]);
}

/** The first project may be paid as much again only if it was the right payee who got this. */
function stepsOut(
  books: Books,
  payment: Payment,
  to: Place,
  carried: Carried,
  reversed: boolean,
): Step[] {
  const { records } = books;
  const origin = originOf(books, payment) ?? payment;
  const isHome = isSameProject(records, origin.place, to);
  const isRightPayee =
    isHome ||
    (homeFund(records, origin.place.fund) === homeFund(records, to.fund) &&
      hasSamePayee(books, origin.place, to));
  const accepted = isRightPayee || origin !== payment;
  const steps = stepsFor(payment, { kind: "move-out", ...carried, reversed, accepted });
  const amount = lesser(carried.amount, figuresOf(origin).unaccepted);
  return origin !== payment && isRightPayee && amount > 0n
    ? [...steps, ...stepsFor(origin, { kind: "accept", amount })]
    : steps;
}

function takingOver(books: Books, from: Payment, carried: Carried) {
  const origin = from.origin ?? from.id;
  return (posted: Posted, source: Source) => {
    const payment = makePayment(books, posted, source, { kind: "moved", ...carried, origin });
    takeSteps(books, stepsFor(payment, { kind: "move-in", ...carried }), posted);
  };
}
