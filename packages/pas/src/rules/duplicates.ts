import { addMonths, type Day, greater } from "@fundline/shared";
import type { Finding } from "../catalogue/index.ts";
import type { FieldName } from "../input/fields.ts";
import type { Transaction } from "../input/transaction.ts";
import { type Books, historyKey, type Posted } from "./books.ts";
import { effectiveDate, type Financial, NOTHING } from "./rule.ts";

/** How far back the history must reach. */
export function historyStart(today: Day): Day {
  return addMonths(today, -18);
}

const IN_COLUMNS: ReadonlySet<string> = new Set<FieldName>([
  "program",
  "year",
  "allotment",
  "region",
  "area",
  "project",
  "document",
  "schedule",
  "amount",
  "date",
]);

/** The entered fields that the journal has no column for, in one spelling. */
export function detailsOf({ values }: Transaction): string | null {
  let details: [string, string][] | undefined;
  for (const field in values) {
    const value = values[field as FieldName];
    if (!IN_COLUMNS.has(field) && value !== 0n) (details ??= []).push([field, String(value)]);
  }
  return details ? JSON.stringify(Object.fromEntries(details.toSorted())) : null;
}

/** What has posted with this transaction's project and document. */
function sameDocument({ values, program, fund }: Financial, books: Books): readonly Posted[] {
  if (!values.document) return NOTHING;
  const posted = books.history.get(historyKey(values.project ?? "", values.document));
  // An M account's project has its past in the funds that were merged.
  const inFund = (key: string) =>
    key === fund.key || (fund.year === "M" && key.startsWith(`${fund.appropriation}/`));
  return (
    posted?.filter(({ place }) => place.program === program.code && inFund(place.fund)) ?? NOTHING
  );
}

function cite({ batch, line, processedOn }: Posted): string {
  return `batch ${batch}, line ${line}, posted on ${processedOn}`;
}

/**
 * 276. The twin is one posted on the day this transaction arrived or since, for otherwise a
 * duplicate would post by itself when it was tried again the next morning.
 */
export function duplicateTransaction(t: Financial, books: Books): Finding | undefined {
  const { project, allotment = "", region = "", area = "", schedule = "" } = t.values;
  const twin = sameDocument(t, books).find(
    (posted) =>
      (posted.processedOn === books.today ||
        (posted.processedOn >= t.arrivedOn && posted.processedOn < books.today)) &&
      posted.tac === t.tac.code &&
      posted.modifier === t.modifier &&
      posted.amount === t.amount &&
      posted.effectiveOn === effectiveDate(t) &&
      (project !== undefined ||
        (posted.place.allotment === allotment &&
          posted.place.region === region &&
          posted.place.area === area)) &&
      posted.schedule === schedule &&
      posted.details === detailsOf(t),
  );
  return twin && { code: "276", field: "document", detail: `it equals ${cite(twin)}` };
}

/** The recent payments on this transaction's project and document, and what undid any of them, oldest first. */
function paymentHistory(t: Financial, books: Books): { posted: Posted; pays: boolean }[] {
  return sameDocument(t, books).flatMap((posted) => {
    const rule = books.tables.tacs.get(posted.tac)?.rule ?? "";
    const returned = rule === "return-check";
    const counts =
      posted.processedOn >= historyStart(books.today) &&
      (returned || rule === "draw" || rule.startsWith("disburse"));
    return counts ? [{ posted, pays: returned === (posted.modifier === "R") }] : [];
  });
}

export function paymentsAndReversals(
  t: Financial,
  books: Books,
): { payments: Posted[]; reversals: Posted[] } {
  const [payments, reversals]: [Posted[], Posted[]] = [[], []];
  for (const { posted, pays } of paymentHistory(t, books))
    (pays ? payments : reversals).push(posted);
  return { payments, reversals };
}

/**
 * 290: a payment of the same amount, on the same project and document, that was not reversed. A
 * reversal undoes only what came before it: a payment of its own amount, or the last of all that was paid.
 */
export function duplicatePayment(t: Financial, books: Books): Finding | undefined {
  let standing: Posted[] = [];
  let net = 0n;
  for (const { posted, pays } of paymentHistory(t, books)) {
    net = greater(pays ? net + posted.amount : net - posted.amount, 0n);
    if (pays) standing.push(posted);
    else {
      const undone = standing.findLast(({ amount }) => amount === posted.amount);
      standing = net === 0n ? [] : standing.filter((payment) => payment !== undone);
    }
  }
  const twin = standing.findLast(({ amount }) => amount === t.amount);
  return twin && { code: "290", field: "document", detail: `see ${cite(twin)}` };
}

/**
 * For a payment that was held as a duplicate. A reversal recalls no money, so if the system has paid
 * the first one, letting this one through unasked would pay twice. A returned check does free it.
 */
export function stillPaidOnce(t: Financial, books: Books): Finding | undefined {
  if (t.values.schedule !== undefined || duplicatePayment(t, books)) return undefined;
  const last = paymentHistory(t, books).findLast(
    ({ posted: { amount, paid, tac } }) =>
      amount === t.amount && (paid || books.tables.tacs.get(tac)?.rule === "return-check"),
  );
  if (!last?.pays) return undefined;
  const detail = `${cite(last.posted)}, was reversed only after it had been paid`;
  return { code: "290", field: "document", detail };
}
