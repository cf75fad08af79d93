import { plainAmount } from "@fundline/shared";
import type { Finding } from "../catalogue/index.ts";
import { readTransaction } from "../input/transaction.ts";
import { dueIn, releasePayment } from "../payments/rules/release.ts";
import type { Books } from "./books.ts";
import type { Amendment, Corrected, Correction } from "./corrections.ts";
import { isGrouped } from "./groups.ts";
import { HEADER_LINE, hold, type Waiting, waitsForPerson } from "./recycle-file.ts";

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

  const named = [...books.recycle.values()].filter(
    (held) => held.batch === books.batchNumbers.get(batch) && held.line === (only ?? held.line),
  );
  for (const waiting of named) {
    if (!waitsForPerson(waiting) && !waitsForItsGroup(waiting, books)) continue;
    hold(books, { ...waiting, releasedAfter: books.lastSeq });
    const { submissionId } = waiting.batch;
    books.changes.amendments.push({ submissionId, line: waiting.line, reason });
    amendments.push({ batch, line: waiting.line, before: waiting.entered, reason });
  }

  const due = only !== undefined && amendments.length > 0 ? [] : dueIn(books, batch, only);
  for (const payment of due) {
    const detail = releasePayment(books, payment);
    if (!detail) continue;
    const { submissionId, place, document, amount } = payment;
    const { program, project } = place;
    const before = { program, project, document, amount: plainAmount(amount) };
    books.changes.amendments.push({ submissionId, line: payment.line, reason });
    amendments.push({ batch, line: payment.line, before, reason });
    findings.push({ code: "RELEASED", detail: `line ${payment.line}: ${detail}` });
    // A batch number comes round again, and one word is not for two files.
    if (only !== undefined) break;
  }

  if (amendments.length > 0) return { findings, amendments };
  const what = only === undefined ? `batch ${batch}` : `line ${line} of batch ${batch}`;
  return refused(
    named.length + due.length > 0
      ? `what holds ${what} is nothing that a release can lift`
      : `${what} has nothing on the recycle file, and no payment that is due`,
  );
}

function waitsForItsGroup({ entered, batch, findings }: Waiting, { tables }: Books): boolean {
  const t = readTransaction(entered, tables, batch.arrivedOn);
  return isGrouped(t) && findings.some(({ code }) => code === "281");
}
