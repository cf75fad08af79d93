import { addToGroup, type Cents, type Day, type Month, type NonEmpty } from "@fundline/shared";
import { takesNoAmount } from "../input/transaction.ts";
import { emptyRegister, type PaymentRegister } from "../payments/rules/register.ts";
import type { Tables } from "../tables/tables.ts";
import type { Tac } from "../tables/tacs.ts";
import type { NameAndAddress } from "./tacs/addresses.ts";
import type { Balances } from "./balances.ts";
import type { Batch } from "./batches.ts";
import { documentKey } from "./document-key.ts";
import type { Posting } from "./ledger.ts";
import { notePrecedent, type Precedent } from "./precedents.ts";
import {
  type ControlRecord,
  type Facts,
  lineage,
  move,
  type Place,
  type Records,
} from "./records.ts";
import type { Waiting } from "./recycle-file.ts";
import type { Request } from "./tacs/requests.ts";
import type { Entry } from "./rule.ts";
import type { Schedule } from "./tacs/schedules.ts";

/** The line of a submitted file that a transaction came from. */
export interface Source {
  readonly submissionId: number;
  readonly line: number;
  /** Whether another system sent it, to have a payment made. */
  readonly requested?: boolean;
  /** The last journal row that had posted when a person released it. */
  readonly releasedAfter?: number;
}

/** What the duplicate checks need of a posted transaction. */
export interface Posted {
  readonly seq: number;
  readonly submissionId: number;
  readonly line: number;
  readonly batch: string;
  readonly tac: string;
  readonly modifier: string;
  readonly place: Place;
  readonly document: string;
  readonly schedule: string;
  readonly amount: Cents;
  readonly effectiveOn: Day;
  readonly processedOn: Day;
  /** Its other entered fields, as JSON. */
  readonly details: string | null;
}

export interface JournalRow extends Omit<Posted, "seq"> {
  readonly month: Month;
  readonly entries: readonly Entry[];
  readonly postings: readonly Posting[];
  readonly movement: Balances;
  readonly facts: Facts | undefined;
}

/** The part of the books that one commit needs, in memory. Deciding reads and changes only this. */
export interface Books {
  readonly tables: Tables;
  readonly today: Day;
  readonly openMonth: Month;
  readonly cycleId: number | null;
  readonly records: Records;
  /** The number of the last journal row, written or not. */
  lastSeq: number;
  /** Recent transactions, by project and document. */
  readonly history: Map<string, NonEmpty<Posted>>;
  readonly payments: PaymentRegister;
  /** By program and project: the region whose projects the payee may be paid for, or blank for any. */
  readonly payees: Map<string, string>;
  readonly addresses: Map<string, NameAndAddress>;
  /** By project number, which is blank for the direct entries. */
  readonly precedents: Map<string, Precedent[]>;
  /** By submission and ordinal. */
  readonly batches: Map<string, Batch>;
  /** The latest use of each batch number. */
  readonly batchNumbers: Map<string, Batch>;
  /** By submission and line. */
  readonly recycle: Map<string, Waiting>;
  /** The latest with each number. */
  readonly schedules: Map<string, Schedule>;
  /** The special requests of this cycle. */
  readonly requests: Request[];
  readonly fetched: Fetched;
  readonly changes: Changes;
  /** During a trial: how to take back each row that has been entered. */
  undo?: (() => void)[];
}

/** What has been looked up for `records` and `payees`, whether or not it was found. */
interface Fetched {
  readonly funds: Set<string>;
  /** In every one of `funds`. */
  readonly projects: Set<string>;
  readonly payees: Set<string>;
}

/** What is to be written. */
export interface Changes {
  readonly journal: JournalRow[];
  readonly records: Set<ControlRecord>;
  readonly batches: Set<Batch>;
  readonly requests: Request[];
  readonly schedules: Map<string, Schedule>;
  /** As they last stood, even if they are now gone from the books. */
  readonly addresses: Map<string, NameAndAddress>;
  readonly recycle: Map<string, Waiting>;
  readonly amendments: Amended[];
}

/** A person's change to a waiting transaction, or release of one or of its payment. */
export interface Amended {
  readonly submissionId: number;
  readonly line: number;
  /** Given for a release. */
  readonly reason?: string;
}

