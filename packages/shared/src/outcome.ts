import type { Message } from "./message.ts";

/** `recycled` is kept for correction, `rejected` is not kept, and `dropped` is a duplicate. */
export type Status = "posted" | "recycled" | "rejected" | "dropped";

/** What became of one input transaction: a line of `process --json`. */
export interface Outcome {
  readonly system: string;
  readonly file: string;
  readonly line: number;
  readonly batch?: string;
  /** Where there are messages: the transaction in a few words, for a person to find it by. */
  readonly subject?: string;
  readonly status: Status;
  readonly voucherId?: string;
  /** The answer to the sender. A system gives its path under the outbox, and the command makes it absolute. */
  readonly response?: string;
  readonly messages: readonly Message[];
  readonly entries: readonly { readonly tac: string; readonly amount: string }[];
}

export type Tally = Record<Status | "warned", number>;

export function emptyTally(): Tally {
  return { posted: 0, recycled: 0, rejected: 0, dropped: 0, warned: 0 };
}

export function addTallies(a: Tally, b: Tally): Tally {
  return {
    posted: a.posted + b.posted,
    recycled: a.recycled + b.recycled,
    rejected: a.rejected + b.rejected,
    dropped: a.dropped + b.dropped,
    warned: a.warned + b.warned,
  };
}

export function refusedIn(tally: Tally): number {
  return tally.recycled + tally.rejected + tally.dropped;
}
