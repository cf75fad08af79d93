import { type Cents, type Day, lesser } from "@fundline/shared";
import { isWorthKeeping } from "../../books/rules/books.ts";
import type { Books, Posted, Source } from "../../books/rules/contract.ts";
import { documentKey, projectDocument } from "../../books/rules/document-key.ts";
import { type Place, recordKey, type Records } from "../../books/rules/records.ts";
import { occupy, type Vacancies } from "../../books/rules/vacancies.ts";
import type { ChangedFiles } from "./changed-files.ts";
import type { Step } from "./moves.ts";
import { byId, type Item, type Move, type Payment } from "./payment.ts";
import {
  emptyShelving,
  type Filing,
  type Label,
  refile,
  type Shelf,
  shelvesOf,
  type Shelving,
} from "./shelves.ts";
import type { Gap } from "./restored.ts";

/** The payments that one commit needs, and what it does to them. Every list is oldest first. */
export interface PaymentRegister {
  /** Why each payment that an approver struck still waits. */
  struck?: ReadonlyMap<number, string>;
  /** By project number and document key. */
  readonly byDocument: Map<string, Payment[]>;
  /** Those that have moves, on any project, by document key. */
  readonly disturbed: Map<string, Payment[]>;
  readonly shelving: Shelving;
  /** The scheduled members of each group, by check. */
  readonly groups: Map<number, Payment[]>;
  /** Any that a move has left waiting for cash, by its schedule, or with a charge unaccepted, by project number. */
  readonly awaiting: Map<string, Payment[]>;
  readonly unaccepted: Map<string, Payment[]>;
  /** By project record. Only for projects that have had a move. */
  readonly overpaid: Map<string, Overpaid>;
  /** The same by fund, as its cash has it: a charge that is moved brings none. */
  readonly overpaidCash: Map<string, Cents>;
  /** What has been looked up, whether or not it was found. */
  readonly fetched: Set<string>;
  /** Among the payments, by document key. A payment run, which asks only for documents that are there, keeps none. */
  readonly vacancies?: Vacancies;
  readonly made: Payment[];
  readonly moves: (readonly [Payment, Move])[];
  /** Loaded only for a decision about payments that are due. */
  gap?: Gap;
  changedFiles?: ChangedFiles;
  /** The day on which a run's payments would really leave, where that is in a later fiscal year than its date. */
  lateOn?: Day;
}

/** How far what a project has been sent or is due, less what came back, is above its disbursements. */
export interface Overpaid {
  readonly place: Place;
  /** As the project answers for it, once charges have been moved. */
  own: Cents;
  /** The part of `own` that is for moved charges, and not for reversals. */
  unaccepted: Cents;
}

/** All that is needed to read the payments. */
export type PaymentBooks = Pick<Books, "payments" | "records">;

export function emptyRegister(): PaymentRegister {
  return {
    byDocument: new Map(),
    disturbed: new Map(),
    shelving: emptyShelving(),
    groups: new Map(),
    awaiting: new Map(),
    unaccepted: new Map(),
    overpaid: new Map(),
    overpaidCash: new Map(),
    fetched: new Set(),
    made: [],
    moves: [],
  };
}

/** The register for the next chunk, once this one is written: itself, if many payments share a document. */
export function registerAfter(earlier: PaymentRegister | undefined): PaymentRegister {
  const isKept =
    earlier && isWorthKeeping([...earlier.byDocument.values(), ...earlier.disturbed.values()]);
  return isKept ? earlier : emptyRegister();
}

function addTo<Key>(lists: Map<Key, Payment[]>, key: Key, payment: Payment): boolean {
  const listed = lists.get(key);
  if (listed) return byId.insert(listed, payment);
  lists.set(key, [payment]);
  return true;
}

/** Lists a payment, whether stored or new, and gives it. If it is listed already, that copy stands. */
export function list(register: PaymentRegister, payment: Payment): Payment {
  const { id, place, document, moves, kind, item } = payment;
  if (!addTo(register.byDocument, projectDocument(place.project, document), payment))
    return byId.find(listedOn(register, place, document), id) ?? payment;
  for (const move of moves) noteMove(register, payment, move);
  if (kind === "grouped" && item) addTo(register.groups, item.check, payment);
  noteChange(register, payment);
  return payment;
}

