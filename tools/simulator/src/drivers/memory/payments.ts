import {
  answerFor,
  BATCH_HEADER,
  type Books,
  checksOf,
  documentKey,
  type FiledPayment,
  type InTransit,
  isDue,
  listedPayments,
  netOf,
  netOfCheck,
  type Outcome,
  payAllDue,
  type Payment,
  paymentFile,
  stillToGo,
} from "@fundline/pas/parts";
import { groupBy, plainAmount, sum } from "@fundline/shared";
import { LOCCS } from "../../agency.ts";
import { FIRST_LINE } from "../../script.ts";
import { freeBatchNumber, postFile } from "./cycles.ts";
import { commit, openBooks, sortedBy, type Store } from "./store.ts";
import type { PayerInMemory } from "./vouchers.ts";

export const duePayments = ({ payments }: Books): Payment[] =>
  [...listedPayments(payments)].filter(isDue).sort((a, b) => a.id - b.id);

/** The daily routine's payments, and a file for each station that has any. */
export async function schedulePayments(store: Store): Promise<void> {
  const books = openBooks(store);
  const outcomes = payAllDue(books);
  commit(store);
  const run = { turn: store.submission, last_seq: books.lastSeq };
  for (const { check, hold } of outcomes)
    if (!hold) for (const payment of check) store.runs.set(payment, run);

  const filed = outcomes.flatMap((outcome) => toFiled(books, outcome) ?? []);
  for (const own of groupBy(filed, ({ station }) => station).values()) {
    const inOrder = sortedBy(own, ({ schedule, method, payee, id }) => [
      schedule,
      method === "ach" ? (payee.routing ?? "") : "",
      `${id}`.padStart(9),
    ]);
    let text = "";
    for await (const part of paymentFile([inOrder])) text += part;
    store.paymentFiles.push(text);
  }
}

function toFiled({ tables }: Books, { check, draft, payee }: Outcome): FiledPayment | undefined {
  if (!draft || !payee) return undefined;
  const [{ id, place }] = check;
  const shares = check.flatMap((payment) => {
    const fund = tables.funds.get(payment.place.fund);
    return fund ? [{ fund, amount: netOf(payment) }] : [];
  });
  return {
    ...draft,
    id: BigInt(id),
    schedule: draft.number,
    project: place.project,
    payee,
    shares,
  };
}

export function notYetScheduled(books: Books): InTransit[] {
  const due = checksOf(duePayments(books)).flatMap((check) =>
    netOfCheck(check) > 0n ? check : [],
  );
  const totals = [
    ...groupBy(due, ({ place }) => Object.values({ ...place, area: "" }).join()).values(),
  ].map((own) => ({ place: own[0].place, net: sum(own.map(netOf)) }));
  return stillToGo(books, totals).map((part) => ({ kind: "disbursement", ...part }));
}

/** Vouchers come in as a LOCCS batch under a header, and are followed by their lines in it. */
export function payerIn(store: Store): PayerInMemory {
  const { books } = store;
  return {
    submit(requests) {
      const batch = freeBatchNumber(store, LOCCS);
      const header = {
        tac: BATCH_HEADER,
        count: `${requests.length + 1}`,
        amount: plainAmount(sum(requests.map(({ amount }) => amount))),
        amount_2: plainAmount(sum(requests.map(({ offset }) => offset))),
      };
      const rows = requests.map(({ program, year, project, document, amount, offset }) => ({
        tac: "301",
        program,
        ...(year && { year }),
        project,
        document,
        amount: plainAmount(amount),
        ...(offset > 0n && { amount_2: plainAmount(offset) }),
        date: books.today,
      }));
      postFile(
        store,
        [header, ...rows].map((row, at) => [FIRST_LINE + at, 1, { batch, ...row }]),
        { senderOffice: LOCCS, requested: true },
      );
      return requests.map((_, at) => ({
        submissionId: store.submission,
        line: FIRST_LINE + 1 + at,
      }));
    },

    follow({ submissionId, line }, { document }) {
      const onDocument = store.payments.get(documentKey(document)) ?? [];
      const own = onDocument.find(
        (each) => each.submissionId === submissionId && each.line === line,
      );
      if (own) return answerFor(own, onDocument, () => undefined);
      const waits = [...books.recycle.values()].some(
        (waiting) => waiting.batch.submissionId === submissionId && waiting.line === line,
      );
      return { state: waits ? "held" : "withdrawn" };
    },
  };
}
