import type { Books } from "../../books/rules/contract.ts";
import type { Entered } from "../../cards/entered.ts";
import type { Finding } from "../../cards/findings.ts";
import { isGrouped } from "../../input/groups.ts";
import { readTransaction } from "../../input/transaction.ts";
import type { Amendment, Corrected, Correction } from "./amendment.ts";
import { HEADER_LINE, hold, type Waiting, waitingIn, waitsForPerson } from "./recycle-file.ts";

/** A line that has posted and is held further on, with what releasing it did, if it did anything. */
export interface Released {
  readonly submissionId: number;
  readonly line: number;
  readonly entered: Entered;
  readonly detail: string | undefined;
}

declare module "../../books/rules/contract.ts" {
  interface SubjectRules {
    /** Releases what it holds of a batch that has posted, or of one line. */
    readonly release?: (books: Books, batch: string, line?: number) => readonly Released[];
  }
}

function releasePosted(books: Books, batch: string, line?: number): Released[] {
  return books.rulebook.subjects.flatMap((subject) => subject.release?.(books, batch, line) ?? []);
}

/**
 * Lets through what waits for a person: a transaction on the recycle file, or a payment that is due.
 * It answers the doubts that there are now. Funds control still applies, as does any later doubt.
 */
export function release(
  books: Books,
  { batch, line, reason }: Correction & { reason: string },
): Corrected {
  const refused = (detail: string) => ({
    findings: [{ code: "138" as const, detail }],
    amendments: [],
  });
  if (reason.trim() === "" || /[\p{Cc}\p{Cs}]/u.test(reason))
    return refused("a release needs its reason, as one line of text");
  const only = line === HEADER_LINE ? undefined : line;
  const amendments: Amendment[] = [];
  const findings: Finding[] = [];

  const held = books.batchNumbers.get(batch);
  const named = held ? waitingIn(books, held, only) : [];
  for (const waiting of named) {
    if (!waitsForPerson(waiting) && !waitsForItsGroup(waiting, books)) continue;
    hold(books, { ...waiting, releasedAfter: books.lastSeq });
    const { submissionId } = waiting.batch;
    books.changes.amendments.push({ submissionId, line: waiting.line, reason });
    amendments.push({ batch, line: waiting.line, before: waiting.entered, reason });
  }

  const posted =
    only !== undefined && amendments.length > 0 ? [] : releasePosted(books, batch, only);
  for (const { submissionId, line: own, entered, detail } of posted) {
    if (!detail) continue;
    books.changes.amendments.push({ submissionId, line: own, reason });
    amendments.push({ batch, line: own, before: entered, reason });
    findings.push({ code: "RELEASED", detail: `line ${own}: ${detail}` });
  }

  if (amendments.length > 0) return { findings, amendments };
  const what = only === undefined ? `batch ${batch}` : `line ${line} of batch ${batch}`;
  return refused(
    named.length + posted.length > 0
      ? `what holds ${what} is nothing that a release can lift`
      : `${what} has nothing on the recycle file, and no payment that is due`,
  );
}

function waitsForItsGroup({ entered, batch, findings }: Waiting, { tables }: Books): boolean {
  const t = readTransaction(entered, tables, batch.arrivedOn);
  return isGrouped(t) && findings.some(({ code }) => code === "281");
}
