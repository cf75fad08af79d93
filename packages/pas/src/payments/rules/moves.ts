import { type Cents, greater, lesser, sum } from "@fundline/shared";
import {
  cashOut,
  FIGURES,
  type Figures,
  figuresOf,
  isUnsent,
  type Move,
  type Payment,
} from "./payment.ts";

/** What can befall a payment. */
export type Event =
  /** `cash` says when money comes back for a payment that has gone. */
  | { kind: "reverse"; amount: Cents; fee: Cents; cash: "now" | "on-confirmation" | "never" }
  /** Treasury has confirmed this schedule of reversals. */
  | { kind: "recover"; schedule: string }
  /** Part of its check has come back, or the whole of it. */
  | { kind: "return"; amount: Cents }
  | { kind: "void" }
  /** A return was a mistake: all of one, or an amount. */
  | { kind: "reissue"; undoing: Move | Cents }
  /** `reversed` is whether a reversal has already taken the charge off. */
  | { kind: "move-out"; amount: Cents; fee: Cents; reversed: boolean; accepted: boolean }
  | { kind: "move-in"; amount: Cents; fee: Cents }
  | { kind: "accept"; amount: Cents }
  | { kind: "release" }
  /** A person says that it did not leave before the books were restored. */
  | { kind: "resend" }
  /** A person says that it is right, though its file changed after it was taken. */
  | { kind: "vouch" }
  /** It is paid less by what its project was overpaid. */
  | { kind: "set-off"; amount: Cents }
  /** An offset has nothing left to be taken from. */
  | { kind: "forgo"; amount: Cents };

/** A move that has been decided, and waits for its transaction to post. */
export interface Step extends Pick<Move, "kind" | "change"> {
  readonly payment: Payment;
}

/** Decides every move. `origin` is the payment that sent the cash, if this one is a moved charge. */
export function stepsFor(payment: Payment, event: Event, origin?: Payment): Step[] {
  const change = changeFor(payment, figuresOf(payment), event);
  const { returned = 0n, ...rest } = change;
  if (!origin || returned === 0n) return [{ payment, kind: event.kind, change }];

  // Treasury credits the fund that paid, wherever the charge has gone since.
  const whole = returned === cashOut(figuresOf(origin)) + figuresOf(origin).moved;
  const unaccepted = -lesser(returned, figuresOf(origin).unaccepted);
  return [
    { payment, kind: event.kind, change: { ...rest, moved: returned } },
    {
      payment: origin,
      kind: event.kind === "void" && !whole ? "return" : event.kind,
      change: { returned, moved: -returned, unaccepted },
    },
  ];
}

function changeFor(payment: Payment, now: Figures, event: Event): Partial<Figures> {
  switch (event.kind) {
    case "reverse": {
      const undone = { charged: -event.amount, fee: -event.fee };
      if (isUnsent(payment)) return { ...undone, gross: -lesser(event.amount, now.gross) };
      const back =
        payment.kind === "unmatched"
          ? event.amount
          : lesser(event.amount, cashOut(now) - now.awaited);
      if (event.cash === "never") return undone;
      return event.cash === "now" ? { ...undone, gross: -back } : { ...undone, awaited: back };
    }
    case "recover": {
      const own = payment.moves.filter(({ schedule }) => schedule === event.schedule);
      const awaited = sum(own.map(({ change }) => change.awaited ?? 0n));
      return { awaited: -awaited, gross: -awaited };
    }
    case "return": {
      // What a reversal has already credited to the project is not credited again.
      const left = cashOut(now) - now.awaited - event.amount;
      const charged = -lesser(event.amount, greater(now.charged - left, 0n));
      const fee = lesser(now.charged + charged - now.fee, 0n);
      return { returned: event.amount, charged, fee };
    }
    case "void": {
      // What was set off went in no check, and stays charged.
      const returned = cashOut(now) - now.awaited;
      const charged = returned < 0n ? -returned : -lesser(now.charged, returned);
      return { returned, charged, fee: -now.fee };
    }
    case "reissue": {
      const { undoing } = event;
      if (typeof undoing !== "bigint")
        return Object.fromEntries(FIGURES.map((name) => [name, -(undoing.change[name] ?? 0n)]));
      const returns = payment.moves.filter(({ change }) => change.returned);
      const credited = -sum(returns.map(({ change }) => change.charged ?? 0n));
      return { returned: -undoing, charged: lesser(undoing, credited) };
    }
    case "move-out": {
      const { amount, fee, reversed, accepted } = event;
      const carried = { moved: amount, unaccepted: accepted ? 0n : amount };
      return reversed ? carried : { ...carried, charged: -amount, fee: -fee };
    }
    case "move-in":
      return { charged: event.amount, fee: event.fee, moved: -event.amount };
    case "accept":
      return { unaccepted: -event.amount };
    case "release":
    case "resend":
    case "vouch":
      return {};
    case "set-off":
      return { gross: -event.amount };
    case "forgo":
      return { gross: event.amount };
  }
}

export function totalChange(steps: readonly Step[], name: keyof Figures): Cents {
  return sum(steps.map(({ change }) => change[name] ?? 0n));
}

/** The fee that goes with a part of a payment's charge: as much as was asked, or else its share. */
export function feeOn(payment: Payment, amount: Cents, asked?: Cents): Cents {
  const { charged, fee } = figuresOf(payment);
  if (charged === 0n) return 0n;
  const least = fee - (charged - amount);
  return greater(lesser(asked ?? (fee * amount) / charged, fee), least);
}
