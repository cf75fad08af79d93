import { addressKey, type NameAndAddress, STEERING } from "../../payees/rules/addresses.ts";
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
  readonly byPayee: ReadonlyMap<string, Change & { readonly fields: readonly string[] }>;
}

/**
 * The fields of a payee that still rest on a file, given the payee as that file's turn left it.
 * Editing one field vouches for no other. A line that entered none of them may have lost any.
 */
export function fieldsInDoubt(turn: number, then: NameAndAddress, now: NameAndAddress): string[] {
  const { enteredIn = {} } = then.proposed?.record ?? then;
  const enteredAny = Object.values(enteredIn).includes(turn);
  return STEERING.filter((field) => {
    const last = now.enteredIn?.[field] ?? 0;
    return now.primary[field] !== undefined && (enteredAny ? last === turn : last <= turn);
  });
}

/** The change that no person has answered since it was noticed, and how the payment rests on it. */
export function openChange(
  { submissionId, line, place, moves }: Payment,
  changed: ChangedFiles | undefined,
): (Change & { readonly doubt: string }) | undefined {
  if (!changed) return undefined;
  const reversals = moves.filter(({ kind }) => kind === "reverse");
  const payee = changed.byPayee.get(addressKey(place.program, place.project));
  const grounds = [
    ["it came in", changed.bySubmission.get(submissionId)],
    ["it was asked for in", changed.byRequest.get(`${submissionId} ${line}`)],
    ["its payee was entered in", payee],
    ...reversals.map(({ turn = 0 }) => ["part was reversed in", changed.byTurn.get(turn)] as const),
  ] as const;
  for (const [how, change] of grounds) {
    if (!change) continue;
    if (moves.some(({ kind, turn = Infinity }) => kind === "vouch" && turn > change.noticedTurn))
      continue;
    const fields =
      change === payee ? `, and these have not been entered again: ${payee.fields.join(", ")}` : "";
    return { ...change, doubt: `${how} ${change.name}, which changed after it was taken${fields}` };
  }
  return undefined;
}
