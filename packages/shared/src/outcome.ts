import { type Catalogue, type Finding, type Message, printedCode } from "./message.ts";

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

export interface Tally extends Record<Status | "warned", number> {
  /** How often each fatal code was given. */
  refusals?: Record<string, number>;
}

export function countOutcome(
  tally: Tally,
  status: Status,
  findings: readonly Finding[],
  catalogue: Catalogue,
): void {
  tally[status]++;
  if (status === "posted" && findings.length > 0) tally.warned++;
  for (const { code } of status === "posted" ? [] : findings) {
    if (catalogue[code]?.severity !== "fatal") continue;
    const refusals = (tally.refusals ??= {});
    refusals[printedCode(code)] = (refusals[printedCode(code)] ?? 0) + 1;
  }
}

export function emptyTally(): Tally {
  return { posted: 0, recycled: 0, rejected: 0, dropped: 0, warned: 0 };
}

export function addTallies(a: Tally, b: Tally): Tally {
  const codes = Object.keys({ ...a.refusals, ...b.refusals });
  const refusals = Object.fromEntries(
    codes.map((code) => [code, (a.refusals?.[code] ?? 0) + (b.refusals?.[code] ?? 0)]),
  );
  return {
    ...(codes.length > 0 && { refusals }),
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
