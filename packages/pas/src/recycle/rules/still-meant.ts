import { type Day, type NonEmpty, runningSummary } from "@fundline/shared";
import { bySeq, CANCELLATIONS } from "../../books/rules/books.ts";
import { projectDocument } from "../../books/rules/document-key.ts";
import type { Books, Posted } from "../../books/rules/contract.ts";
import { effectiveDate, NOTHING } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import type { Transaction } from "../../input/transaction.ts";
import type { Tac } from "../../tables/tacs.ts";
import { cite, isInFund, isSamePlace } from "./duplicates.ts";
import type { Waiting } from "./recycle-file.ts";

// What waits posts by itself only while it still means what it meant when it arrived.

/** 301, 302 and 311 are one kind, as are 411 and 412. */
function kindOf(tac: Tac | undefined): string | undefined {
  return tac && /^(disburse|collect)|.*/.exec(tac.rule)?.[0];
}

const lowers = (modifier: string) => /^[RCD]/.test(modifier);

/** These hold a line that nothing is wrong with, together with the rest of its batch or day. */
const BLAMELESS: ReadonlySet<string> = new Set(["104", "098", "281"]);

/** A document's entries, by TAC and place. Of those that one batch posted in a row, the last speaks for all. */
const byKind = runningSummary(
  () => new Map<string, NonEmpty<Posted>>(),
  (kinds, posted: Posted) => {
    const { fund, allotment, program, region, area } = posted.place;
    const key = [posted.tac, posted.modifier, fund, allotment, program, region, area].join();
    const kind = kinds.get(key);
    const last = kind?.at(-1);
    if (last?.submissionId === posted.submissionId && last.batch === posted.batch) kind?.pop();
    if (kind) kind.push(posted);
    else kinds.set(key, [posted]);
  },
);

export function overtaken(t: Transaction, waiting: Waiting, books: Books): readonly Finding[] {
  const { program, fund, values, tac } = t;
  if (!program || !fund || tac.format === "group") return NOTHING;
  const { project = "", document } = values;
  const { batch, findings, arrivedAfter, releasedAfter } = waiting;
  const blameless = findings.filter(books.tables.isFatal).every(({ code }) => BLAMELESS.has(code));
  const counts = (posted: Posted) =>
    posted.submissionId !== batch.submissionId ||
    (releasedAfter === undefined && !(blameless && posted.batch === batch.number));
  const latest = (key: string, after: number, isOfKind: (posted: Posted) => boolean) => {
    const listed = books.history.get(projectDocument(project, key));
    let found: Posted | undefined;
    for (const kind of listed ? byKind(listed).values() : []) {
      if (kind[0].place.program !== program.code || !isOfKind(kind[0])) continue;
      found =
        bySeq.lastBetween(kind, found?.seq ?? releasedAfter ?? after, Infinity, counts) ?? found;
    }
    return found;
  };

  const successor =
    document &&
    latest(
      document,
      arrivedAfter,
      (posted) =>
        replaces(posted, t, books) &&
        (project !== "" || (isInFund(fund, posted.place) && isSamePlace(t, posted.place))),
    );
  // A payment that a cancelled grant refused must not go when its number is awarded again.
  const kind = kindOf(tac);
  const pays = (kind === "disburse" || kind === "draw") && !lowers(t.modifier) && !blameless;
  const cancellation = latest(CANCELLATIONS, pays ? 0 : arrivedAfter, ({ place }) =>
    isInFund(fund, place),
  );
  const found: Finding[] = [];
  if (successor)
    found.push({ code: "SUPERSEDED", field: "document", detail: `see ${cite(successor)}` });
  else if (isBeforeOpening(t, waiting, books))
    found.push({ code: "SUPERSEDED", detail: "the opening balances may count it already" });
  if (cancellation) found.push({ code: "GRANT-CANCELLED", detail: `see ${cite(cancellation)}` });
  return found;
}

/** Opening balances are the journal's first rows, and stand for all that was done by their date. */
function isBeforeOpening(t: Transaction, waiting: Waiting, { opening: { asOf } }: Books): boolean {
  if (asOf === undefined || waiting.arrivedAfter > 0) return false;
  return !waiting.releasedAfter && effectiveDate(t) <= asOf;
}

function replaces(posted: Posted, t: Transaction, { tables }: Books): boolean {
  const [theirs, own] = [kindOf(tables.tacs.get(posted.tac)), kindOf(t.tac)];
  const sameWay = lowers(posted.modifier) === lowers(t.modifier);
  // A check cannot have come back before it was issued, so a return is not for a later payment.
  if (own === "return-check" && t.modifier === "")
    return theirs === own || (theirs === "disburse" && sameWay);
  return theirs === own && sameWay;
}

declare module "../../books/rules/contract.ts" {
  interface Subsidiary {
    /** The day of the opening balances. It is loaded only for a line that has waited since the journal was empty. */
    readonly opening: { asOf?: Day };
  }
}
