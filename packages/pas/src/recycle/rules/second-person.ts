import type { Books, Source } from "../../books/rules/contract.ts";
import type { Finding } from "../../cards/findings.ts";
import type { Transaction } from "../../input/transaction.ts";

/** The kind of approval that a transaction needs under the two-person control, if any. */
export function approvalKindOf({
  tac,
  modifier,
}: Transaction): "override" | "ledger-entry" | undefined {
  if (tac.rule === "enter-directly") return "ledger-entry";
  return modifier.endsWith("X") ? "override" : undefined;
}

export const lineKey = ({ submissionId, line }: Pick<Source, "submissionId" | "line">) =>
  `${submissionId}|${line}`;

export function lacksApproval(t: Transaction, source: Source, books: Books): Finding | undefined {
  return books.tables.agency.controls.has("two-person") &&
    approvalKindOf(t) &&
    !books.approvedLines.has(lineKey(source))
    ? { code: "SECOND-PERSON" }
    : undefined;
}

declare module "../../books/rules/contract.ts" {
  interface Subsidiary {
    /** The waiting lines that were approved as they now stand. */
    readonly approvedLines: Set<string>;
  }
}
