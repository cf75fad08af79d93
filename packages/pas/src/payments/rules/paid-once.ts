import type { Cents, Day } from "@fundline/shared";
import { windowStart } from "../../books/rules/books.ts";
import type { Books, Financial, Source } from "../../books/rules/contract.ts";
import { areSerials } from "../../books/rules/document-key.ts";
import type { Place } from "../../books/rules/records.ts";
import { isReversal, NOTHING, placeOf } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import { stepsFor } from "./moves.ts";
import {
  byId,
  cite,
  figuresOf,
  isDue,
  isUnsent,
  openReversal,
  type Payment,
  releasedAfter,
  stands,
} from "./payment.ts";
import {
  disturbedOn,
  isSameProject,
  type PaymentBooks,
  listedOn,
  shelvesOn,
  takeSteps,
} from "./register.ts";
import { type Filing, type Shelf, shelvesOf } from "./shelves.ts";

/** A disbursement that asks to post, or a payment that asks to be scheduled. */
interface Claim extends Source {
  readonly place: Place;
  readonly document: string;
  readonly amounts: readonly Cents[];
  readonly since: Day;
  /** Absent until it has posted. */
  readonly id?: number;
  /** Compares it only with the payments before it that pass this. */
  readonly among?: (payment: Payment) => boolean;
}

/** A voucher is one bill: it has no instalments, and no other year or later date pays it again. */
function isOneVoucher({ requested, document }: Claim, payment: Payment): boolean {
  return (requested === true || payment.requested) && document === payment.document;
}

function isAlike(claim: Claim, payment: Payment): boolean {
  const { amounts, id } = claim;
  if (
    payment.id === id ||
    claim.among?.(payment) === false ||
    !stands(payment) ||
    areSerials(claim.document, payment.document) ||
    isExcused(claim, payment)
  )
    return false;
  if (isOneVoucher(claim, payment)) return true;
  const went = payment.item?.scheduledOn ?? payment.postedOn;
  if (!isDue(payment) && went < windowStart(claim.since)) return false;
  return amounts.includes(payment.amount) || amounts.includes(figuresOf(payment).gross);
}

/** A person who lets one of a pair through has seen the other, if it was there to be seen. */
function isExcused(claim: Claim, payment: Payment): boolean {
  const after = claim.releasedAfter;
  if (after !== undefined && (payment.id <= after || payment.submissionId === claim.submissionId))
    return true;
  const theirs = releasedAfter(payment);
  return (
    theirs !== undefined &&
    claim.id !== undefined &&
    (claim.id <= theirs || payment.submissionId === claim.submissionId)
  );
}

/** The labels by which `isAlike` could match a payment. */
function likenesses(payment: Payment) {
  if (!stands(payment)) return [];
  return [
    payment.amount,
    figuresOf(payment).gross,
    "any",
    ...(payment.requested ? ["requested"] : []),
  ];
}

const STANDING: Filing = { labelsOf: likenesses, byFile: true };

const UNDONE: Filing = {
  labelsOf(payment) {
    const undone = undoneOf(payment);
    return undone > 0n ? [undone, ...likenesses(payment)] : [];
  },
  byFile: true,
};

/** What has gone out for a payment, and is no longer charged to its project. */
export function undoneOf(payment: Payment): Cents {
  if (isUnsent(payment)) return 0n;
  const figures = figuresOf(payment);
  return openReversal(figures) + figures.awaited + (figures.moved > 0n ? figures.moved : 0n);
}

/** The latest payment that passes a test, passing over at once those that the claim's release excuses. */
function latestOn(shelves: readonly Shelf[], claim: Claim, test: (payment: Payment) => boolean) {
  const { releasedAfter: after, submissionId, among, id } = claim;
  const before = (among && id) ?? Infinity;
  let latest: Payment | undefined;
  for (const shelf of shelves) {
    if (after !== undefined && shelf[0]?.submissionId === submissionId) continue;
    latest = byId.lastBetween(shelf, latest?.id ?? after ?? 0, before, test) ?? latest;
  }
  return latest;
}

/** A voucher is known by its number alone, and anything else by its amount. */
const voucherLabel = ({ requested }: Claim) => (requested ? "any" : "requested");

