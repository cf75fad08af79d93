import { addToGroup, type NonEmpty, runningSummary } from "@fundline/shared";
import type { Books, Financial, Posted, Source } from "../../books/rules/contract.ts";
import { projectDocument, unpadded } from "../../books/rules/document-key.ts";
import type { Place } from "../../books/rules/records.ts";
import { detailsOf, effectiveDate } from "../../books/rules/rule.ts";
import type { Finding } from "../../cards/findings.ts";
import type { Transaction } from "../../input/transaction.ts";
import type { Fund } from "../../tables/appropriations.ts";
import { firstStanding } from "./standing-entries.ts";

/** An M account's project has its past in the funds that were merged. */
export function isInFund(fund: Fund, { fund: key }: Place): boolean {
  return key === fund.key || (fund.year === "M" && key.startsWith(`${fund.appropriation}/`));
}

export function isSamePlace({ values }: Transaction, place: Place): boolean {
  const { allotment = "", region = "", area = "" } = values;
  return place.allotment === allotment && place.region === region && place.area === area;
}

/** A document's entries by its spelling, their program, and their fund or, for an M account's sake, appropriation. */
const bySpellingAndFund = runningSummary(
  () => new Map<string, NonEmpty<Posted>>(),
  (lists, posted: Posted) => {
    const { program, fund } = posted.place;
    for (const key of [fund, fund.slice(0, fund.indexOf("/"))])
      addToGroup(lists, `${unpadded(posted.document)}|${program}|${key}`, posted);
  },
);

/** Most documents have no more entries than this, and a glance shows that none has the amount. */
const FEW = 8;

export function cite({ batch, line, processedOn }: Posted): string {
  return `batch ${batch}, line ${line}, posted on ${processedOn}`;
}

/** 276. A later download may repeat earlier rows, so the twin may have posted on any day. */
export function duplicateTransaction(
  t: Financial,
  source: Source,
  books: Books,
): Finding | undefined {
  const {
    project = "",
    document,
    schedule = "",
    allotment = "",
    region = "",
    area = "",
  } = t.values;
  const history = document && books.history.get(projectDocument(project, document));
  if (!history || (history.length <= FEW && history.every(({ amount }) => amount !== t.amount)))
    return undefined;
  const fund = t.fund.year === "M" ? t.fund.appropriation : t.fund.key;
  const own = bySpellingAndFund(history).get(`${unpadded(document)}|${t.program.code}|${fund}`);
  const particulars = {
    tac: t.tac.code,
    modifier: t.modifier,
    amount: t.amount,
    effectiveOn: effectiveDate(t),
    schedule,
    details: detailsOf(t),
    place: { project, allotment, region, area },
  };
  const twin = own && firstStanding(own, particulars, source, books.tables);
  return twin && { code: "276", field: "document", detail: `it equals ${cite(twin)}` };
}
