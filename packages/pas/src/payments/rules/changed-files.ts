import { addressKey } from "../../payees/rules/addresses.ts";
import type { Payment } from "./payment.ts";

// A file that changed after it was taken may have been read in part, so nothing is paid on its word alone.

export interface Change {
  readonly id: number;
  readonly name: string;
  readonly noticedTurn: number;
}

/** The files that changed, by each way in which a payment can rest on one. */
export interface ChangedFiles {
  readonly bySubmission: ReadonlyMap<number, Change>;
  /** By "submission line" of a request for what another system took from it. */
  readonly byRequest: ReadonlyMap<string, Change>;
  /** These two hold only the files in which a line that was taken may no longer stand. */
  readonly byTurn: ReadonlyMap<number, Change>;
  readonly byPayee: ReadonlyMap<string, Change>;
}

/** The change that no person has answered since it was noticed, and how the payment rests on it. */
export function openChange(
  { submissionId, line, place, moves }: Payment,
  changed: ChangedFiles | undefined,
): (Change & { readonly doubt: string }) | undefined {
  if (!changed) return undefined;
  const reversals = moves.filter(({ kind }) => kind === "reverse");
  const grounds = [
    ["it came in", changed.bySubmission.get(submissionId)],
    ["it was asked for in", changed.byRequest.get(`${submissionId} ${line}`)],
    ["its payee was entered in", changed.byPayee.get(addressKey(place.program, place.project))],
    ...reversals.map(({ turn = 0 }) => ["part was reversed in", changed.byTurn.get(turn)] as const),
  ] as const;
  for (const [how, change] of grounds) {
    if (!change) continue;
    if (moves.some(({ kind, turn = Infinity }) => kind === "vouch" && turn > change.noticedTurn))
      continue;
    return { ...change, doubt: `${how} ${change.name}, which changed after it was taken` };
  }
  return undefined;
}
