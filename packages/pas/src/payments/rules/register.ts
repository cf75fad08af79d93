import { addToGroup, type Cents, lesser, type NonEmpty } from "@fundline/shared";
import type { Books, Posted, Source } from "../../books/rules/contract.ts";
import { documentKey } from "../../books/rules/document-key.ts";
import { type Place, recordKey, type Records } from "../../books/rules/records.ts";
import type { Step } from "./moves.ts";
import type { Item, Move, Payment } from "./payment.ts";

/** The payments that one commit needs, and what it does to them. */
export interface PaymentRegister {
  /** By project number and document key, oldest first. */
  readonly byDocument: Map<string, NonEmpty<Payment>>;
  /** Those that have moves, on any project, by document key. */
  readonly disturbed: Map<string, NonEmpty<Payment>>;
  /** The scheduled members of each group, by check. */
  readonly groups: Map<number, NonEmpty<Payment>>;
  /** By project record. Only for projects that have had a move. */
  readonly overpaid: Map<string, Overpaid>;
  readonly made: Payment[];
  readonly moves: (readonly [Payment, Move])[];
}

/** How far what a project has been sent or is due, less what came back, is above its disbursements. */
export interface Overpaid {
  readonly place: Place;
  /** As its fund's cash has it, and as the project answers for it once charges have been moved. */
  cash: Cents;
  own: Cents;
}

/** All that is needed to read the payments. */
export type PaymentBooks = Pick<Books, "payments" | "records">;

export function emptyRegister(): PaymentRegister {
  return {
    byDocument: new Map(),
    disturbed: new Map(),
    groups: new Map(),
    overpaid: new Map(),
    made: [],
    moves: [],
  };
}

const listKey = (project: string, document: string) => `${project}|${documentKey(document)}`;

/** Lists a payment, whether stored or new. They must come oldest first. */
export function list(register: PaymentRegister, payment: Payment): void {
  const { place, document, moves, kind, item } = payment;
  addToGroup(register.byDocument, listKey(place.project, document), payment);
  if (moves.length > 0) addToGroup(register.disturbed, documentKey(document), payment);
  if (kind === "grouped" && item) addToGroup(register.groups, item.check, payment);
}

function dropLast<Key, Value>(lists: Map<Key, Value[]>, key: Key): void {
  const values = lists.get(key);
  values?.pop();
  if (values?.length === 0) lists.delete(key);
}

const NO_MOVES: readonly Move[] = [];
const NONE: readonly Payment[] = [];

type Particulars = Pick<Payment, "kind" | "amount"> &
  Partial<Pick<Payment, "fee" | "letter" | "origin">>;

/** Makes the payment for a row that has just posted. */
export function makePayment(
  { payments, undo }: Books,
  posted: Posted,
  source: Source,
  { kind, amount, fee = 0n, letter = "", origin = null }: Particulars,
): Payment {
  const { place, document } = posted;
  const payment: Payment = {
    id: posted.seq,
    kind,
    submissionId: posted.submissionId,
    line: posted.line,
    batch: posted.batch,
    place,
    document,
    amount,
    fee,
    postedOn: posted.processedOn,
    byHand: posted.schedule,
    letter,
    origin,
    requested: source.requested === true,
    moves: NO_MOVES,
    item: undefined,
  };
  list(payments, payment);
  payments.made.push(payment);
  undo?.push(() => {
    payments.made.pop();
    dropLast(payments.byDocument, listKey(place.project, document));
  });
  return payment;
}

/** The one way in which a payment's figures change. */
export function takeSteps(
  { payments, undo }: Books,
  steps: readonly Step[],
  { seq, schedule }: Pick<Move, "seq" | "schedule">,
): void {
  for (const { payment, kind, change } of steps) {
    const move = { kind, seq, schedule, change };
    const [before, key] = [payment.moves, documentKey(payment.document)];
    if (before.length === 0) addToGroup(payments.disturbed, key, payment);
    payment.moves = [...before, move];
    payments.moves.push([payment, move]);
    addOverpaid(payments, payment.place, change, 1n);
    undo?.push(() => {
      addOverpaid(payments, payment.place, change, -1n);
      payments.moves.pop();
      payment.moves = before;
      if (before.length === 0) dropLast(payments.disturbed, key);
    });
  }
}

