import type { Cents, Month, Status } from "@fundline/shared";
import type { Cells, Step } from "../script.ts";

/** A transaction as a register or the recycle file shows it. */
export interface Line {
  readonly batch: string;
  readonly line: number;
  readonly status: Status;
  readonly cells: Cells;
  readonly codes: readonly string[];
}

/** A row of the journal. */
export interface Entry {
  readonly seq: number;
  readonly batch: string;
  readonly line: number;
  readonly tac: string;
  readonly month: Month;
  readonly fund: string;
  readonly allotment: string;
  readonly program: string;
  readonly region: string;
  readonly area: string;
  readonly project: string;
  readonly moved: Readonly<Partial<Record<string, Cents>>>;
  readonly postings: readonly { debit: string; credit: string; amount: Cents }[];
}

/** All that comes back from one step. It holds nothing from the payments' own tables. */
export interface Outcome {
  /** Whether a correction, a table change, a voucher or a close was turned down. */
  readonly refused: boolean;
  /** In the order in which they were decided. A retry is listed only if it posted. */
  readonly lines: readonly Line[];
  readonly journal: readonly Entry[];
  /** The whole recycle file, oldest first. */
  readonly waiting: readonly Line[];
  readonly paymentFiles: readonly string[];
  readonly voucherId: string | undefined;
}

/** One agency's books, from their first day. */
export interface Driver {
  /** Nobody approves anything, so only that no money leaves is judged. */
  readonly paysNothing?: boolean;
  take(step: Step): Promise<Outcome>;
  /** What the books' own checks object to. */
  verify(): Promise<string[]>;
  close(): Promise<void>;
}

export type OpenDriver = () => Promise<Driver>;
