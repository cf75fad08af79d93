import { addDays, type Day } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import type { Finding } from "../../cards/findings.ts";
import {
  type Header,
  outOfBalance,
  type Totals,
  type WholeBatch,
} from "../../input/control-totals.ts";

/** PAS 7-3e(1)a. */
export const DAYS_CLEAR = 10;

export interface Batch {
  readonly submissionId: number;
  readonly ordinal: number;
  readonly number: string;
  readonly file: string;
  /** The last turn in which lines of it arrived. */
  turn: number;
  readonly arrivedOn: Day;
  readonly senderOffice: string | null;
  readonly needsHeader: boolean;
  /** Whether another system sent it, to have payments made. */
  readonly requested: boolean;
  /** Whether its transactions were made elsewhere. */
  readonly history: boolean;
  header: Header | undefined;
  readonly computed: Totals;
  /** A batch that has balanced stays so: a later correction of an amount does not hold it again. */
  state: "balanced" | "out-of-balance" | "dropped";
  /** How many of its transactions are on the recycle file. */
  waiting: number;
  /** When it arrived, or last had a transaction posted or deleted. */
  lastActiveOn: Day;
}

/** What a register shows of a batch. */
export type BatchHeading = Pick<
  Batch,
  "submissionId" | "ordinal" | "number" | "file" | "arrivedOn" | "header" | "computed"
>;

/** A file as the writer meets it. */
export interface Arrival {
  readonly submissionId: number;
  readonly file: string;
  readonly turn: number;
  readonly senderOffice: string | null;
  readonly requireControlTotals: boolean;
  readonly requested?: boolean;
  /** The submissions that took the file's earlier lines, if it grew. */
  readonly continues?: readonly number[];
  readonly history?: boolean;
  readonly duplicateOf?: { readonly name: string; readonly processingDate: Day };
}

export function batchKey(submissionId: number, ordinal: number): string {
  return `${submissionId}|${ordinal}`;
}

/** Judges a batch when its first line is met. Later chunks of it find the same verdict. */
export function openBatch(
  books: Books,
  arrival: Arrival,
  whole: WholeBatch & { given?: boolean },
): Batch {
  const { ordinal, number, header, computed, onCards, given } = whole;
  const key = batchKey(arrival.submissionId, ordinal);
  const known = books.batches.get(key) ?? begunEarlier(books, arrival, whole);
  if (known) return known;

  const { submissionId, file, turn, senderOffice } = arrival;
  const needsHeader = onCards || arrival.requireControlTotals;
  const duplicate = arrival.duplicateOf !== undefined || (!given && isInUse(books, number));
  // A header alone, or a batch from a sender who may not use its number, must not tie the number up.
  const usesNumber =
    !duplicate &&
    (number !== "" || onCards) &&
    !(header && computed.count === 1) &&
    !isForeign(number, senderOffice);
  const state = !usesNumber
    ? "dropped"
    : outOfBalance(header, computed, needsHeader)
      ? "out-of-balance"
      : "balanced";
  const batch: Batch = {
    submissionId,
    ordinal,
    number,
    file,
    turn,
    arrivedOn: books.today,
    senderOffice,
    needsHeader,
    requested: arrival.requested === true,
    history: arrival.history === true,
    header,
    computed,
    state,
    waiting: 0,
    lastActiveOn: books.today,
  };
  books.batches.set(key, batch);
  books.changes.batches.add(batch);
  if (usesNumber) books.batchNumbers.set(number, batch);
  return batch;
}

/** The rest of a file that grew joins the batch that it was cut from, which is then judged whole. */
function begunEarlier(books: Books, arrival: Arrival, rest: WholeBatch): Batch | undefined {
  const batch = books.batchNumbers.get(rest.number);
  if (!batch || !arrival.continues?.includes(batch.submissionId) || arrival.duplicateOf)
    return undefined;
  if (rest.header && rest.header.line !== batch.header?.line && (batch.header || rest.onCards))
    return undefined;
  if (batch.turn === arrival.turn) return batch;
  batch.turn = arrival.turn;
  batch.header ??= rest.header;
  batch.computed.count += rest.computed.count;
  batch.computed.amount += rest.computed.amount;
  batch.computed.amount2 += rest.computed.amount2;
  const imbalance = outOfBalance(batch.header, batch.computed, batch.needsHeader);
  batch.state = imbalance ? "out-of-balance" : "balanced";
  books.changes.batches.add(batch);
  return batch;
}

export function isForeign(number: string, senderOffice: string | null): boolean {
  return senderOffice !== null && !number.startsWith(senderOffice);
}

function freeOn({ lastActiveOn }: Batch): Day {
  return addDays(lastActiveOn, DAYS_CLEAR);
}

export function isInUse({ batchNumbers, today }: Books, number: string): boolean {
  const earlier = batchNumbers.get(number);
  return earlier !== undefined && (earlier.waiting > 0 || today < freeOn(earlier));
}

export function whyDropped(books: Books, { duplicateOf }: Arrival, batch: Batch): Finding {
  if (duplicateOf) {
    return {
      code: "DUPLICATE-FILE",
      detail: `the same bytes were taken in as ${duplicateOf.name} on ${duplicateOf.processingDate}`,
    };
  }
  const earlier = books.batchNumbers.get(batch.number) ?? batch;
  const until =
    earlier.waiting > 0
      ? "still has transactions on the recycle file"
      : `holds the number until ${freeOn(earlier)}`;
  return {
    code: "DUPLICATE-BATCH",
    field: "batch",
    detail: `batch ${batch.number} of ${earlier.file} ${until}`,
  };
}

declare module "../../books/rules/contract.ts" {
  interface Subsidiary {
    /** By submission and ordinal. */
    readonly batches: Map<string, Batch>;
    /** The latest use of each batch number. */
    readonly batchNumbers: Map<string, Batch>;
  }
  interface Changes {
    readonly batches: Set<Batch>;
  }
}
