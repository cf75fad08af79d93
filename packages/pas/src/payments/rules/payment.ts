import { type Cents, type Day, lesser, orderedBy, runningSummary } from "@fundline/shared";
import type { Place } from "../../books/rules/records.ts";

// A payment is made when its disbursement posts, and is never changed: what befalls it is a list of
// moves, and its figures and its state are read from those.

/**
 * `moved` takes over the charge for cash that another payment sent. `unmatched` is no payment at
 * all, but holds the part of a reversal that named none.
 */
export type PaymentKind = "single" | "grouped" | "draw" | "moved" | "unmatched";

export interface Payment {
  /** The journal row that made it. */
  readonly id: number;
  readonly kind: PaymentKind;
  readonly submissionId: number;
  readonly line: number;
  readonly batch: string;
  readonly place: Place;
  readonly document: string;
  /** As entered, and negative for a group's offset. */
  readonly amount: Cents;
  readonly fee: Cents;
  readonly postedOn: Day;
  /** The schedule on which a person paid it, or blank. */
  readonly byHand: string;
  /** For a draw: the letter and subprogram. */
  readonly letter: string;
  /** For a moved charge: the payment that sent the cash. */
  readonly origin: number | null;
  /** Whether another system asked for it, as TRACS does for a voucher. */
  readonly requested: boolean;
  readonly moves: Move[];
  item: Item | undefined;
}

export const byId = orderedBy(({ id }: Payment) => id);

/** A payment's place on one of the system's schedules. It gets one once, and so is paid once. */
export interface Item {
  /** The first payment in the same check or credit. */
  readonly check: number;
  /** Blank where nothing was left to send. */
  readonly schedule: string;
  /** The fee that was kept back. */
  readonly kept: Cents;
  readonly scheduledOn: Day;
}

export const FIGURES = [
  "charged",
  "fee",
  "gross",
  "returned",
  "awaited",
  "moved",
  "unaccepted",
] as const;

export interface Figures {
  /** What the project's disbursements hold for it, and the part of that which is a fee. */
  charged: Cents;
  fee: Cents;
  /** What has left the fund for it, or is due to, with the fee. */
  gross: Cents;
  /** What has come back as a returned check. */
  returned: Cents;
  /** What will come back if Treasury confirms a schedule of reversals. */
  awaited: Cents;
  /** The cash whose charge another payment has taken over, or, if negative, that this one has. */
  moved: Cents;
  /** The part of `moved` that still counts against its project, whose payee was the one paid. */
  unaccepted: Cents;
}

export type MoveKind =
  | "reverse"
  | "recover"
  | "return"
  | "void"
  | "reissue"
  | "move-out"
  | "move-in"
  | "accept"
  | "release"
  | "resend"
  | "vouch"
  | "set-off"
  | "forgo";

export interface Move {
  readonly kind: MoveKind;
  /** The journal row that caused it or, where none did, the last that had posted. */
  readonly seq: number;
  /** The schedule that its transaction named, or blank. */
  readonly schedule: string;
  /** Absent until it is stored. */
  readonly turn?: number;
  readonly change: Readonly<Partial<Figures>>;
}

const RETURNS: ReadonlySet<MoveKind> = new Set(["return", "void", "reissue"]);

const noFigures = (): Figures => ({
  charged: 0n,
  fee: 0n,
  gross: 0n,
  returned: 0n,
  awaited: 0n,
  moved: 0n,
  unaccepted: 0n,
});

/** What a payment's moves come to. */
const sumOf = runningSummary(
  (): { change: Figures; lastReturn?: Move; lastRelease?: Move } => ({ change: noFigures() }),
  (summary, move: Move) => {
    for (const name of FIGURES) summary.change[name] += move.change[name] ?? 0n;
    if (RETURNS.has(move.kind)) summary.lastReturn = move;
    else if (move.kind === "release") summary.lastRelease = move;
  },
);

export function figuresOf({ kind, amount, fee, moves }: Payment): Figures {
  const figures = moves.length === 0 ? noFigures() : { ...sumOf(moves).change };
  if (kind === "moved" || kind === "unmatched") return figures;
  figures.charged += amount;
  figures.fee += fee;
  figures.gross += amount;
  return figures;
}

/** The cash that is out, or due, and that this payment answers for. */
export function cashOut({ gross, returned, moved }: Figures): Cents {
  return gross - returned - moved;
}

/** What was reversed with no cash back, and has not been charged anywhere since. */
export function openReversal(figures: Figures): Cents {
  return cashOut(figures) - figures.charged - figures.awaited;
}

export function isSystemPayment({ kind, byHand }: Payment): boolean {
  return byHand === "" && (kind === "single" || kind === "grouped");
}

/** Whether no cash has left for it yet. */
export function isUnsent(payment: Payment): boolean {
  return isSystemPayment(payment) && !payment.item;
}

export function isDue(payment: Payment): boolean {
  return isUnsent(payment) && (payment.moves.length === 0 || figuresOf(payment).gross !== 0n);
}

/** The fee that is, or was, kept back from its check. */
export function keptOf(payment: Payment, figures = figuresOf(payment)): Cents {
  if (payment.item) return payment.item.kept;
  if (payment.kind === "moved" || isUnsent(payment))
    return figures.gross < 0n ? 0n : lesser(figures.fee, cashOut(figures));
  return payment.fee;
}

/** What its payee gets. */
export function netOf(payment: Payment): Cents {
  const figures = figuresOf(payment);
  return figures.gross - keptOf(payment, figures);
}

export function lastReturn({ moves }: Payment): Move | undefined {
  return moves.length === 0 ? undefined : sumOf(moves).lastReturn;
}

/** The last journal row that had posted when a person let it through. */
export function releasedAfter({ moves }: Payment): number | undefined {
  return moves.length === 0 ? undefined : sumOf(moves).lastRelease?.seq;
}

export const PAYMENT_STATES = [
  "due",
  "scheduled",
  "sent",
  "confirmed",
  "withdrawn",
  "returned",
  "outside",
] as const;

export type PaymentState = (typeof PAYMENT_STATES)[number];

/** `progress` is how far its schedule has gone, if the system has put it on one. */
export function stateOf(
  payment: Payment,
  progress: "scheduled" | "sent" | "confirmed" = "scheduled",
): PaymentState {
  if (lastReturn(payment)?.kind === "void") return "returned";
  if (payment.item?.schedule) return progress;
  if (isDue(payment)) return "due";
  const { gross, charged } = figuresOf(payment);
  return payment.kind !== "moved" && gross === 0n && charged === 0n ? "withdrawn" : "outside";
}

/** A withdrawn or returned payment counts for nothing. */
export function stands(payment: Payment): boolean {
  if (payment.kind === "unmatched" || payment.amount < 0n) return false;
  const state = stateOf(payment);
  return state !== "withdrawn" && state !== "returned";
}

export function cite({ batch, line, postedOn }: Payment): string {
  return `batch ${batch}, line ${line}, posted on ${postedOn}`;
}
