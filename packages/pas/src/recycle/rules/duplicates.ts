import { historyKey } from "../../books/rules/books.ts";
import type { Books, Financial, Posted, Source } from "../../books/rules/contract.ts";
import type { Place } from "../../books/rules/records.ts";
import { detailsOf, effectiveDate, NOTHING } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import type { Transaction } from "../../input/transaction.ts";
import type { Fund } from "../../tables/appropriations.ts";

/** An M account's project has its past in the funds that were merged. */
export function isInFund(fund: Fund, { fund: key }: Place): boolean {
  return key === fund.key || (fund.year === "M" && key.startsWith(`${fund.appropriation}/`));
}

export function isSamePlace({ values }: Transaction, place: Place): boolean {
  const { allotment = "", region = "", area = "" } = values;
  return place.allotment === allotment && place.region === region && place.area === area;
}

/** What has posted with this transaction's project and document. */
function sameDocument({ values, program, fund }: Financial, books: Books): readonly Posted[] {
  const { project = "", document } = values;
  if (!document) return NOTHING;
  const isOwn = (posted: Posted) =>
    posted.document === document &&
    posted.place.program === program.code &&
    isInFund(fund, posted.place);
  return books.history.get(historyKey(project, document))?.filter(isOwn) ?? NOTHING;
}

export function cite({ batch, line, processedOn }: Posted): string {
  return `batch ${batch}, line ${line}, posted on ${processedOn}`;
}

/**
 * 276. The twin is one posted on the day this transaction arrived or since, for otherwise a
 * duplicate would post by itself when it was tried again the next morning.
 */
export function duplicateTransaction(
  t: Financial,
  { submissionId, releasedAfter }: Source,
  books: Books,
): Finding | undefined {
  const { project, schedule = "" } = t.values;
  const history = sameDocument(t, books);
  const twin = history.find(
    (posted) =>
      (posted.processedOn === books.today ||
        (posted.processedOn >= t.arrivedOn && posted.processedOn < books.today)) &&
      posted.tac === t.tac.code &&
      posted.modifier === t.modifier &&
      posted.amount === t.amount &&
      posted.effectiveOn === effectiveDate(t) &&
      (project !== undefined || isSamePlace(t, posted.place)) &&
      posted.schedule === schedule &&
      posted.details === detailsOf(t) &&
      (releasedAfter === undefined ||
        (posted.seq > releasedAfter && posted.submissionId !== submissionId)) &&
      !history.some((later) => undoes(later, posted, books)),
  );
  return twin && { code: "276", field: "document", detail: `it equals ${cite(twin)}` };
}

/** A payment that was reversed or returned may be entered again, as far as this check goes. */
function undoes(later: Posted, posted: Posted, { tables }: Books): boolean {
  const ruleOf = ({ tac }: Posted) => tables.tacs.get(tac)?.rule ?? "";
  if (later.seq <= posted.seq || posted.modifier !== "" || !ruleOf(posted).startsWith("disburse"))
    return false;
  return ruleOf(later) === "return-check"
    ? later.modifier === ""
    : later.modifier === "R" && later.amount === posted.amount;
}
