import {
  addToGroup,
  type Cents,
  dollars,
  firstPassing,
  groupBy,
  type NonEmpty,
  sum,
} from "@fundline/shared";
import { type Place, recordKey, type Records } from "../../books/rules/records.ts";
import { inHand } from "../../funding/rules/control-levels.ts";
import { cashToSpare, overpaidProjects } from "./cash-ceiling.ts";
import { twinOf, undoneOf } from "./paid-once.ts";
import type { Due } from "./payment-run.ts";
import {
  figuresOf,
  isSystemPayment,
  type Move,
  openReversal,
  type Payment,
  stands,
} from "./payment.ts";
import { homeFund, homeKey, listedPayments, type PaymentBooks, undisturbed } from "./register.ts";

// What `verify` can read of the payment rules from the books.

const named = ({ id, place, document }: Payment) =>
  `journal row ${id} (${place.program} ${place.project}, document ${document})`;

function openReversals({ payments }: PaymentBooks): Payment[] {
  return [...payments.disturbed.values()]
    .flat()
    .filter((payment) => openReversal(figuresOf(payment)) > 0n)
    .toSorted((a, b) => a.id - b.id);
}

const reversingRows = ({ moves }: Payment) =>
  moves.flatMap(({ kind, seq }) => (kind === "reverse" ? [seq] : []));

/** The ledger's cash is above Treasury's by these. Those that a later payment made good are left out. */
export function reversalsWithoutCash(books: PaymentBooks): string[] {
  const overpaid = overpaidProjects(books);
  return openReversals(books)
    .filter(({ place }) => (overpaid.get(homeKey(books.records, place)) ?? 0n) > 0n)
    .map((payment) => {
      const amount = dollars(openReversal(figuresOf(payment)));
      const rows = reversingRows(payment);
      if (payment.kind === "unmatched")
        return `${named(payment)} reversed ${amount} that matches no payment, and brought no cash back`;
      return rows.length > 0
        ? `journal row ${rows.join(" and ")} reversed ${amount} of ${named(payment)}, and brought no cash back`
        : `${named(payment)} offset ${amount} that no check was left to bear`;
    });
}

/** Only a fund that its reversals have overdrawn. An override or a payment by hand does that in plain sight. */
export function overdrawnFunds(books: PaymentBooks, due: readonly Due[]): string[] {
  const { records } = books;
  const reversals = new Map<string, NonEmpty<Payment>>();
  for (const payment of openReversals(books))
    addToGroup(reversals, homeFund(records, payment.place.fund), payment);
  return [...reversals].flatMap(([key, own]) => {
    const fund = records.get(key);
    if (!fund) return [];
    const unsent = due.filter(({ place }) => homeFund(records, place.fund) === key);
    const cancelled = fund.balances.cancelled ?? 0n;
    const left = cashToSpare(books, fund) - cancelled + sum(unsent.map(({ gross }) => gross));
    if (left >= 0n) return [];
    const had = inHand(fund.balances) - cancelled;
    const rows = own.flatMap(reversingRows).slice(-10).join(", ");
    return [
      `fund ${key} has sent ${dollars(had - left)} of the ${dollars(had)} that it received; see the reversals in journal row ${rows}`,
    ];
  });
}

/** A payment, with the turn of each of its moves and the run that settled it. */
export interface Audited {
  readonly payment: Payment;
  readonly moveTurns: readonly number[];
  readonly run: Run | undefined;
}

interface Run {
  readonly turn: number;
  readonly last_seq: number;
}

/** By fund: the journal row that merged it. Until then, a project's years were separate projects. */
export type MergedAt = ReadonlyMap<string, number>;

function keyThen(records: Records, mergedAt: MergedAt, place: Place, seq: number): string {
  return (mergedAt.get(place.fund) ?? Infinity) <= seq ? homeKey(records, place) : recordKey(place);
}

