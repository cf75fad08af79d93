import type { Entered } from "../../cards/entered.ts";
import type { Finding } from "../../cards/findings.ts";
import type { FieldChange } from "../../cards/overtype.ts";

export interface Correction {
  readonly batch: string;
  readonly line: number;
  /** Made together or not at all. With none, the transaction is deleted. */
  readonly changes?: readonly FieldChange[];
  /** With this, it is released instead: a person vouches for it, and says why. */
  readonly reason?: string;
}

/** One line of the Change and Deletion Register. */
export interface Amendment {
  readonly batch: string;
  readonly line: number;
  readonly before: Entered;
  /** Absent for a deletion. */
  readonly after?: Entered;
  /** Given for a release. */
  readonly reason?: string;
}

export interface Corrected {
  readonly findings: readonly Finding[];
  readonly amendments: readonly Amendment[];
}