function ownShelves(claim: Claim, books: PaymentBooks): Shelf[] {
  const labels = [...claim.amounts, voucherLabel(claim)];
  return shelvesOn(books, claim.place, claim.document, STANDING, labels);
}

/** Why the system should not pay a claim unasked. Of two that are due, the later waits. */
function whyTwice(claim: Claim, books: PaymentBooks): string | undefined {
  const { place, document, id = Infinity } = claim;
  const listed = listedOn(books.payments, place, document);
  const anyYear = shelvesOf(books.payments.shelving, listed, STANDING, [voucherLabel(claim)]);
  const twin = latestOn(
    [...ownShelves(claim, books), ...anyYear],
    claim,
    (payment) =>
      payment.place.program === place.program &&
      (isSameProject(books.records, payment.place, place) || isOneVoucher(claim, payment)) &&
      !(payment.id > id && isDue(payment)) &&
      isAlike(claim, payment),
  );
  if (twin) {
    const undone = !isUnsent(twin) && figuresOf(twin).charged < twin.amount;
    return `${cite(twin)}${undone ? ", which was reversed only after it had been paid" : ""}`;
  }
  // The same number in another program or fund is another project.
  const shelves = [disturbedOn(books, document), listed].flatMap((payments) =>
    shelvesOf(books.payments.shelving, payments, UNDONE, [...claim.amounts, "requested"]),
  );
  const elsewhere = latestOn(shelves, claim, (payment) => {
    if (isSameProject(books.records, payment.place, place)) return false;
    const undone = undoneOf(payment);
    const amounts = claim.amounts.includes(undone) ? [payment.amount] : claim.amounts;
    return undone > 0n && isAlike({ ...claim, amounts, requested: false }, payment);
  });
  return (
    elsewhere &&
    `${cite(elsewhere)}, which was paid and then reversed on project ${elsewhere.place.project}`
  );
}

/**
 * 290, whatever else holds the transaction. What was paid by hand has gone already, so it is doubted
 * only while the project is still charged for its twin, or for a part of it.
 */
export function duplicatePayment(t: Financial, source: Source, books: Books): readonly Finding[] {
  const { rule } = t.tac;
  const { document, schedule } = t.values;
  const pays = rule === "draw" || rule.startsWith("disburse");
  if (!document || (pays ? isReversal(t) : rule !== "return-check" || !isReversal(t)))
    return NOTHING;
  const place = placeOf(t);
  if (listedOn(books.payments, place, document).length + disturbedOn(books, document).length === 0)
    return NOTHING;

  const claim = { ...source, place, document, amounts: [t.amount], since: t.arrivedOn };
  const stillCharged = () => {
    const charged = latestOn(ownShelves(claim, books), claim, (payment) => {
      const figures = figuresOf(payment);
      const inPart = figures.charged > 0n && openReversal(figures) > 0n;
      const same = inPart || figures.charged === t.amount || figures.charged === payment.amount;
      return same && figures.returned === 0n && isAlike(claim, payment);
    });
    return charged && cite(charged);
  };
  const twin = schedule === undefined && rule !== "draw" ? whyTwice(claim, books) : stillCharged();
  return twin ? [{ code: "290", field: "document", detail: `see ${twin}` }] : NOTHING;
}

/** The same question when a payment is about to go, since its twins may have changed while it was due. */
export function twinOf(
  payment: Payment,
  books: PaymentBooks,
  among?: Claim["among"],
): string | undefined {
  const { place, document, amount } = payment;
  if (amount < 0n) return undefined;
  if (
    listedOn(books.payments, place, document).length <= 1 &&
    disturbedOn(books, document).length === 0
  )
    return undefined;
  const amounts = [amount, figuresOf(payment).gross];
  const claim = { ...payment, amounts, since: payment.postedOn, among };
  return whyTwice({ ...claim, releasedAfter: releasedAfter(payment) }, books);
}

/** Carries a person's release from the recycle file over to the payment. */
export function noteRelease(books: Books, payment: Payment, source: Source): void {
  const seq = source.releasedAfter;
  if (seq !== undefined)
    takeSteps(books, stepsFor(payment, { kind: "release" }), { seq, schedule: "" });
}
