import { joinedLines, plainAmount, toMessage } from "@fundline/shared";
import type { Entry } from "../books/rules/contract.ts";
import { digitsOf, readEntries } from "../books/rules/entries.ts";
import type { Finding } from "../cards/findings.ts";
import type { Tables } from "../tables/tables.ts";

// How a transaction's messages and entries are printed.

export function messageLines(findings: readonly Finding[], { standards }: Tables): string {
  const lines = findings
    .map((finding) => toMessage(standards.messages, finding))
    .map(({ code, severity, text }) => `${severity === "warning" ? "W" : "F"} ${code} ${text}`);
  return joinedLines(lines);
}

/** The amounts are shown only where they differ from the one entered. */
function recorded(entries: readonly Entry[], amount: bigint | undefined): string {
  return entries
    .map((entry) =>
      entry.amount === amount ? entry.tac : `${entry.tac}=${plainAmount(entry.amount)}`,
    )
    .join(" ");
}

/** The same, from the journal's spelling of the entries. Most rows need no arithmetic. */
export function recordedIn(entries: string, amount: bigint | undefined): string {
  const codes =
    amount === undefined ? entries : `${entries} `.replaceAll(`:${digitsOf(amount)} `, " ");
  return codes.includes(":") ? recorded(readEntries(entries), amount) : codes.trimEnd();
}