export function addOverpaid(
  { overpaid }: Pick<PaymentRegister, "overpaid">,
  place: Place,
  { charged = 0n, gross = 0n, returned = 0n, moved = 0n, unaccepted = 0n }: Move["change"],
  sign = 1n,
): void {
  const entry = overpaid.get(recordKey(place)) ?? { place, cash: 0n, own: 0n };
  overpaid.set(recordKey(place), entry);
  entry.cash += sign * (gross - returned - charged);
  entry.own += sign * (gross - returned - charged - moved + unaccepted);
}

export function giveItem({ groups }: PaymentRegister, payment: Payment, item: Item): void {
  payment.item = item;
  if (payment.kind === "grouped") addToGroup(groups, item.check, payment);
}

/** The fund that now holds what this one had: itself, or its M account. */
export function homeFund(records: Records, fund: string): string {
  return records.get(fund)?.facts.mergedInto ?? fund;
}

export function homeKey(records: Records, place: Place): string {
  return recordKey({ ...place, fund: homeFund(records, place.fund) });
}

export function isSameProject(records: Records, a: Place, b: Place): boolean {
  return (
    a.project === b.project &&
    a.program === b.program &&
    (a.fund === b.fund || homeFund(records, a.fund) === homeFund(records, b.fund))
  );
}

/** A project's payments on a document, however its number is padded, oldest first. */
export function paymentsOn(
  { payments, records }: PaymentBooks,
  place: Place,
  document: string,
): readonly Payment[] {
  const listed = payments.byDocument.get(listKey(place.project, document));
  return listed?.filter((payment) => isSameProject(records, payment.place, place)) ?? NONE;
}

/** The same for all of the project's years, which share its payee and its vouchers. */
export function paymentsInAnyYear(
  { payments }: PaymentBooks,
  { program, project }: Place,
  document: string,
): readonly Payment[] {
  const listed = payments.byDocument.get(listKey(project, document));
  return listed?.filter(({ place }) => place.program === program) ?? NONE;
}

/** The payments on a document, of any project, that something has befallen. */
export function disturbedOn({ payments: { disturbed } }: PaymentBooks, document: string) {
  return (disturbed.size > 0 && disturbed.get(documentKey(document))) || NONE;
}

export function originOf(books: Books, { origin, document }: Payment): Payment | undefined {
  return origin === null ? undefined : disturbedOn(books, document).find(({ id }) => id === origin);
}

export function* listedPayments({ byDocument }: PaymentRegister): Iterable<Payment> {
  for (const payments of byDocument.values()) yield* payments;
}

/** Puts first those that pass the first test, then the second, and so on, and last the oldest. */
export function inOrderOf(
  payments: readonly Payment[],
  ...tests: ((payment: Payment) => boolean)[]
): Payment[] {
  return payments.toSorted((a, b) => {
    const telling = tests.find((test) => test(a) !== test(b));
    return telling ? (telling(a) ? -1 : 1) : b.id - a.id;
  });
}

/** Shares an amount among payments in order, each up to its room, and says what is left over. */
export function spread(
  amount: Cents,
  payments: readonly Payment[],
  room: (payment: Payment) => Cents,
): { shares: [Payment, Cents][]; left: Cents } {
  const shares: [Payment, Cents][] = [];
  let left = amount;
  for (const payment of payments) {
    const share = lesser(left, room(payment));
    if (share <= 0n) continue;
    shares.push([payment, share]);
    left -= share;
  }
  return { shares, left };
}

declare module "../../books/rules/contract.ts" {
  interface Subsidiary {
    readonly payments: PaymentRegister;
  }
}