/** The runs after which a project that they paid had been sent more than its disbursements. */
export function sentPastDisbursements(
  records: Records,
  payments: readonly Audited[],
  mergedAt: MergedAt,
): { turn: number; text: string }[] {
  const projects = groupBy(payments, ({ payment }) => homeKey(records, payment.place));
  return [...projects.values()].flatMap((years) => {
    const paid = years.filter(({ payment }) => payment.item?.schedule && payment.amount > 0n);
    const byRun = groupBy(paid, ({ run }) => run);
    const runs = [...byRun.keys()].flatMap((run) => run ?? []);
    const funds = [...groupBy(years, ({ payment }) => payment.place.fund).values()].map((own) => ({
      place: own[0].payment.place,
      excesses: excessesAfter(runs, own),
    }));
    return [...byRun].flatMap(([run, sent]) => {
      if (!run) return [];
      const keyOf = ({ place }: { place: Place }) =>
        keyThen(records, mergedAt, place, run.last_seq);
      return [...new Map(sent.map(({ payment }) => [keyOf(payment), payment]))].flatMap(
        ([key, payment]) => {
          const own = funds.filter((fund) => keyOf(fund) === key);
          const excess = sum(own.map(({ excesses }) => excesses.get(run) ?? 0n));
          const text = `${named(payment)} took what its project had been sent to ${dollars(excess)} above its disbursements`;
          return excess > 0n ? [{ turn: run.turn, text }] : [];
        },
      );
    });
  });
}

/** Each payment and move counts from the first run that saw it, and a system payment's cash once it is settled. */
function excessesAfter(runs: readonly Run[], own: readonly Audited[]): Map<Run, Cents> {
  const inOrder = runs.toSorted((a, b) => a.turn - b.turn);
  const from = (turn: number) => firstPassing(inOrder, (run) => run.turn >= turn);
  const rises = inOrder.map(() => 0n);
  const rise = (at: number, amount: Cents) => (rises[at] = (rises[at] ?? 0n) + amount);
  for (const { payment, moveTurns, run: settled } of own) {
    const posted = firstPassing(inOrder, (run) => run.last_seq >= payment.id);
    const sent = isSystemPayment(payment) ? from(settled?.turn ?? Infinity) : 0;
    const count = (at: number, change: Move["change"]) => {
      const { gross = 0n, returned = 0n, moved = 0n, unaccepted = 0n, charged = 0n } = change;
      rise(Math.max(at, posted), unaccepted - returned - moved - charged);
      rise(Math.max(at, posted, sent), gross);
    };
    count(0, figuresOf({ ...payment, moves: [] }));
    for (const [at, { change }] of payment.moves.entries()) count(from(moveTurns[at] ?? 0), change);
  }
  let excess = 0n;
  return new Map(inOrder.map((run, at) => [run, (excess += rises[at] ?? 0n)]));
}

/** The system's payments that went while an earlier one stood, and that nobody released. */
export function paidTwice({ records, payments: all }: PaymentBooks, mergedAt: MergedAt): string[] {
  // Each is shown only those that something had befallen by then.
  const { payments, disturb } = undisturbed(all);
  const befallen = [...all.disturbed.values()]
    .flat()
    .map((payment) => ({
      payment,
      seq: payment.moves.find(({ kind }) => kind !== "release")?.seq ?? Infinity,
    }))
    .filter(({ seq }) => seq < Infinity)
    .toSorted((a, b) => b.seq - a.seq);
  return [...listedPayments(all)]
    .filter((payment) => payment.item?.schedule && stands(payment))
    .toSorted((a, b) => a.id - b.id)
    .flatMap((payment) => {
      for (let next = befallen.at(-1); next && next.seq < payment.id; next = befallen.at(-1)) {
        disturb(next.payment);
        befallen.pop();
      }
      const twin = twinOf(payment, { records, payments }, (other) =>
        wentBefore(records, mergedAt, other, payment),
      );
      return twin ? [`${named(payment)} was sent, though it repeats ${twin}`] : [];
    });
}

/** On another project, only a reversal that came before the payment could have warned of it. */
function wentBefore(records: Records, mergedAt: MergedAt, other: Payment, payment: Payment) {
  if (other.id > payment.id || !other.item?.schedule) return false;
  if (other.moves.some(({ kind }) => kind === "reissue")) return false;
  const [theirs, own] = [other, payment].map(({ place }) =>
    keyThen(records, mergedAt, place, payment.id),
  );
  const undone = undoneOf({ ...other, moves: other.moves.filter(({ seq }) => seq < payment.id) });
  return theirs === own || (undone > 0n && [other.amount, undone].includes(payment.amount));
}
