import type { Day } from "@fundline/shared";

/** Who had a hand in something, none of whom may approve it, and how many others must. */
export interface Hands {
  readonly enteredBy: readonly string[];
  /** Two where a hand is no known user's, since that may have been an approver's. */
  readonly needs: number;
}

/** What a writer asks a second person to approve. */
export interface Proposal<Content = unknown> extends Hands {
  readonly kind: string;
  readonly subject: string;
  /** The one office, besides Headquarters, whose approvers may decide it. */
  readonly office?: string | null;
  readonly summary: string;
  /** What the approver is shown, with accounts masked. */
  readonly details: readonly string[];
  /** What its kind needs to carry it out, and to tell that it has not changed. */
  readonly content: Content;
}

export interface Approval<Content = unknown> extends Proposal<Content> {
  readonly id: number;
  readonly system: string;
  readonly turn: number;
  readonly processingDate: Day;
  readonly askedAt: Date;
  readonly approvedBy: readonly string[];
  readonly state: "waiting" | Verdict;
}

export type Verdict = "approved" | "rejected" | "voided";

/** With a reason it rejects: the whole, or only one payment of a schedule. */
export interface DecideCommand {
  readonly type: "decide";
  readonly approval: number;
  readonly reason?: string;
  readonly payment?: string;
}

export interface DecisionResult {
  readonly refusal?: string;
  readonly notes: readonly string[];
  readonly warnings?: readonly string[];
}
