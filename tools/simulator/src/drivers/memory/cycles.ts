import type { Correction } from "@fundline/pas";
import {
  type Arrival,
  type ChunkBody,
  correct,
  editChunk,
  isInUse,
  newItems,
  retriedItem,
  retry,
  takeIn,
  wholeBatches,
} from "@fundline/pas/parts";
import { HEADQUARTERS } from "../../agency.ts";
import { commit, oldestFirst, openBooks, type Store } from "./store.ts";

/** Edits and decides the lines of one file. */
export function postFile(store: Store, body: ChunkBody, from: Partial<Arrival> = {}): void {
  const turn = ++store.submission;
  const books = openBooks(store);
  const { tables, today } = books;
  const usual = { file: "batch.csv", senderOffice: null, requireControlTotals: false };
  const arrival = { submissionId: turn, turn, ...usual, ...from };
  const { findings, summary } = editChunk(body, tables, today, arrival.senderOffice);
  const items = newItems(body, findings, tables, today, arrival);
  commit(store, [...takeIn(books, arrival, wholeBatches([summary]), items)]);
}

/** Whether it was accepted. */
export function makeCorrection(store: Store, correction: Correction): boolean {
  const { findings } = correct(openBooks(store), correction, HEADQUARTERS);
  commit(store);
  return !findings.some(store.books.tables.isFatal);
}

export function retryRecycleFile(store: Store): void {
  const books = openBooks(store);
  const items = oldestFirst(store)
    .filter(
      ({ cycleId, batch, findings }) =>
        cycleId !== books.cycleId || (batch.state === "balanced" && findings[0]?.code === "104"),
    )
    .map((waiting) => retriedItem(waiting, books.tables));
  commit(
    store,
    retry(books, items).filter(({ status }) => status === "posted"),
  );
}

/** The last of an office's batch numbers that is free, for a batch that the system makes. */
export function freeBatchNumber({ books }: Store, office: string): string {
  for (let serial = 36 ** 2 - 1; ; serial--) {
    const number = office + serial.toString(36).toUpperCase().padStart(2, "0");
    if (!isInUse(books, number)) return number;
  }
}
