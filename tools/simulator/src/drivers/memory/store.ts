import {
  type Audited,
  type Books,
  type ControlRecord,
  documentKey,
  type Move,
  type Payment,
  emptyBooks,
  enterBySystem,
  defaultTables,
  type JournalRow,
  reversalOf,
  type Request,
  RULEBOOK,
  toPage,
  type Verdict,
  type Waiting,
} from "@fundline/pas/parts";
import {
  addToGroup,
  type NonEmpty,
  type Day,
  firstDayOf,
  type Month,
  monthOf,
} from "@fundline/shared";
import { FIRST_DAY } from "../../agency.ts";
import type { Line } from "../driver.ts";
import { registerLines } from "../readings.ts";

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** What Postgres would hold. The books are never unloaded, so nothing has to be fetched. */
export interface Store {
  readonly books: Mutable<Books> & { readonly requests: Request[] };
  /** Each row's number is one more than its index. */
  readonly journal: JournalRow[];
  /** By document key, oldest first. */
  readonly payments: Map<string, NonEmpty<Payment>>;
  /** For `verify`: the turn of each move, and the run that settled each payment. */
  readonly moveTurns: Map<Move, number>;
  readonly runs: Map<Payment, Audited["run"]>;
  readonly register: Line[];
  readonly paymentFiles: string[];
  readonly closes: Map<Month, { readonly on: Day; readonly rows: number }>;
  /** The last close's cash adjustments, until they are reversed. */
  adjustments: readonly JournalRow[];
  /** Until then, the open month follows the processing date. */
  opened: boolean;
  submission: number;
}

const USUAL_TABLES = defaultTables();

export function emptyStore(): Store {
  return {
    books: emptyBooks(RULEBOOK, {
      tables: USUAL_TABLES,
      today: FIRST_DAY,
      openMonth: monthOf(FIRST_DAY),
      cycleId: 0,
    }),
    journal: [],
    payments: new Map(),
    moveTurns: new Map(),
    runs: new Map(),
    register: [],
    paymentFiles: [],
    closes: new Map(),
    adjustments: [],
    opened: false,
    submission: 0,
  };
}

/** The first thing that a new month does is to reverse the last one's cash adjustments. */
export function openBooks(store: Store): Books {
  const { books, submission: submissionId } = store;
  if (!store.opened) books.openMonth = monthOf(books.today);
  store.opened = true;
  const opening = {
    submissionId,
    month: books.openMonth,
    effectiveOn: firstDayOf(books.openMonth),
  };
  for (const row of store.adjustments)
    enterBySystem(books, opening, reversalOf(books, { ...row, ...row.place }));
  store.adjustments = [];
  commit(store);
  return books;
}

/** The check that Postgres makes of each project's row. */
function checkStages({ key, place, balances }: ControlRecord): void {
  const { prevalidated = 0n, reserved = 0n, obligated = 0n, contracted = 0n } = balances;
  const { disbursed = 0n } = balances;
  const stagesFall = prevalidated >= reserved && reserved >= obligated && obligated >= contracted;
  if (
    place.project &&
    !(stagesFall && contracted >= 0n && reserved >= disbursed && disbursed >= 0n)
  )
    throw new Error(`Postgres would refuse the balances of ${key}`);
}

/** Gives the rows that it added to the journal. */
export function commit(store: Store, verdicts: readonly Verdict[] = []): readonly JournalRow[] {
  const { books } = store;
  const rows = books.changes.journal;
  books.changes.records.forEach(checkStages);
  store.journal.push(...rows);
  if (verdicts.length > 0)
    store.register.push(...registerLines(toPage(verdicts, books.tables).page));
  for (const payment of books.payments.made.splice(0))
    addToGroup(store.payments, documentKey(payment.document), payment);
  for (const [, move] of books.payments.moves.splice(0))
    store.moveTurns.set(move, store.submission);
  for (const [key, { waiting }] of books.batches) if (waiting === 0) books.batches.delete(key);
  books.changes = emptyBooks(RULEBOOK, books).changes;
  return rows;
}

export function oldestFirst({ books }: Store): Waiting[] {
  return [...books.recycle.values()].sort((a, b) => a.batch.turn - b.batch.turn || a.line - b.line);
}

/** In the order of Postgres's "C" collation, part by part. */
export function sortedBy<T>(items: Iterable<T>, parts: (item: T) => readonly string[]): T[] {
  const keyed = [...items].map((item) => ({ item, key: parts(item).join("\0") }));
  return keyed
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ item }) => item);
}
