import { type Cents, dollars, sum } from "@fundline/shared";
import { figuresOf, isDue, netOf, type Payment, stands, stateOf } from "./payment.ts";

/** The lines of a file of requests before the first: the headings and the batch header. */
export const LINES_AHEAD = 2;

/** What another system is told of a payment that it asked for. */
export interface Answer {
  readonly state: "held" | "posted" | "paid" | "returned" | "withdrawn";
  readonly reason?: string;
  readonly posted?: Cents;
  readonly paid?: Cents;
  readonly schedule?: string;
  readonly movedTo?: { readonly program: string; readonly project: string };
}

/** Of two with one document's key: invoice 8 is not voucher 0000000008, unless it is for the same amount. */
export function isBillOf(voucher: Payment, { document, amount }: Payment): boolean {
  return document === voucher.document || amount === voucher.amount;
}

/**
 * `onDocument` is every payment with its document, oldest first. One that a person entered on its
 * project afterwards stands in for it, up to the next that was requested.
 */
export function answerFor(
  own: Payment,
  onDocument: readonly Payment[],
  heldUntil: (payment: Payment) => string | undefined,
): Answer {
  const isOwn = ({ place }: Payment) =>
    place.project === own.place.project && place.program === own.place.program;
  const later = onDocument.filter(
    (payment) =>
      payment.id > own.id && isOwn(payment) && (payment.kind === "moved" || isBillOf(own, payment)),
  );
  const next = later.find(({ requested }) => requested)?.id ?? Infinity;
  const chain = [own, ...later.filter(({ id }) => id < next)];
  const posted = sum(chain.map((payment) => figuresOf(payment).charged));
  const undone = own.amount - posted;
  const reason =
    undone > 0n ? `${dollars(undone)} of it was reversed or returned in PAS` : undefined;

  // A reversal recalls no money, so what has been paid stays paid.
  const standing = chain.filter((payment) => stands(payment) && payment.kind !== "moved");
  const gone = standing.filter((payment) => !isDue(payment));
  const [first] = gone;
  if (first) {
    const paid = sum(gone.map((payment) => netOf(payment) - figuresOf(payment).returned));
    const schedule = first.item?.schedule || first.byHand || undefined;
    const byHand = first.byHand ? "it was paid by hand" : undefined;
    const moved = onDocument.findLast(
      (payment) =>
        payment.origin === first.id && !isOwn(payment) && figuresOf(payment).charged > 0n,
    );
    const movedTo = moved && { program: moved.place.program, project: moved.place.project };
    return {
      state: "paid",
      posted,
      paid,
      schedule,
      movedTo,
      reason: reason ?? setOffAgainst(gone) ?? byHand,
    };
  }

  const [due] = standing;
  if (!due) {
    return chain.some((payment) => stateOf(payment) === "returned")
      ? { state: "returned", reason: "its payment came back from Treasury" }
      : { state: "withdrawn", reason: "it was reversed in PAS before it was paid" };
  }
  const until = heldUntil(due);
  if (until) return { state: "held", posted, reason: `PAS does not pay it until ${until}` };
  const waiting =
    due === own
      ? "it has posted, and waits to be scheduled"
      : "it was reversed in PAS, and entered again there";
  return { state: "posted", posted, reason: reason ?? waiting };
}

function setOffAgainst(payments: readonly Payment[]): string | undefined {
  const moves = payments.flatMap((payment) => payment.moves);
  const amount = -sum(moves.map(({ kind, change }) => (kind === "set-off" && change.gross) || 0n));
  return amount > 0n
    ? `${dollars(amount)} of it was set off against what its project had been overpaid`
    : undefined;
}