function noteMove(register: PaymentRegister, payment: Payment, { schedule, change }: Move): void {
  addTo(register.disturbed, documentKey(payment.document), payment);
  if (change.awaited) addTo(register.awaiting, schedule, payment);
  if (change.unaccepted) addTo(register.unaccepted, payment.place.project, payment);
}

function noteChange(register: PaymentRegister, payment: Payment): void {
  const { shelving, disturbed } = register;
  if (shelving.lists.size === 0) return;
  refile(shelving, listedOn(register, payment.place, payment.document), payment);
  refile(shelving, disturbed.get(documentKey(payment.document)) ?? NONE, payment);
}

/** The same payments as if nothing had befallen any, with the way to make each one's moves known. */
export function undisturbed(register: PaymentRegister) {
  const payments = {
    ...register,
    disturbed: new Map(),
    shelving: { ...register.shelving, lists: new Map() },
  };
  return {
    payments,
    disturb(payment: Payment): void {
      addTo(payments.disturbed, documentKey(payment.document), payment);
      noteChange(payments, payment);
    },
  };
}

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
    moves: [],
    item: undefined,
  };
  list(payments, payment);
  payments.made.push(payment);
  if (payments.vacancies) occupy(payments.vacancies, place.project, documentKey(document));
  undo?.push(() => {
    payments.made.pop();
    payments.byDocument.get(projectDocument(place.project, document))?.pop();
    noteChange(payments, payment);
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
    payment.moves.push(move);
    payments.moves.push([payment, move]);
    noteMove(payments, payment, move);
    noteChange(payments, payment);
    addOverpaid(payments, payment.place, change, 1n);
    undo?.push(() => {
      addOverpaid(payments, payment.place, change, -1n);
      payments.moves.pop();
      payment.moves.pop();
      if (payment.moves.length === 0)
        byId.remove(payments.disturbed.get(documentKey(payment.document)) ?? [], payment);
      noteChange(payments, payment);
    });
  }
}

export function addOverpaid(
  { overpaid, overpaidCash }: PaymentRegister,
  place: Place,
  { charged = 0n, gross = 0n, returned = 0n, moved = 0n, unaccepted = 0n }: Move["change"],
  sign = 1n,
): void {
  const entry = overpaid.get(recordKey(place)) ?? { place, own: 0n, unaccepted: 0n };
  overpaid.set(recordKey(place), entry);
  overpaidCash.set(
    place.fund,
    (overpaidCash.get(place.fund) ?? 0n) + sign * (gross - returned - charged),
  );
  entry.own += sign * (gross - returned - charged - moved + unaccepted);
  entry.unaccepted += sign * unaccepted;
}

export function giveItem(register: PaymentRegister, payment: Payment, item: Item): void {
  payment.item = item;
  if (payment.kind === "grouped") addTo(register.groups, item.check, payment);
  noteChange(register, payment);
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
  const listed = listedOn(payments, place, document);
  return listed.filter((payment) => isSameProject(records, payment.place, place));
}

/** Those of them that may be under these labels. */
export function shelvesOn(
  { payments, records }: PaymentBooks,
  place: Place,
  document: string,
  filing: Filing,
  labels: readonly Label[],
): Shelf[] {
  return shelvesOf(payments.shelving, listedOn(payments, place, document), filing, labels).filter(
    ([first]) => first && isSameProject(records, first.place, place),
  );
}

/** The same for the project's number, in any program and fund. */
export function listedOn(
  { byDocument }: PaymentRegister,
  { project }: Place,
  document: string,
): readonly Payment[] {
  return byDocument.get(projectDocument(project, document)) ?? NONE;
}

/** The same for all of the project's years, which share its payee and its vouchers. */
export function paymentsInAnyYear(
  { payments }: PaymentBooks,
  { program, project }: Place,
  document: string,
): readonly Payment[] {
  const listed = payments.byDocument.get(projectDocument(project, document));
  return listed?.filter(({ place }) => place.program === program) ?? NONE;
}

/** The payments on a document, of any project, that something has befallen. */
export function disturbedOn({ payments: { disturbed } }: PaymentBooks, document: string) {
  return (disturbed.size > 0 && disturbed.get(documentKey(document))) || NONE;
}

export function originOf(books: Books, { origin, document }: Payment): Payment | undefined {
  return origin === null ? undefined : byId.find(disturbedOn(books, document), origin);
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
