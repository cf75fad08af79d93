import type { Cents, Day, Month } from "@fundline/shared";
import type { Balances } from "./balances.ts";
import { enter } from "./books.ts";
import type { Books, Posting } from "./contract.ts";
import { type ControlRecord, type Facts, type Place, recordAt } from "./records.ts";

/** The TAC of an opening balance. */
export const OPENING = "996";

/** A journal row that a close or the opening makes, with no card behind it. */
export interface SystemEntry {
  /** With any suffix. */
  readonly tac: string;
  readonly place: Place;
  /** In the spreadsheet that it came from. */
  readonly line?: number;
  readonly document?: string;
  readonly amount?: Cents;
  readonly postings?: readonly Posting[];
  readonly movement?: Balances;
  readonly facts?: Facts;
}

/** The submission that makes them, and the period and date that they belong to. */
export interface Closing {
  readonly submissionId: number;
  readonly month: Month;
  readonly effectiveOn: Day;
}

/** The place of an entry that touches only a fund's ledger in one region. */
export function ledgerPlace(fund: string, region: string): Place {
  return { fund, allotment: "", program: "", region, area: "", project: "" };
}

export function enterBySystem(
  books: Books,
  closing: Closing,
  entry: SystemEntry,
  record: ControlRecord = recordAt(books.records, entry.place),
): void {
  const { tac, place, document = "", amount = 0n, postings = [], movement = {}, facts } = entry;
  enter(books, record, {
    submissionId: closing.submissionId,
    month: closing.month,
    effectiveOn: closing.effectiveOn,
    line: entry.line ?? 0,
    batch: "",
    tac: tac.slice(0, 3),
    modifier: tac.slice(3),
    place,
    document,
    schedule: "",
    amount,
    processedOn: books.today,
    details: null,
    entries: [{ tac, amount }],
    postings,
    movement,
    facts,
  });
}