function noChanges(): Changes {
  return {
    journal: [],
    records: new Set(),
    batches: new Set(),
    requests: [],
    schedules: new Map(),
    addresses: new Map(),
    recycle: new Map(),
    amendments: [],
  };
}

export function emptyBooks(
  tables: Tables,
  today: Day,
  openMonth: Month,
  cycleId: number | null,
  lastSeq = 0,
): Books {
  return {
    tables,
    today,
    openMonth,
    cycleId,
    records: new Map(),
    lastSeq,
    history: new Map(),
    payments: emptyRegister(),
    payees: new Map(),
    addresses: new Map(),
    precedents: new Map(),
    batches: new Map(),
    batchNumbers: new Map(),
    requests: [],
    schedules: new Map(),
    recycle: new Map(),
    fetched: { funds: new Set(), projects: new Set(), payees: new Set() },
    changes: noChanges(),
  };
}

/** The books once all but their balances is written: only the balances and the payees stay loaded. */
export function booksAfter(books: Books): Books {
  const { tables, today, openMonth, cycleId, records, payees, fetched, changes } = books;
  return {
    ...emptyBooks(tables, today, openMonth, cycleId, books.lastSeq),
    records,
    payees,
    fetched,
    changes: { ...noChanges(), records: changes.records },
  };
}

/** In the place of a document: the key to a project's CB, CF, DB and DF entries. */
export const CANCELLATIONS = "*";

export function historyKey(project: string, document: string): string {
  return `${project}|${documentKey(document)}`;
}

function historyKeys({ place, document, modifier }: Omit<Posted, "seq">): string[] {
  const keys = document === "" ? [] : [historyKey(place.project, document)];
  return takesNoAmount(modifier) ? [...keys, historyKey(place.project, CANCELLATIONS)] : keys;
}

export function remember({ history }: Books, posted: Posted): void {
  for (const key of historyKeys(posted)) addToGroup(history, key, posted);
}

/** The one way in which a balance changes. */
export function enter(books: Books, record: ControlRecord, row: JournalRow): Posted {
  const { changes } = books;
  books.undo?.push(undoer(books, record, row));
  move(books.records, record, row.movement, row.facts);
  for (let at: ControlRecord | undefined = record; at && !changes.records.has(at); at = at.parent)
    changes.records.add(at);
  changes.journal.push(row);
  notePrecedent(books, row);
  const posted = postedOf(row, ++books.lastSeq);
  remember(books, posted);
  return posted;
}

/** A copy, so that the history does not keep each row's entries and postings from the collector. */
function postedOf(row: JournalRow, seq: number): Posted {
  return {
    seq,
    submissionId: row.submissionId,
    line: row.line,
    batch: row.batch,
    tac: row.tac,
    modifier: row.modifier,
    place: row.place,
    document: row.document,
    schedule: row.schedule,
    amount: row.amount,
    effectiveOn: row.effectiveOn,
    processedOn: row.processedOn,
    details: row.details,
  };
}

function undoer(books: Books, record: ControlRecord, row: JournalRow): () => void {
  const { records, history, changes } = books;
  const before = lineage(record).map((at) => ({
    at,
    state: { ...at, balances: { ...at.balances } },
    listed: records.get(at.key),
    changed: changes.records.has(at),
  }));
  return () => {
    for (const { at, state, listed, changed } of before) {
      Object.assign(at, state);
      if (listed) records.set(at.key, listed);
      else records.delete(at.key);
      if (!changed) changes.records.delete(at);
    }
    changes.journal.pop();
    books.lastSeq--;
    for (const key of historyKeys(row)) history.get(key)?.pop();
  };
}

/** Runs `work` on the books, and takes back whatever it entered unless `stands` says otherwise. */
export function trial<T>(books: Books, work: () => T, stands: (result: T) => boolean): T {
  const outer = books.undo;
  const undo: (() => void)[] = (books.undo = []);
  const result = work();
  books.undo = outer;
  if (stands(result)) outer?.push(...undo);
  else for (const step of undo.toReversed()) step();
  return result;
}

/** A TAC whose postings a rule relies on. The standard TACs cannot be deleted from the table. */
export function standardTac({ tables }: Books, code: string): Tac {
  const tac = tables.tacs.get(code);
  if (!tac) throw new Error(`the TAC table has lost ${code}`);
  return tac;
}
