import { byId, isUnsent, type Payment } from "./payment.ts";

// Thousands of payments may share a document, and a rule must not read them all for each transaction.
// So it files them under the figures that it asks by, and judges only what it finds there. Filing
// decides nothing: a short list is given whole, and the rule must come to the same answer from that.

/** An amount or a word. */
export type Label = bigint | string;

export interface Filing {
  /** All that a payment is to be found under, as it now stands. */
  labelsOf(payment: Payment): readonly Label[];
  /** Whether a shelf holds the payments of only one file. */
  readonly byFile?: boolean;
}

/** Payments under one label, oldest first, that no rule prefers to each other but by amount and age. */
export type Shelf = readonly Payment[];

interface Filed {
  readonly shelves: Map<Label, Map<string, Payment[]>>;
  readonly places: Map<Payment, Payment[][]>;
}

export interface Shelving {
  /** The length from which a list is filed. */
  fewest: number;
  readonly lists: Map<readonly Payment[], Map<Filing, Filed>>;
}

export const emptyShelving = (): Shelving => ({ fewest: 16, lists: new Map() });

function shelfName(payment: Payment, { byFile }: Filing): string {
  const { document, kind, letter, byHand, place, submissionId } = payment;
  const sort = `${kind}|${letter}|${byHand === ""}|${isUnsent(payment)}`;
  return `${document}|${sort}|${place.program}|${place.fund}|${place.region}|${byFile && submissionId}`;
}

function file({ shelves, places }: Filed, filing: Filing, payment: Payment): void {
  const labels = filing.labelsOf(payment);
  if (labels.length === 0) return;
  const name = shelfName(payment, filing);
  const own = labels.map((label) => {
    const named = shelves.get(label) ?? new Map<string, Payment[]>();
    const shelf = named.get(name) ?? [];
    shelves.set(label, named.set(name, shelf));
    byId.insert(shelf, payment);
    return shelf;
  });
  places.set(payment, own);
}

/** The shelves of a list that hold every payment under these labels. They may hold others too. */
export function shelvesOf(
  { fewest, lists }: Shelving,
  list: readonly Payment[],
  filing: Filing,
  labels: readonly Label[],
): Shelf[] {
  if (list.length < fewest) return list.map((payment) => [payment]);
  const filings = lists.get(list) ?? new Map<Filing, Filed>();
  let filed = filings.get(filing);
  if (!filed) {
    filed = { shelves: new Map(), places: new Map() };
    for (const payment of list) file(filed, filing, payment);
    lists.set(list, filings.set(filing, filed));
  }
  const { shelves } = filed;
  return [...new Set(labels)]
    .flatMap((label) => [...(shelves.get(label)?.values() ?? [])])
    .filter(({ length }) => length > 0);
}

/** To be called when a payment has joined a list, has left it, or has changed. */
export function refile({ lists }: Shelving, list: readonly Payment[], payment: Payment): void {
  for (const [filing, filed] of lists.get(list) ?? []) {
    for (const shelf of filed.places.get(payment) ?? []) byId.remove(shelf, payment);
    filed.places.delete(payment);
    if (byId.find(list, payment.id)) file(filed, filing, payment);
  }
}

/** The newest of each shelf that pass a test. */
export function newestOf(
  shelves: readonly Shelf[],
  test: (payment: Payment) => boolean,
): Payment[] {
  return [...new Set(shelves.flatMap((shelf) => shelf.findLast(test) ?? []))];
}

/** From each shelf, the newest payments that between them have room for an amount. */
export function enoughFor(
  amount: bigint,
  shelves: readonly Shelf[],
  room: (payment: Payment) => bigint,
): Payment[] {
  const found = new Set<Payment>();
  for (const shelf of shelves) {
    for (let [at, left] = [shelf.length - 1, amount]; at >= 0 && left > 0n; at--) {
      const payment = shelf[at] as Payment;
      const own = room(payment);
      if (own <= 0n) continue;
      found.add(payment);
      left -= own;
    }
  }
  return [...found];
}
