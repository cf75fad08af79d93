import type { Transaction } from "../../input/transaction.ts";

// What was done elsewhere has gone, or come, already. It posts as if paid by hand, on a schedule
// that is only a mark: nothing joins it, and Treasury has nothing of it to confirm.

export const HISTORY = "HISTORY";

export function isHistory(schedule: string | undefined): boolean {
  return schedule?.startsWith(HISTORY) === true;
}

/** Its own schedule number, if it has one, is kept after the mark. */
export function asHistory(t: Transaction): Transaction {
  if (!t.tac.allowed.has("schedule") || t.tac.format === "schedule") return { ...t, history: true };
  const schedule = [HISTORY, t.values.schedule].filter(Boolean).join(" ");
  return { ...t, history: true, values: { ...t.values, schedule } };
}
