import type { Cents } from "@fundline/shared";
import { historyKey } from "../../books/rules/books.ts";
import type { Books, Financial, Posted, Source } from "../../books/rules/contract.ts";
import { describePlace, type Place } from "../../books/rules/records.ts";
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

/** A spreadsheet drops leading zeros. */
const unpadded = (document: string) => document.replace(/^0+/, "");

/** What has posted with this transaction's project and document. */
function sameDocument({ values, program, fund }: Financial, books: Books): readonly Posted[] {
  const { project = "", document } = values;
  if (!document) return NOTHING;
  const isOwn = (posted: Posted) =>
    (posted.document === document || unpadded(posted.document) === unpadded(document)) &&
    posted.place.program === program.code &&
    isInFund(fund, posted.place);
  return books.history.get(historyKey(project, document))?.filter(isOwn) ?? NOTHING;
}

export function cite({ batch, line, processedOn }: Posted): string {
  return `batch ${batch}, line ${line}, posted on ${processedOn}`;
}

/** 276. A later download may repeat earlier rows, so the twin may have posted on any day. */
export function duplicateTransaction(
  t: Financial,
  { submissionId, releasedAfter }: Source,
  books: Books,
): Finding | undefined {
  const { project, schedule = "" } = t.values;
  const history = sameDocument(t, books);
  const twin = history.find(
    (posted) =>
      posted.tac === t.tac.code &&
      posted.modifier === t.modifier &&
      posted.amount === t.amount &&
      posted.effectiveOn === effectiveDate(t) &&
      (project !== undefined || isSamePlace(t, posted.place)) &&
      posted.schedule === schedule &&
      posted.details === detailsOf(t) &&
      (releasedAfter === undefined ||
        (posted.seq > releasedAfter && posted.submissionId !== submissionId)) &&
      stands(posted, history, submissionId, books),
  );
  return twin && { code: "276", field: "document", detail: `it equals ${cite(twin)}` };
}

/**
 * Whether nothing on its document has undone an entry. A reversal takes back the latest entry of its
 * amount, or else what it can of the latest ones. A file that repeats an entry and its reversal must
 * leave the books as they were, so a reversal gives way to the one that follows such a repeat.
 */
function stands(
  posted: Posted,
  history: readonly Posted[],
  submissionId: number,
  { tables }: Books,
): boolean {
  const ruleOf = ({ tac }: Posted) => tables.tacs.get(tac)?.rule ?? "";
  const isReturn = (entry: Posted) => ruleOf(entry) === "return-check";
  const kindOf = (entry: Posted) =>
    isReturn(entry) ? "disburse" : (/^(?:disburse|collect)/.exec(ruleOf(entry))?.[0] ?? entry.tac);
  const lowers = (entry: Posted) => entry.modifier.startsWith("R") !== isReturn(entry);
  const related = history.filter(
    (entry) =>
      kindOf(entry) === kindOf(posted) &&
      (posted.place.project !== "" || describePlace(entry.place) === describePlace(posted.place)),
  );

  if (lowers(posted)) {
    const latest = related.findLast(
      (entry) =>
        entry.amount === posted.amount &&
        (lowers(entry) ||
          entry.submissionId === submissionId ||
          (isReturn(posted) && isReturn(entry))),
    );
    return !latest || lowers(latest);
  }
  const open: { entry: Posted; left: Cents }[] = [];
  for (const entry of related) {
    if (!lowers(entry)) {
      open.push({ entry, left: entry.amount });
      continue;
    }
    const whole = open.findLastIndex(({ left }) => left === entry.amount);
    if (whole >= 0 || isReturn(entry)) {
      open.splice(whole, 1);
      continue;
    }
    let owed = entry.amount;
    for (let last = open.at(-1); last && owed > 0n; last = open.at(-1)) {
      [last.left, owed] = [last.left - owed, owed - last.left];
      if (last.left <= 0n) open.pop();
    }
  }
  return open.some(({ entry }) => entry === posted);
}
